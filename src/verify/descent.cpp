// A formula's candidate goes to the checker. Where the Hessian is singular or pieces meet, probes
// in high precision decide, and nothing is proved.
#include "verify/descent.hpp"

#include "linear/symmetric.hpp"
#include "probe/formula_surface.hpp"
#include "probe/kinks.hpp"
#include "probe/nearness.hpp"
#include "verify/breaks.hpp"
#include "verify/face.hpp"
#include "verify/judge.hpp"
#include "verify/minimum.hpp"

namespace nadir {
namespace {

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

class FormulaCheck : Surroundings {
 public:
  FormulaCheck(const Surroundings& around, std::optional<Position>& kink)
      : Surroundings(around), kink_(kink) {}

  FieldReport verify() {
    const Programme programme(field_.meter.as_typed(), field_.meter.sign(), x_.size(), {},
                              field_.bounds());
    MinimumProver prover(programme, x_, scales_, field_.meter.counts.checks);
    if (std::optional<FieldReport> report = proved(prover)) return *report;
    // Newton's method may have climbed to a saddle.
    const bool has_converged = prover.has_converged && !is_above(prover.point.x);
    const std::optional<Quadratic> at =
        prover.point.working.empty() ? prover.quadratic_at(has_converged ? prover.point.x : x_)
                                     : std::nullopt;
    if (!at || !f_.over_box(box_around(x_, scaled(widest_kink, scales_)), 0).f.is_smooth())
      return check_break(*this, kink_);
    return by_probes(*at, has_converged);
  }

 private:
  [[nodiscard]] bool is_above(const Vector& y) const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    return y != x_ && f_.resolved(x_, 0).f.value() + noise() < f_.resolved(y, 0).f.value();
  }

  [[nodiscard]] FieldReport by_probes(const Quadratic& at, bool has_converged) const {
    const Survey found = survey(surface_of(f_, at, scales_));
    if (found.lower) return with_lower(at, found);
    if (!has_converged) return stalled();
    if (is_a_tail(found, field_) || is_beyond_precision(at.x))
      return {.grounds = {Refusal::levels_off}, .is_final = true};
    // A descent that has run off along a valley ends where that is narrower than doubles resolve.
    if (found.shape != Shape::bowl &&
        eps * largest_component(at.x) > std::max(1.0, largest_component(field_.start())))
      return {.grounds = {Refusal::ran_away}, .is_final = true};
    const std::optional<Vector> x = answer_for(at.x);
    if (!x) return stalled();
    const PointKind kind =
        found.shape == Shape::bowl ? PointKind::minimum : PointKind::undetermined;
    if (const double distance = largest_component(moved(*x, -1, at.x)); distance > 0)
      return {{Answer::singular_bowl_nearby, {2 * distance}}, kind, x};
    return {{found.shape == Shape::bowl ? Answer::singular_bowl : Answer::trough}, kind, x};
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

FieldReport check_inside(Field& field, const SolveOptions& options,
                         const DescentCandidate& candidate, std::optional<Position>& kink) {
  if (!field.meter.is_transparent()) return sampled_descent(field, options, candidate);
  return FormulaCheck(Surroundings(field, options, candidate), kink).verify();
}

DescentEnding judged(FieldReport report) {
  return {judge(report.grounds),  report.point,          std::move(report.x),
          std::move(report.next), report.is_second_look, report.is_final};
}

DescentEnding DescentVerifier::verify(const DescentCandidate& candidate) {
  std::vector<bool> held;
  for (std::size_t i = 0; i < candidate.at.x.size(); ++i)
    held.push_back(options_.bounds.hold(candidate.at.x, i, -candidate.at.gradient[i]));
  if (std::exchange(held_, held) != held) kink_.reset();
  const bool is_on_face = std::find(held.begin(), held.end(), true) != held.end();
  FieldReport report = is_on_face ? check_on_face(field_, options_, candidate, kink_)
                                  : check_inside(field_, options_, candidate, kink_);
  if (report.x && options_.bounds.exclude(*report.x))
    report = {.grounds = {Refusal::no_progress}, .next = report.x};
  if (report.grounds.favour_it() && !report.grounds.certificate && field_.meter.is_transparent() &&
      swings_beside(field_.meter.enclosures(), report.x.value_or(candidate.at.x)))
    report = {.grounds = {Refusal::wild_here}, .is_final = true};
  return judged(std::move(report));
}

DescentEnding DescentVerifier::verify_on_edge(const Vector& x) { return judged(check_on_edge(x)); }

FieldReport DescentVerifier::check_on_edge(const Vector& x) {
  const Enclosures f = field_.meter.enclosures();
  const Vector scales = field_.scales(x);
  const auto has_value = [&](const Vector& y) {
    return f.resolved(y, 0).f.is_defined() && std::isfinite(field_.meter.uncounted().value(y));
  };
  // The point is within rounding of the edge, and may be on its wrong side.
  Vector inside = x;
  for (double share = eps; !has_value(inside); share *= 2) {
    if (share > sqrt_eps) return {{Refusal::no_progress}};
    for (std::size_t k = 0; k < 2 * x.size(); ++k) {
      Vector y = inside;
      y[k / 2] += (k % 2 == 0 ? share : -share) * scales[k / 2];
      if (!has_value(y)) continue;
      inside = y;
      break;
    }
  }
  const Surface surface = surface_of(f, {inside}, scales);
  const Survey found = survey(surface);
  const double noise = nearness::all_digits * std::abs(field_.meter.uncounted().value(inside));
  std::optional<Vector> lower = found.lower ? found.lower : lower_close_by(surface, noise);
  if (!lower) lower = lower_along_valleys(f, inside, scales, noise);
  if (lower) return {.grounds = {Refusal::no_progress}, .next = lower};
  if (is_a_tail(found, field_)) return {.grounds = {Refusal::levels_off}, .is_final = true};
  if (f.over_box(box_around(inside, scaled(sqrt_eps, scales)), 0).f.regularity !=
      Regularity::clipped)
    return {.grounds = {Refusal::no_progress}, .next = inside};
  return {{Answer::probed_on_edge}, PointKind::undetermined, inside};
}

Verdict DescentVerifier::verify_runaway(const Position& at, const Vector& step) {
  return judge({check_runaway(at, step)});
}

Reason DescentVerifier::check_runaway(const Position& at, const Vector& step) {
  if (!field_.meter.is_transparent()) return Refusal::endless_fall;
  const Enclosures f = field_.meter.enclosures();
  for (const Vector& direction : {step, moved(at.x, -1, options_.from), scaled(-1, at.gradient)}) {
    Vector endless = direction;
    for (std::size_t i = 0; i < endless.size(); ++i) {
      if (std::isfinite(end_of(options_.bounds.of(i), sign_of(endless[i])))) endless[i] = 0;
    }
    if (trend_along(f, at.x, endless) == Trend::Kind::falls ||
        dives_along(f, at.x, direction, field_.scales(at.x)))
      return Refusal::endless_fall;
  }
  if (!f.over_box(box_around(at.x, scaled(sqrt_eps, field_.scales(at.x))), 0).f.is_defined())
    return Refusal::barely_defined;
  return Refusal::ran_away;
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
