#include "problem/meter.hpp"

#include "problem/enclosures.hpp"

namespace nadir {

Enclosures Meter::enclosures() { return {*function_->enclosers(), sign_, counts.checks}; }

void Meter::stop() const {
  if (interrupt_requested) throw Stop(interrupted_verdict);
  if (can_afford_a_value()) throw Stop(timeout_verdict);
  throw Stop({Status::limit,
              "stopped at the limit of {0} evaluations; raise --max-evals or loosen --xtol",
              {static_cast<double>(most_values_)}});
}

void stop_at_iteration_limit(std::int64_t limit) {
  throw Stop({Status::limit,
              "stopped at the limit of {0} iterations; raise --max-iter, loosen --xtol or try "
              "another method",
              {static_cast<double>(limit)}});
}

}  // namespace nadir
