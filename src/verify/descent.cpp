// A formula's candidate is refined by Newton's method and proved by Krawczyk's test. Where the
// Hessian is singular or pieces meet, probes in high precision decide, and nothing is proved.
#include "verify/descent.hpp"

#include "problem/matrix.hpp"
#include "verify/accept.hpp"
#include "verify/formula_surface.hpp"
#include "verify/kinks.hpp"
#include "verify/krawczyk.hpp"
#include "verify/locate.hpp"
#include "verify/nearness.hpp"
#include "verify/trend.hpp"

namespace nadir {
namespace {

/// A second descent to a kink starts this share of the scale away.
constexpr double second_look = 1e-2;
/// It has come back if it ends within this share, and no lower than by this share of f's relief.
constexpr double same_kink = 1e-3;
constexpr double same_height = 1e-12;
constexpr int most_finishing_moves = 16;

constexpr Verdict stalled_verdict{
    Status::stalled,
    "no step makes progress, though f still {falls}: it may have a kink, a pole or an edge here, "
    "or be badly scaled; try another method or start"};

/// The greatest distance from `x` to a point of the box, in any variable.
double distance_to(const Box& box, const Vector& x) {
  double distance = 0;
  for (std::size_t i = 0; i < x.size(); ++i)
    distance = std::max(distance, farthest_from_zero((box[i] - x[i]).outward()));
  return distance;
}

/// True if f dives to a pole close to `x`, along a line.
bool dives_along(const Enclosures& f, const Vector& x, const Vector& direction,
                 const Vector& scales) {
  double unit = infinity;
  for (std::size_t i = 0; i < x.size(); ++i)
    unit = std::min(unit, scales[i] / std::abs(direction[i]));
  if (!std::isnormal(unit) || !all_finite(direction)) return false;
  Enclosers line = f.along(x, scaled(unit, direction));
  return locate_minimum({f.of(line), whole_line, 1}, 0, nearness::same_solution).feature ==
         Feature::pole;
}

Trend::Kind trend_along(const Enclosures& f, const Vector& x, const Vector& direction) {
  if (!all_finite(x) || !all_finite(direction)) return Trend::Kind::wild;
  Enclosers line = f.along(x, direction);
  return trend_at_infinity(f.of(line), 1).kind;
}

class FormulaCheck {
 public:
  FormulaCheck(Field& field, const SolveOptions& options, const DescentCandidate& candidate,
               std::optional<Position>& kink)
      : field_(field),
        f_(field.meter.enclosures()),
        candidate_(candidate),
        x_(candidate.at.x),
        scales_(field.scales(x_)),
        by_gtol_(candidate.halt == Halt::small_gradient && options.gtol > 0),
        may_stop_short_(by_gtol_ || options.tolerance.is_given()),
        kink_(kink) {}

  DescentEnding verify() {
    if (const std::optional<Quadratic> at = Quadratic::fast(f_, x_)) {
      const std::optional<Box> minimum = enclose_minimum(f_, *at);
      if (minimum && is_within_tolerance(*minimum) && !holds_a_zero(*minimum))
        return proved(*minimum, x_, Proof::unique);
    }
    const std::optional<Quadratic> start = Quadratic::precise(f_, x_);
    if (!start) return at_a_break();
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
      return at_a_break();
    return by_probes(refined.has_converged ? refined.at : *start, refined.has_converged);
  }

 private:
  [[nodiscard]] bool is_within(const Box& box, const Vector& allowed) const {
    for (std::size_t i = 0; i < x_.size(); ++i) {
      if (!(farthest_from_zero((box[i] - x_[i]).outward()) <= allowed[i])) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_within_tolerance(const Box& box) const {
    return is_within(
        box, by_gtol_ ? scales_ : moved(candidate_.tolerances, nearness::all_digits, sizes()));
  }

  [[nodiscard]] Vector sizes() const {
    Vector all = x_;
    for (double& one : all) one = std::abs(one);
    return all;
  }

  /// A variable that may be exactly 0 is worth the refinement that makes it so.
  [[nodiscard]] bool holds_a_zero(const Box& box) const {
    for (std::size_t i = 0; i < x_.size() && candidate_.takes_hints && !may_stop_short_; ++i) {
      if (x_[i] != 0 && box[i].holds_zero()) return true;
    }
    return false;
  }

  /// The rounding error of f in doubles, at x.
  [[nodiscard]] double noise() const {
    const FastInterval here = f_.over_box(Box(x_.begin(), x_.end()), 0).f.value();
    return here.width().hi() + eps * std::abs(here.nearest());
  }

  [[nodiscard]] bool is_as_low_in_doubles(const Vector& y) const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    return f_.resolved(x_, 0).f.value() - f_.resolved(y, 0).f.value() <=
           nearness::rounding_widths * noise();
  }

  /// The point to report, given the true minimum; nothing if the method has stopped short of it.
  [[nodiscard]] std::optional<Vector> answer_for(const Vector& solution, const Box& box) const {
    const bool is_near = is_within_tolerance(box);
    if (candidate_.takes_hints && !(is_near && may_stop_short_)) return solution;
    if (is_near) return x_;
    if (candidate_.halt == Halt::short_step) return std::nullopt;
    const bool can_do_no_better = is_within(box, scaled(nearness::difference_step, scales_)) ||
                                  is_as_low_in_doubles(solution);
    return can_do_no_better ? std::optional(x_) : std::nullopt;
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

  static DescentEnding stalled() { return {stalled_verdict, PointKind::not_stationary}; }

  [[nodiscard]] DescentEnding by_probes(const Quadratic& at, bool has_converged) const {
    const Survey found = survey(surface_of(f_, at, scales_));
    if (found.lower) return with_lower(at, found);
    if (!has_converged) return stalled();
    if (found.shape == Shape::plain || (found.shape == Shape::shelf && !field_.has_pieces()) ||
        is_beyond_precision(at.x))
      return {.verdict = levelling_verdict, .is_final = true};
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

  [[nodiscard]] DescentEnding with_lower(const Quadratic& at, const Survey& found) const {
    const Vector& lower = found.lower.value_or(x_);
    if (found.shape == Shape::saddle) {
      const bool is_peak =
          !at.hessian.empty() &&
          survey(surface_of(f_.times(-1), {at.x, {}, {}, at.unit}, scales_)).shape == Shape::bowl;
      const bool has_arrived = answer_for(at.x, Box(at.x.begin(), at.x.end())).has_value();
      return {.verdict = is_peak ? peak_verdict : saddle_verdict,
              .point = is_peak ? PointKind::maximum : PointKind::saddle,
              .next = lower,
              .is_final = has_arrived};
    }
    DescentEnding ending = stalled();
    if (!is_as_low_in_doubles(lower)) {
      ending.next = lower;
      return ending;
    }
    const Trend::Kind trend = trend_along(f_, at.x, moved(lower, -1, at.x));
    ending.is_final = candidate_.halt != Halt::short_step;
    if (trend == Trend::Kind::settles || trend == Trend::Kind::creeps)
      return {.verdict = levelling_verdict, .is_final = ending.is_final};
    switch (f_.obstacle_at(x_)) {
      case Obstacle::overflow:
        ending.verdict = {
            Status::stalled,
            "overflow inside f hides its slope from doubles; start elsewhere{or_auto}"};
        break;
      case Obstacle::underflow:
        ending.verdict = {
            Status::stalled,
            "underflow inside f hides its slope from doubles; start elsewhere{or_auto}"};
        break;
      case Obstacle::rounding:
        ending.verdict = {
            Status::stalled,
            "f still {falls}, but by less than its rounding error; start elsewhere{or_auto}"};
        break;
    }
    return ending;
  }

  /// Where f is not smooth: at a kink, an edge or a pole.
  DescentEnding at_a_break() {
    if (candidate_.halt == Halt::short_step && may_stop_short_)
      return stalled();  // at a kink, steps are short long before the end
    const Enclosure over = over_kink();
    is_at_hole_ = over.regularity >= Regularity::partly_defined || !over.value().is_bounded();
    if (is_at_hole_ && !is_removable()) {
      if (!candidate_.is_last_try ||
          !dives_along(f_, x_, scaled(-1, candidate_.at.gradient), scales_))
        return stalled();
      return {{Status::unbounded, "f {falls} without bound at a pole here; start elsewhere"}};
    }
    if (over.regularity == Regularity::clipped && is_beside_a_gap())
      return {.verdict = stalled_verdict, .is_final = candidate_.halt != Halt::short_step};
    if (!candidate_.takes_hints || !field_.meter.has_exact_derivatives()) return stalled();
    return kink_ && !(candidate_.at.f < kink_->f - height_margin()) ? back_at_kink(*kink_)
                                                                    : at_a_new_kink();
  }

  [[nodiscard]] Enclosure over_kink() const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    std::vector<Interval> box;
    for (const FastInterval side : box_around(x_, scaled(widest_kink, scales_)))
      box.push_back(as_interval(side.outward()));
    return f_.over_box(box, 0).f;
  }

  /// Around a hole, as that of x/x, the change in f shrinks with the distance, and no line through
  /// it leads to a pole.
  [[nodiscard]] bool is_removable() const {
    constexpr double closer = 1e-5;
    constexpr double least_shrinkage = 1e-2;
    const Surface surface = surface_at(x_);
    for (std::size_t k = 0; k < 2 * x_.size(); ++k) {
      Vector axis(x_.size());
      axis[k / 2] = (k % 2 == 0 ? widest_kink : -widest_kink) * scales_[k / 2];
      const double far = farthest_from_zero(surface.rise(moved(x_, 1, axis)));
      const double near = farthest_from_zero(surface.rise(moved(x_, closer, axis)));
      if (!std::isfinite(far) || near > least_shrinkage * far + eps * std::abs(candidate_.at.f))
        return false;
    }
    return !dives_along(f_, x_, moved(aside(), -1, x_), scales_);
  }

  /// An enclosure may reach outside a square root's domain where f itself does not.
  [[nodiscard]] bool is_beside_a_gap() const {
    for (std::size_t k = 0; k < 2 * x_.size(); ++k) {
      Vector y = x_;
      y[k / 2] += (k % 2 == 0 ? widest_kink : -widest_kink) * scales_[k / 2];
      if (f_.resolved(y, 0).f.is_undefined()) return true;
    }
    return false;
  }

  [[nodiscard]] double height_margin() const {
    return noise() + same_height * std::abs(surface_at(x_).rise(aside()).hi) / second_look;
  }

  [[nodiscard]] Surface surface_at(const Vector& x) const {
    Surface surface = surface_of(f_, {x, {}, {}}, scales_);
    // At a kink the enclosures have no gradient, and either piece's will do.
    surface.gradient_at = [this](const Vector& y) {
      Vector gradient(y.size());
      ++field_.meter.counts.checks;
      field_.meter.uncounted().gradient(y, gradient);
      return scaled(field_.meter.sign(), std::move(gradient));
    };
    return surface;
  }

  [[nodiscard]] Vector aside() const {
    Vector y = x_;
    for (std::size_t i = 0; i < y.size(); ++i)
      y[i] += second_look * scales_[i] * std::sin(static_cast<double>((i + 1) * (i + 3)));
    return y;
  }

  /// A crease may curve away from every straight probe. So where the gradients balance, the descent
  /// is repeated from a little way off, and must come back no lower.
  DescentEnding at_a_new_kink() {
    const KinkTest test = test_kink(surface_at(x_), height_margin());
    kink_ = test.balanced ? std::optional(candidate_.at) : std::nullopt;
    DescentEnding ending = stalled();
    ending.next = test.lower.value_or(aside());
    ending.is_second_look = !test.lower;
    return ending;
  }

  DescentEnding back_at_kink(const Position& kink) {
    Vector x = candidate_.at.f <= kink.f ? x_ : kink.x;
    Vector rounded = x;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(x[i]) < nearness::all_digits * scales_[i]) rounded[i] = 0;
    }
    if (surface_at(x).rise(rounded).hi <= noise()) x = rounded;
    // Doubles leave a term such as x^4 some way from its bottom, and the probes finish that.
    Survey found = survey(surface_at(x));
    for (int moves = 0;
         found.lower && moves < most_finishing_moves && is_near_to(*found.lower, second_look);
         ++moves) {
      x = *found.lower;
      found = survey(surface_at(x));
    }
    if (found.lower) {
      kink_.reset();
      return with_lower({x, {}, {}}, {Shape::slope, found.lower});
    }
    const bool is_ridge =
        !is_near_to(kink.x, same_kink) && candidate_.at.f <= kink.f + height_margin();
    if (found.shape == Shape::plain || (is_ridge && has_a_faint_term()))
      return {.verdict = levelling_verdict, .is_final = true};
    if (is_ridge)
      return {accept("f is level along a crease here, so other points on it are as good"),
              PointKind::undetermined, x};
    return {accept(is_at_hole_ ? "f has a hole or a kink here, where the gradients around x balance"
                               : "f has a kink here, where the gradients around x balance"),
            PointKind::minimum, x};
  }

  /// A crease that seems level may be a tail, with a term too faint for doubles.
  [[nodiscard]] bool has_a_faint_term() const {
    static_cast<void>(over_kink());
    return f_.lost_a_term(same_height / widest_kink);
  }

  [[nodiscard]] bool is_near_to(const Vector& y, double share) const {
    return is_within(Box(y.begin(), y.end()), scaled(share, scales_));
  }

  Field& field_;
  Enclosures f_;
  const DescentCandidate& candidate_;
  const Vector& x_;
  Vector scales_;
  bool by_gtol_, may_stop_short_, is_at_hole_ = false;
  std::optional<Position>& kink_;
};

}  // namespace

DescentEnding DescentVerifier::verify(const DescentCandidate& candidate) {
  if (!field_.meter.is_transparent()) return sampled_descent(field_, options_, candidate);
  return FormulaCheck(field_, options_, candidate, kink_).verify();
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
  if (found.lower) return {.verdict = stalled_verdict, .next = found.lower};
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
    if (trend_along(f, at.x, direction) == Trend::Kind::falls ||
        dives_along(f, at.x, direction, field_.scales(at.x)))
      return endless_verdict;
  }
  return {Status::diverged, "the steps have run far away, and f still {falls}; start elsewhere"};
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
