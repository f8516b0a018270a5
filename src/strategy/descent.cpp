// What `auto` tries in several variables: the fastest method that suits f, and after a failure
// others that fail in other ways.
#include <numbers>

#include "solve/descent/rules.hpp"
#include "solve/model/model.hpp"
#include "strategy/attempts.hpp"
#include "strategy/heights.hpp"

namespace nadir::descents {
namespace {

/// Beyond this many variables a simplex makes little headway.
constexpr std::size_t most_for_simplex = 12;
/// Each edge that a descent follows may lead it to another.
constexpr int most_edges = 4;

struct DescentOutcome {
  Verdict verdict;
  Position at;
  std::optional<PointKind> point;
};

class DescentSearch : public Search<DescentOutcome> {
 public:
  explicit DescentSearch(Descent& descent)
      : descent_(descent),
        meter_(descent.field.meter),
        start_(descent.options.from),
        n_(start_.size()),
        has_pieces_(descent.field.has_pieces()) {}

  std::optional<Outcome> from_start() { return from(start_, "start"); }

  /// Overflow, underflow or cancellation may have hidden f.
  std::optional<Outcome> in_high_precision() {
    if (!meter_.has_exact_derivatives()) return std::nullopt;
    const Vector x = descent_.verifier.is_hidden(start_) ? start_ : descent_.here.x;
    if (!descent_.verifier.is_hidden(x)) return std::nullopt;
    meter_.go_precise(x);
    const Verdict verdict = descent_.follow(*quasi_newton_rule(n_), x, "precise");
    if (verdict.ok()) return ended(verdict);
    meter_.use_own();
    return std::nullopt;
  }

  /// Where noise spoils differences.
  std::optional<Outcome> by_models() {
    if (meter_.is_transparent() || n_ > most_for_models || !std::isfinite(descent_.best.f))
      return std::nullopt;
    return ended(follow_models(descent_, Vector(descent_.best.x)));
  }

  /// Its short first steps keep a simplex in the valley of the start, where a line search may have
  /// leapt to a pole or a tail. It also steps off a start where f has no gradient.
  std::optional<Outcome> after_simplex() {
    if (n_ > most_for_simplex) return std::nullopt;
    const Position lowest = settle_simplex(descent_);
    return std::isfinite(lowest.f) ? std::optional(from(lowest.x, "restart")) : std::nullopt;
  }

  /// A formula is cheap enough for a few more starts.
  std::optional<Outcome> from_other_start() {
    if (!meter_.has_exact_derivatives() || n_ > most_for_simplex) return std::nullopt;
    return from(other_start(tries), "restart");
  }

  bool withdraw_if_worse_than_start(const Outcome& answer) {
    // Every attempt on a black box goes downhill, so only noise can make its answer seem worse.
    if (!meter_.is_transparent() && !meter_.has_exact_derivatives()) return false;
    const bool is_worse = beats_answer(meter_, {start_, meter_.sign() * descent_.trail.first_value},
                                       height_of(answer.at), descent_.options.tolerance);
    if (is_worse) meter_.use_own();
    return is_worse;
  }

  void return_to_best_point() {
    Position& reported = failure ? failure->at : descent_.best;
    const Position& lowest = descent_.field.lowest();
    if (lowest.x.empty()) return;
    const bool is_on_stand_in = meter_.has_stand_in();
    if (!is_on_stand_in && !is_clearly_lower(meter_, {lowest.x, lowest.f}, height_of(reported)))
      return;
    meter_.use_own();
    reported = lowest;
    if (failure) descent_.remark = best_point_remark;
    (failure ? failure->point : descent_.point).reset();
  }

 private:
  [[nodiscard]] Height height_of(const Position& at) const {
    return {at.x, meter_.sign() * meter_.as_shown(at.f)};
  }

  [[nodiscard]] Outcome ended(const Verdict& verdict) const {
    return {verdict, descent_.here, descent_.point};
  }

  /// Ever farther from the start, so that some lie beyond a pole at 0, and the same on every run.
  [[nodiscard]] Vector other_start(int k) const {
    Vector x = start_;
    for (std::size_t i = 0; i < n_; ++i) {
      const double turn = std::numbers::phi * static_cast<double>((i + 1) * (i + 2)) * k;
      x[i] += descent_.field.scale(x, i) * (k + 1) / 2 * std::sin(turn);
    }
    return descent_.options.bounds.exist() ? descent_.options.bounds.other_start(start_, k) : x;
  }

  Outcome from(const Vector& x, std::string_view kind) {
    // Newton's method jams at a kink, where BFGS with the weak Wolfe conditions goes on (Lewis and
    // Overton, 2013).
    descent_.prefer_search(has_pieces_ ? "weak-wolfe" : "auto");
    const bool by_newton =
        meter_.has_exact_derivatives() && n_ <= most_for_matrices && !has_pieces_;
    Verdict verdict =
        descent_.follow(*(by_newton ? newton_rule() : quasi_newton_rule(n_)), x, kind);
    if (by_newton && verdict.status() == Status::diverged)
      verdict = descent_.follow(*quasi_newton_rule(n_), x, "restart");
    for (int edges = 0; edges < most_edges && !verdict.ok() && meter_.has_exact_derivatives();
         ++edges) {
      const std::optional<Verdict> along = follow_edge(descent_);
      if (!along) break;
      verdict = *along;
    }
    return ended(verdict);
  }

  Descent& descent_;
  Meter& meter_;
  const Vector& start_;
  std::size_t n_;
  bool has_pieces_;
};

constexpr auto attempts = std::to_array<Attempt<DescentSearch>>({
    {&DescentSearch::from_start, Role::main},
    {&DescentSearch::in_high_precision, Role::fallback},
    {&DescentSearch::by_models, Role::fallback},
    {&DescentSearch::after_simplex, Role::fallback},
    {&DescentSearch::from_other_start, Role::fallback, 6},
});

}  // namespace

Verdict automatic(Descent& descent) {
  const SolveOptions& options = descent.options;
  if (options.derivatives == Derivatives::none &&
      (options.from.size() <= most_for_models || !options.whole.empty()))
    return follow_models(descent, options.from);
  DescentSearch search(descent);
  const DescentOutcome outcome = run_attempts(search, attempts);
  descent.here = descent.best = outcome.at;
  descent.point = outcome.point;
  if (outcome.verdict.ok() && search.failure &&
      search.failed().verdict.status() == Status::unbounded)
    descent.remark = only_local_remark;
  return outcome.verdict;
}

}  // namespace nadir::descents
