// A formula's candidate is refined by Newton's method and proved by Krawczyk's test. Where the
// Hessian is singular or pieces meet, probes in high precision decide, and nothing is proved.
#include "verify/descent.hpp"

#include "linear/symmetric.hpp"
#include "probe/formula_surface.hpp"
#include "probe/kinks.hpp"
#include "probe/nearness.hpp"
#include "verify/accept.hpp"
#include "verify/breaks.hpp"
#include "verify/face.hpp"
#include "verify/krawczyk.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

constexpr Verdict runaway_verdict{
    Status::diverged, "the steps have run far away, and f still {falls}; start elsewhere"};

/// Only a formula with pieces can be exactly level one way and rise the other.
bool is_a_tail(const Survey& found, const Field& field) {
  return found.shape == Shape::plain || (found.shape == Shape::shelf && !field.has_pieces());
}

/// Probes at doubles land at random on a wave that is shorter than the step between them.
bool swings_beside(const Enclosures& f, const Vector& x) {
  std::vector<Interval> box;
  for (const double one : x) box.emplace_back(neighbour(one, -1), neighbour(one, 1));
  return !f.is_costly() && f.swings_within(std::move(box));
}

class FormulaCheck : Site {
 public:
  FormulaCheck(const Site& site, std::optional<Position>& kink) : Site(site), kink_(kink) {}

  DescentEnding verify() {
    if (const std::optional<Quadratic> at = Quadratic::fast(f_, x_)) {
      const std::optional<Box> minimum = enclose_minimum(f_, *at);
      if (minimum && is_within_tolerance(*minimum) && !holds_a_zero(*minimum))
        return proved(*minimum, x_, Proof::unique);
    }
    const std::optional<Quadratic> start = Quadratic::precise(f_, x_);
    if (!start) return verify_break(*this, kink_);
    const Refinement refined = refine(
        f_, *start, scaled(by_gtol_ ? 1 : nearness::same_solution, scales_), Seeking::minimum);
    if (const std::optional<Box> minimum =
            refined.has_converged ? enclose_minimum(f_, refined.at) : std::nullopt) {
      if (const std::optional<Vector> x = answer_for(refined.at.x, *minimum)) {
        const Box claimed = box_around(*x, Vector(x->size(), distance_to(*minimum, *x)));
        return proved(*minimum, *x,
                      is_convex_over(f_, refined.at, claimed) ? Proof::unique : Proof::exists);
      }
      return stalled();
    }
    if (!f_.over_box(box_around(x_, scaled(widest_kink, scales_)), 0).f.is_smooth())
      return verify_break(*this, kink_);
    return by_probes(refined.has_converged ? refined.at : *start, refined.has_converged);
  }

 private:
  /// A variable that may be exactly 0 is worth the refinement that makes it so.
  [[nodiscard]] bool holds_a_zero(const Box& box) const {
    for (std::size_t i = 0;
         i < x_.size() && candidate_.takes_hints && !may_stop_short_ && !f_.is_costly(); ++i) {
      if (x_[i] != 0 && box[i].holds_zero()) return true;
    }
    return false;
  }

  [[nodiscard]] DescentEnding proved(const Box& minimum, const Vector& x, Proof proof) const {
    const double bound = distance_to(minimum, x);
    return {
        accept(
            bound == 0
                ? "the gradient is exactly 0, and f curves away in every direction"
                : "the gradient is 0 within {bound} of x, where f curves away in every direction",
            {bound}, {proof, bound}),
        PointKind::minimum, x};
  }

  [[nodiscard]] DescentEnding by_probes(const Quadratic& at, bool has_converged) const {
    const Survey found = survey(surface_of(f_, at, scales_));
    if (found.lower) return with_lower(at, found);
    if (!has_converged) return stalled();
    if (is_a_tail(found, field_) || is_beyond_precision(at.x))
      return {.verdict = levelling_verdict, .is_final = true};
    // A descent that has run off along a valley ends where that is narrower than doubles resolve.
    if (found.shape != Shape::bowl &&
        eps * largest_component(at.x) > std::max(1.0, largest_component(field_.start())))
      return {.verdict = runaway_verdict, .is_final = true};
    const std::optional<Vector> x = answer_for(at.x, Box(at.x.begin(), at.x.end()));
    if (!x) return stalled();
    const PointKind kind =
        found.shape == Shape::bowl ? PointKind::minimum : PointKind::undetermined;
    if (const double distance = largest_component(moved(*x, -1, at.x)); distance > 0)
      return {
          accept("the Hessian is singular, and probes place a {minimum} within about {bound} of x",
                 {2 * distance}),
          kind, x};
    return {accept(found.shape == Shape::bowl ? "the Hessian is singular, so fewer digits of x may "
                                                "hold, but no probe around x is {lower}"
                                              : "f is so flat here that other points are as good, "
                                                "and no probe around x is {lower}"),
            kind, x};
  }

  /// True if even high precision loses a term of f that could be falling, as in 1 + exp(-1e9).
  [[nodiscard]] bool is_beyond_precision(const Vector& x) const {
    const WorkingPrecision precision(WorkingPrecision::high);
    const Box near = box_around(x, scaled(second_look, scales_));
    Vector corner;
    for (const FastInterval side : near) corner.push_back(side.hi());
    static_cast<void>(f_.resolved(corner, 0));
    return f_.lost_a_term();
  }

  std::optional<Position>& kink_;
};

}  // namespace

DescentEnding verify_inside(Field& field, const SolveOptions& options,
                            const DescentCandidate& candidate, std::optional<Position>& kink) {
  if (!field.meter.is_transparent()) return sampled_descent(field, options, candidate);
  return FormulaCheck(Site(field, options, candidate), kink).verify();
}

DescentEnding DescentVerifier::verify(const DescentCandidate& candidate) {
  std::vector<bool> held;
  for (std::size_t i = 0; i < candidate.at.x.size(); ++i)
    held.push_back(options_.bounds.hold(candidate.at.x, i, -candidate.at.gradient[i]));
  if (std::exchange(held_, held) != held) kink_.reset();
  const bool is_on_face = std::find(held.begin(), held.end(), true) != held.end();
  DescentEnding ending = is_on_face ? verify_on_face(field_, options_, candidate, kink_)
                                    : verify_inside(field_, options_, candidate, kink_);
  if (ending.x && options_.bounds.exclude(*ending.x))
    return {.verdict = stalled_verdict, .next = ending.x};
  if (ending.verdict.ok() && ending.verdict.evidence().proof == Proof::none &&
      field_.meter.is_transparent() &&
      swings_beside(field_.meter.enclosures(), ending.x.value_or(candidate.at.x)))
    return {.verdict = {Status::stalled,
                        "f changes too wildly here for doubles to follow; start elsewhere"},
            .is_final = true};
  return ending;
}

DescentEnding DescentVerifier::verify_on_edge(const Vector& x) {
  const Enclosures f = field_.meter.enclosures();
  const Vector scales = field_.scales(x);
  const auto has_value = [&](const Vector& y) {
    return f.resolved(y, 0).f.is_defined() && std::isfinite(field_.meter.uncounted().value(y));
  };
  // The point is within rounding of the edge, and may be on its wrong side.
  Vector inside = x;
  for (double share = eps; !has_value(inside); share *= 2) {
    if (share > sqrt_eps) return {stalled_verdict};
    for (std::size_t k = 0; k < 2 * x.size(); ++k) {
      Vector y = inside;
      y[k / 2] += (k % 2 == 0 ? share : -share) * scales[k / 2];
      if (!has_value(y)) continue;
      inside = y;
      break;
    }
  }
  const Survey found = survey(surface_of(f, {inside, {}, {}}, scales));
  const double noise = nearness::all_digits * std::abs(field_.meter.uncounted().value(inside));
  if (const auto lower = found.lower ? found.lower : lower_along_valleys(f, inside, scales, noise))
    return {.verdict = stalled_verdict, .next = lower};
  if (is_a_tail(found, field_)) return {.verdict = levelling_verdict, .is_final = true};
  if (f.over_box(box_around(inside, scaled(sqrt_eps, scales)), 0).f.regularity !=
      Regularity::clipped)
    return {.verdict = stalled_verdict, .next = inside};
  return {accept_on_boundary("the {minimum} is on the edge of where f is defined"),
          PointKind::undetermined, inside};
}

Verdict DescentVerifier::verify_runaway(const Position& at, const Vector& step) {
  if (!field_.meter.is_transparent()) return endless_verdict;
  const Enclosures f = field_.meter.enclosures();
  for (const Vector& direction : {step, moved(at.x, -1, options_.from), scaled(-1, at.gradient)}) {
    Vector endless = direction;
    for (std::size_t i = 0; i < endless.size(); ++i) {
      if (std::isfinite(end_of(options_.bounds.of(i), sign_of(endless[i])))) endless[i] = 0;
    }
    if (trend_along(f, at.x, endless) == Trend::Kind::falls ||
        dives_along(f, at.x, direction, field_.scales(at.x)))
      return endless_verdict;
  }
  if (!f.over_box(box_around(at.x, scaled(sqrt_eps, field_.scales(at.x))), 0).f.is_defined())
    return {Status::diverged,
            "f {falls} steeply where it is barely defined, as at a pole; start elsewhere"};
  return runaway_verdict;
}

bool DescentVerifier::is_hidden(const Vector& x) {
  constexpr double half_the_digits = sqrt_eps;
  if (!field_.meter.is_transparent() || !all_finite(x)) return false;
  const Enclosures f = field_.meter.enclosures();
  const Enclosure truth = f.resolved(x, 0).f;
  if (!truth.is_defined() || !truth.value().is_bounded()) return false;
  const FastInterval computed = f.over_box(Box(x.begin(), x.end()), 0).f.value();
  return f.obstacle_at(x) != Obstacle::rounding ||
         !(computed.width().hi() <= half_the_digits * std::abs(truth.value().nearest()));
}

}  // namespace nadir
