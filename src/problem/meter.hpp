#pragma once

#include <limits>
#include <span>

#include "problem/function.hpp"
#include "problem/options.hpp"
#include "problem/precise.hpp"
#include "result/deadline.hpp"
#include "result/verdict.hpp"

namespace nadir {

class Enclosures;

/// The one way from a solver to its function: it counts every evaluation, turns a maximum into a
/// minimum, and throws `Stop` when a budget is spent.
class Meter {
 public:
  Meter(Function& function, const SolveOptions& options)
      : plain_(&function),
        function_(&function),
        bounds_(&options.bounds),
        sign_(orientation(options.goal)),
        seeks_a_root_(options.goal == Goal::root),
        transparent_(options.derivatives != Derivatives::none && function.enclosers() != nullptr),
        exact_(options.derivatives == Derivatives::exact && function.has_exact_derivatives()),
        most_values_(
            options.budget.evaluations.value_or(std::numeric_limits<std::int64_t>::max())) {}

  /// NaN outside the bounds, at no cost.
  double value(std::span<const double> x) {
    if (bounds_->exclude(x)) return not_a_number;
    if (!function_->remembers(x)) charge_value();
    return sign_ * function_->value(x);
  }

  double value(double x) {
    if (transparent_ || !function_->remembers({&x, 1})) charge_value();
    return sign_ * function_->value_at(x);
  }

  /// For a formula, in as much more than the working precision as cancellation needs. The
  /// derivatives up to `order` are not counted.
  JetOf<Big> uncounted_jet(const Big& x, std::size_t order);
  Big value(const Big& x) {
    charge_value();
    return uncounted_jet(x, 0).f;
  }

  /// Counts one value that the caller is about to take from `uncounted()`.
  void charge_value() {
    if (counts.f >= most_values_ ||
        (Deadline::has_passed() && (counts.f > 0 || interrupt_requested)))
      stop();
    ++counts.f;
  }

  [[nodiscard]] bool can_afford_a_value() const { return counts.f < most_values_; }
  /// True if the solver may look inside the function.
  [[nodiscard]] bool is_transparent() const { return transparent_; }
  /// For a transparent function: the formula as it is minimised, with each use counted as a check.
  Enclosures enclosures();
  [[nodiscard]] bool has_exact_derivatives() const { return exact_; }
  [[nodiscard]] double precision() const { return function_->precision(); }
  [[nodiscard]] double sign() const { return sign_; }
  /// For work that the caller counts itself, or that only labels the output.
  Function& uncounted() { return *function_; }

  /// From now on, a formula is evaluated as a `PreciseFunction`.
  void go_precise(std::span<const double> anchor = {}) {
    precise_ = PreciseFunction::of(*function_, anchor);
    function_ = precise_.get();
  }
  /// Until `use_own`, evaluations are of another form of the same formula.
  void use(Function& stand_in) { function_ = &stand_in; }
  void use_own() {
    function_ = plain_;
    precise_.reset();
  }
  /// While it lives, evaluations are of a function of other variables.
  class Substitution {
   public:
    Substitution(Meter& meter, Function& function, const Bounds& bounds)
        : meter_(meter),
          function_(std::exchange(meter.function_, &function)),
          bounds_(std::exchange(meter.bounds_, &bounds)) {}
    Substitution(const Substitution&) = delete;
    Substitution& operator=(const Substitution&) = delete;
    ~Substitution() {
      meter_.function_ = function_;
      meter_.bounds_ = bounds_;
    }

   private:
    Meter& meter_;
    Function* function_;
    const Bounds* bounds_;
  };
  /// The function in use, but never its `PreciseFunction`.
  Function& as_typed() { return precise_ ? *plain_ : *function_; }
  [[nodiscard]] bool is_precise() const { return precise_ != nullptr; }
  [[nodiscard]] bool has_stand_in() const {
    return function_ != plain_ && function_ != precise_.get();
  }
  /// The user's f, for a value that the solver saw.
  [[nodiscard]] double as_shown(double value) const {
    return precise_ ? precise_->plain_value(sign_ * value) : sign_ * value;
  }

  Evaluations counts;

 private:
  [[noreturn]] void stop() const;

  Function *plain_, *function_;
  std::unique_ptr<PreciseFunction> precise_;
  const Bounds* bounds_;
  double sign_;
  bool seeks_a_root_, transparent_, exact_;
  std::int64_t most_values_;
};

[[noreturn]] void stop_at_iteration_limit(std::int64_t limit);
[[noreturn]] void stop_after_steps(std::int64_t steps);
[[noreturn]] void stop_by_rule(std::int64_t steps);

}  // namespace nadir
