#include "verify/face.hpp"

#include "base/chance.hpp"
#include "linear/symmetric.hpp"
#include "problem/expression.hpp"
#include "verify/minimum.hpp"
#include "verify/surroundings.hpp"

namespace nadir {
namespace {

/// The probes that leave a bound, as shares of the scale.
constexpr std::array inward_steps = {1e-9, 1e-6, 1e-4, 1e-2, 0.25};
/// Beyond this many variables, the Hessian's axes are too many to probe.
constexpr std::size_t most_for_axes = 100;
constexpr int slants = 32;

class Face {
 public:
  Face(Field& field, const SolveOptions& options, const DescentCandidate& candidate)
      : field_(field), options_(options), candidate_(candidate), x_(candidate.at.x) {
    for (std::size_t i = 0; i < x_.size(); ++i)
      (options.bounds.hold(x_, i, -candidate.at.gradient[i]) ? held_ : free_).push_back(i);
  }

  FieldReport verify(std::optional<Position>& kink) {
    if (field_.meter.is_transparent()) {
      const Surroundings around(field_, options_, candidate_);
      const Programme programme(field_.meter.as_typed(), field_.meter.sign(), x_.size(), {},
                                options_.bounds);
      MinimumProver prover(programme, x_, around.scales(), field_.meter.counts.checks);
      if (std::optional<FieldReport> report = around.proved(prover)) return *report;
    }
    if (!free_.empty()) {
      FieldReport report = along_face(kink);
      if (!report.grounds.favour_it()) return report;
      x_ = report.x.value_or(x_);
    }
    if (const std::optional<Vector> lower = probe_inward(not_shown_to_rise()))
      return {.grounds = {Refusal::saddle},
              .point = PointKind::saddle,
              .next = lower,
              .is_final = true};
    return {{Answer::probed_on_bounds}, PointKind::undetermined, x_};
  }

 private:
  FieldReport along_face(std::optional<Position>& kink) const {
    SolveOptions options = options_;
    options.from = picked(options_.from, free_);
    std::vector<Range> ranges;
    for (const std::size_t i : free_) ranges.push_back(options_.bounds.of(i));
    options.bounds = Bounds(ranges);
    const std::unique_ptr<Function> face = field_.meter.as_typed().on_face(x_, free_);
    const Meter::Substitution substitution(field_.meter, *face, options.bounds);
    Field field(field_.meter, options);
    const Position at =
        field.meter.has_exact_derivatives()
            ? field.at(picked(x_, free_))
            : Position{picked(x_, free_), candidate_.at.f, picked(candidate_.at.gradient, free_)};
    FieldReport report = check_inside(field, options,
                                      {at, candidate_.halt, picked(candidate_.tolerances, free_),
                                       candidate_.runs_auto, candidate_.is_last_try},
                                      kink);
    for (std::optional<Vector>* point : {&report.x, &report.next}) {
      if (*point) *point = with_components(x_, free_, **point);
    }
    return report;
  }

  [[nodiscard]] double inward(std::size_t i) const {
    return x_[i] <= options_.bounds.of(i).lo ? 1 : -1;
  }

  /// The held variables whose slope is not enclosed on the right side of 0 around x.
  [[nodiscard]] std::vector<std::size_t> not_shown_to_rise() const {
    Box slopes;
    if (field_.meter.is_transparent())
      slopes = field_.meter.enclosures().over_box(box_around(x_, Vector(x_.size())), 1).gradient;
    std::vector<std::size_t> unsure;
    for (const std::size_t i : held_) {
      if (width(options_.bounds.of(i)) > 0 && (slopes.empty() || slopes[i].sign() != inward(i)))
        unsure.push_back(i);
    }
    return unsure;
  }

  /// Holds f(y) - f(x).
  [[nodiscard]] Range rise_at(const Vector& y) const {
    if (field_.meter.is_transparent()) {
      const WorkingPrecision precision(WorkingPrecision::medium);
      const Enclosures f = field_.meter.enclosures();
      const Enclosure there = f.resolved(y, 0).f;
      if (!there.is_defined()) return {infinity, infinity};
      return (there.value() - f.resolved(x_, 0).f.value()).outward();
    }
    const double rise = field_.value(y) - candidate_.at.f;
    const double noise = 16 * field_.least_noise_in(candidate_.at.f);
    return std::isnan(rise) ? Range{infinity, infinity} : Range{rise - noise, rise + noise};
  }

  enum class Profile { rises, level, falls };

  /// Leaves `y` at the probe that decided.
  Profile probe(const Vector& direction, double least_step, Vector& y) const {
    for (const double step : inward_steps) {
      if (step < least_step) continue;
      y = options_.bounds.project(x_, step, direction);
      if (picked(y, held_) == picked(x_, held_)) continue;
      const Range rise = rise_at(y);
      if (rise.hi < 0) return Profile::falls;
      if (rise.lo > 0) return step <= least_step ? Profile::rises : Profile::level;
    }
    return Profile::level;
  }

  /// Each variable alone. If one of them has no slope, then all at once, and along the axes of the
  /// Hessian, as -x*y needs at a corner.
  [[nodiscard]] std::optional<Vector> probe_inward(const std::vector<std::size_t>& unsure) const {
    const bool is_formula = field_.meter.is_transparent();
    const Vector scales = field_.scales(x_);
    Vector y;
    Vector together(x_.size());
    std::vector<std::size_t> loose = free_;
    for (const std::size_t i : unsure) {
      Vector direction(x_.size());
      direction[i] = inward(i) * scales[i];
      const Profile found = probe(direction, inward_steps[is_formula ? 0 : 1], y);
      if (found == Profile::falls) return y;
      if (found == Profile::rises && !is_formula && field_.meter.precision() == eps &&
          std::abs(field_.value(y) - candidate_.at.f) > inward_steps[0] * std::abs(candidate_.at.f))
        continue;
      together[i] = direction[i];
      loose.push_back(i);
    }
    if (std::optional<Vector> lower = lower_on_a_slant(scales)) return lower;
    if (loose.size() == free_.size()) return std::nullopt;
    std::vector<Vector> directions = {together};
    if (x_.size() <= most_for_axes) add_axes(loose, scales, directions);
    for (const Vector& direction : directions) {
      if (probe(direction, inward_steps[2], y) == Profile::falls) return y;
    }
    return std::nullopt;
  }

  /// Where f is not smooth, as y/z and cbrt(y z) are not at 0, it may fall along no axis, and the
  /// Hessian says nothing.
  [[nodiscard]] std::optional<Vector> lower_on_a_slant(const Vector& scales) const {
    if (!field_.meter.is_transparent() ||
        field_.meter.enclosures()
            .over_box(box_around(x_, scaled(inward_steps[0], scales)), 0)
            .f.is_smooth())
      return std::nullopt;
    Chance chance(1);
    for (int k = 0; k < slants; ++k) {
      Vector direction = scales;
      // Each leaves about half the variables alone, since a steep one would hide the others.
      for (double& one : direction) one *= chance.between(-1, 1) < 0 ? 0 : chance.between(-1, 1);
      Vector y;
      if (probe(direction, inward_steps[1], y) == Profile::falls) return y;
    }
    return std::nullopt;
  }

  void add_axes(const std::vector<std::size_t>& loose, const Vector& scales,
                std::vector<Vector>& directions) const {
    const Matrix whole = field_.hessian({x_, candidate_.at.f, {}});
    for (const Axis& axis : principal_axes(submatrix(whole, loose))) {
      const Vector direction = with_components(Vector(x_.size()), loose, axis.direction);
      const double size = size_in(scales, direction);
      for (const double side : {-1, 1}) directions.push_back(scaled(side / size, direction));
    }
  }

  Field& field_;
  const SolveOptions& options_;
  const DescentCandidate& candidate_;
  Vector x_;
  std::vector<std::size_t> held_, free_;
};

}  // namespace

FieldReport check_on_face(Field& field, const SolveOptions& options,
                          const DescentCandidate& candidate, std::optional<Position>& kink) {
  return Face(field, options, candidate).verify(kink);
}

}  // namespace nadir
