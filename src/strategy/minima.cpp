// What `auto` tries for a minimum in one variable.
#include "solve/minima/slopes.hpp"
#include "solve/minima/valley.hpp"
#include "solve/refine.hpp"
#include "strategy/attempts.hpp"
#include "strategy/by_intervals.hpp"
#include "strategy/heights.hpp"
#include "verify/scalar.hpp"

namespace nadir::minima {
namespace {

class MinimumSearch : public Search<Ending> {
 public:
  explicit MinimumSearch(Run& run) : run_(run), domain_(run.options.domain) {}

  std::optional<Ending> downhill() {
    if (run_.options.from.empty() || domain_.lo == domain_.hi)
      return on_interval<double>(run_, narrow_valley);
    start_value_ = run_.f.value(run_.start());
    return downhill_from(run_.start());
  }

  /// The check of a black box that has stalled has shown a lower point.
  std::optional<Ending> from_lower_point() {
    if (run_.meter.is_transparent() || status() != Status::stalled) return std::nullopt;
    return downhill_from(failed().x);
  }

  std::optional<Ending> at_start() {
    if (is_bounded(domain_)) return std::nullopt;
    return as_local(verify(run_, {run_.start()}));
  }

  /// A walk in growing steps may have passed over a minimum on its way to a pole or a tail.
  std::optional<Ending> in_dip_ahead() { return in_next_dip(side_of_failure()); }

  /// A pole says nothing against a minimum on the other side of the start.
  std::optional<Ending> in_dip_behind() {
    if (is_far_out(run_, failed().x) && !run_.options.from.empty()) return std::nullopt;
    return in_next_dip(-side_of_failure());
  }

  /// Doubles may have hidden the slope of a formula.
  std::optional<Ending> in_high_precision() {
    if (!run_.meter.is_transparent() || status() == Status::unbounded || status() == Status::jump)
      return std::nullopt;
    run_.go_precise();
    const double start = run_.start();
    for (const double x : {status() == Status::stalled ? failed().x : start, start,
                           start + run_.first_step(start)}) {
      if (std::optional<Ending> ending = follow_slope(run_, confine(x, domain_))) return ending;
    }
    return std::nullopt;
  }

  std::optional<Ending> by_intervals() {
    return is_bounded(domain_) ? lowest_point(run_, failed()) : narrow_dip(run_, failed());
  }

  bool withdraw_if_worse_than_start(const Ending& answer) {
    return !std::isnan(start_value_) &&
           beats_answer(run_.meter, {run_.options.from, start_value_ + run_.seen_noise},
                        height_of(answer), run_.options.tolerance);
  }

  /// No point is better than a pole or a tail down which f falls.
  void return_to_best_point() {
    if (!failure || status() == Status::unbounded) return;
    const Sample best = run_.f.best();
    if (is_clearly_lower(run_.meter, {{&best.x, 1}, best.f}, height_of(*failure)))
      failure = {
          .verdict = failure->verdict, .x = best.x, .fx = best.f, .remark = best_point_remark};
  }

 private:
  Height height_of(const Ending& ending) {
    return {{&ending.x, 1}, ending.fx ? *ending.fx : run_.f.value(ending.x)};
  }

  [[nodiscard]] Status status() const { return failed().verdict.status(); }
  [[nodiscard]] int side_of_failure() const { return failed().x < run_.start() ? -1 : 1; }

  Ending downhill_from(double start) {
    const std::variant<Range, Ending> walk = walk_downhill(run_, start);
    if (const auto* ending = std::get_if<Ending>(&walk)) return *ending;
    return narrow_valley(run_, std::get<Range>(walk));
  }

  std::optional<Ending> in_next_dip(int side) {
    if (is_bounded(domain_)) return std::nullopt;
    // After `unbounded`, the remark on an answer tells the user of the pole.
    if (tries == 1) walk_.emplace(run_, side, status() == Status::unbounded);
    const std::optional<Range> dip = walk_.value().next_dip();
    return dip ? as_local(narrow_valley(run_, *dip)) : std::nullopt;
  }

  /// An answer, with a remark if f has been seen to fall without bound. Nothing for a failure.
  [[nodiscard]] std::optional<Ending> as_local(Ending ending) const {
    if (!ending.verdict.ok()) return std::nullopt;
    if (status() != Status::unbounded) return ending;
    ending.remark =
        is_far_out(run_, failed().x)
            ? Remark{"; it is only local, since f {falls} without end as x goes to {0}",
                     side_of_failure() * infinity}
            : Remark{"; it is only local, since f {falls} without bound at a pole at {0:.10g}",
                     failed().x};
    return ending;
  }

  Run& run_;
  Range domain_;
  double start_value_ = not_a_number;  ///< NaN unless the user gave the start.
  std::optional<FineWalk> walk_;
};

constexpr auto attempts = std::to_array<Attempt<MinimumSearch>>({
    {&MinimumSearch::downhill, Role::main},
    {&MinimumSearch::from_lower_point, Role::main, 3},
    {&MinimumSearch::at_start, Role::fallback},
    {&MinimumSearch::in_dip_ahead, Role::fallback, 4},
    {&MinimumSearch::in_dip_behind, Role::fallback, 4},
    {&MinimumSearch::in_high_precision, Role::main},
    {&MinimumSearch::by_intervals, Role::fallback},
});

Ending find_minimum(Run& run) { return run_attempts(MinimumSearch(run), attempts); }

}  // namespace

extern constexpr ScalarSolver automatic{find_minimum, refine_digits};

}  // namespace nadir::minima
