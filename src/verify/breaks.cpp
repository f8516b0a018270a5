#include "verify/breaks.hpp"

#include "probe/formula_surface.hpp"
#include "probe/kinks.hpp"
#include "probe/nearness.hpp"
#include "probe/neighbourhood.hpp"

namespace nadir {
namespace {

/// A second descent has come back if it ends within this share of the scale, and no lower than by
/// this share of f's relief.
constexpr double same_kink = 1e-3;
constexpr double same_height = 1e-12;
constexpr int most_finishing_moves = 16;

class BreakCheck : Surroundings {
 public:
  BreakCheck(const Surroundings& around, std::optional<Position>& kink)
      : Surroundings(around), kink_(kink) {}

  FieldReport verify() {
    if (candidate_.halt == Halt::short_step && may_stop_short_)
      return stalled();  // at a kink, steps are short long before the end
    const Enclosure over = over_kink();
    is_at_hole_ = over.regularity >= Regularity::partly_defined || !over.value().is_bounded();
    if (is_at_hole_ && !is_removable()) {
      if (!candidate_.is_last_try ||
          !dives_along(f_, x_, scaled(-1, candidate_.at.gradient), scales_))
        return stalled();
      return {{Refusal::fall_at_a_pole}};
    }
    if (over.regularity == Regularity::clipped && is_beside_a_gap())
      return {.grounds = {Refusal::no_progress}, .is_final = candidate_.halt != Halt::short_step};
    if (!candidate_.runs_auto || !field_.meter.has_exact_derivatives()) return stalled();
    return kink_ && !(candidate_.at.f < kink_->f - height_margin()) ? back_at_kink(*kink_)
                                                                    : at_a_new_kink();
  }

 private:
  [[nodiscard]] Enclosure over_kink() const {
    const WorkingPrecision precision(WorkingPrecision::medium);
    return f_.over_box(as_intervals<Interval>(box_around(x_, scaled(widest_kink, scales_))), 0).f;
  }

  /// Around a hole, as that of x/x, the change in f shrinks with the distance, and no line through
  /// it leads to a pole.
  [[nodiscard]] bool is_removable() const {
    constexpr double closer = 1e-5;
    constexpr double least_shrinkage = 1e-2;
    const Surface surface = surface_at(x_);
    // The candidate's own value is on another scale once `auto` has raised its precision.
    const double rounding = eps * std::abs(f_.resolved(x_, 0).f.value().nearest());
    for (std::size_t k = 0; k < 2 * x_.size(); ++k) {
      Vector axis(x_.size());
      axis[k / 2] = (k % 2 == 0 ? widest_kink : -widest_kink) * scales_[k / 2];
      const double far = farthest_from_zero(surface.rise(moved(x_, 1, axis)));
      const double near = farthest_from_zero(surface.rise(moved(x_, closer, axis)));
      if (!std::isfinite(far) || near > least_shrinkage * far + rounding) return false;
    }
    // A ratio of two variables changes along no axis, and as much along a short slant as a long
    // one.
    const Vector slant = moved(aside(), -1, x_);
    const double far = farthest_from_zero(surface.rise(aside()));
    const double near =
        farthest_from_zero(surface.rise(moved(x_, widest_kink / second_look, slant)));
    return near <= far / 2 + rounding && !dives_along(f_, x_, slant, scales_);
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

  /// Rounding x moves it off a crease, which raises f.
  [[nodiscard]] double crease_noise() const {
    const Vector rounded = moved(x_, nearness::all_digits / second_look, moved(aside(), -1, x_));
    return noise() + std::abs(surface_at(x_).rise(rounded).hi);
  }

  [[nodiscard]] double height_margin() const {
    return noise() + same_height * std::abs(surface_at(x_).rise(aside()).hi) / second_look;
  }

  [[nodiscard]] Surface surface_at(const Vector& x) const {
    Surface surface = surface_of(f_, {x}, scales_);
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
  FieldReport at_a_new_kink() {
    const KinkTest test = test_kink(surface_at(x_), height_margin(), crease_noise());
    kink_ = test.balanced ? std::optional(candidate_.at) : std::nullopt;
    FieldReport report = stalled();
    report.next = test.lower.value_or(aside());
    report.is_second_look = !test.lower;
    return report;
  }

  FieldReport back_at_kink(const Position& kink) {
    Vector x = candidate_.at.f <= kink.f ? x_ : kink.x;
    Vector rounded = x;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(x[i]) < nearness::all_digits * scales_[i]) rounded[i] = 0;
    }
    if (const double rise = surface_at(x).rise(rounded).hi; std::isfinite(rise) && rise <= noise())
      x = rounded;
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
      return with_lower({x}, {Shape::slope, found.lower});
    }
    const KinkTest last = test_kink(surface_at(x), height_margin(), crease_noise());
    if (const auto lower =
            last.lower ? last.lower : lower_along_valleys(f_, x, scales_, crease_noise())) {
      kink_.reset();
      return {.grounds = {Refusal::no_progress}, .next = lower};
    }
    const bool is_ridge = last.is_on_ridge || (!is_near_to(kink.x, same_kink) &&
                                               candidate_.at.f <= kink.f + height_margin());
    if (found.shape == Shape::plain || (is_ridge && has_a_faint_term()))
      return {.grounds = {Refusal::levels_off}, .is_final = true};
    if (is_ridge) return {{Answer::level_crease}, PointKind::undetermined, x};
    return {{is_at_hole_ ? Answer::hole_or_kink : Answer::kink}, PointKind::minimum, x};
  }

  /// A crease that seems level may be a tail, with a term too faint for doubles.
  [[nodiscard]] bool has_a_faint_term() const {
    static_cast<void>(over_kink());
    return f_.lost_a_term(same_height / widest_kink);
  }

  std::optional<Position>& kink_;
  bool is_at_hole_ = false;
};

}  // namespace

FieldReport check_break(const Surroundings& around, std::optional<Position>& kink) {
  return BreakCheck(around, kink).verify();
}

}  // namespace nadir
