// Around each zero lies a region that has no other (Schichl and Neumaier, "Exclusion regions for
// systems of equations", 2004). It takes in the boxes on every side of the zero, so one that lies
// on the wall between two boxes is still listed once.
#include "prove/box/zeros.hpp"

#include "linear/symmetric.hpp"
#include "verify/system.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

constexpr int newton_steps = 16, precise_steps = 3;
/// After a step this small beside x, those in high precision give all digits.
constexpr double final_step = 1e-10;
/// Each try at a region is this many times smaller than the last.
constexpr double region_ratio = 3;

Box with_sides(Box box, std::span<const std::size_t> places, const Box& sides) {
  for (std::size_t i = 0; i < places.size(); ++i) box[places[i]] = sides[i];
  return box;
}

Box as_points(const Vector& x) { return {x.begin(), x.end()}; }

/// The Hessian has been shown not to be singular, so its middle has its inertia.
PointKind kind_from(const Matrix& hessian) {
  const std::vector<Axis> axes = principal_axes(hessian);
  if (axes.empty()) return PointKind::undetermined;
  return axes.front().curvature > 0  ? PointKind::minimum
         : axes.back().curvature < 0 ? PointKind::maximum
                                     : PointKind::saddle;
}

}  // namespace

bool box_holds(const Box& outer, const Box& inner) {
  return std::ranges::equal(outer, inner,
                            [](FastInterval a, FastInterval b) { return a.holds(b); });
}

bool boxes_overlap(const Box& a, const Box& b) {
  return std::ranges::equal(a, b, [](FastInterval p, FastInterval q) { return overlap(p, q); });
}

BoxZeros::BoxZeros(const BoxTask& task, std::int64_t& checks)
    : task_(task), checks_(checks), n_(task.lower.size()) {}

bool BoxZeros::account_for(const BoxFace& face, const Box& box) const {
  return std::ranges::any_of(found, [&](const FoundZero& zero) {
    return box_holds(zero.region, box) && zero.face == face;
  });
}

std::vector<std::size_t> BoxZeros::free_on(const BoxFace& face) const {
  std::vector<std::size_t> free = first_places(n_);
  std::erase_if(free, [&](std::size_t i) { return face.holds(i); });
  return free;
}

template <AnyInterval I>
Box BoxZeros::values(const Box& point, std::span<const std::size_t> free) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  std::vector<I> x;
  for (const FastInterval side : point) x.emplace_back(side.lo(), side.hi());
  Box all;
  if (task_.f != nullptr) {
    for (const I& slope : Enclosures(*task_.f->enclosers(), 1, checks_).over_box(x, 1).gradient)
      all.push_back(as_fast(slope));
    return all.empty() ? Box(free.size(), FastInterval::whole()) : picked(all, free);
  }
  for (const Relation& equation : task_.equations) {
    const EnclosureOf<I> value = equation.over(x, 0, checks_).f;
    all.push_back(value.is_defined() ? as_fast(value.value()) : FastInterval::whole());
  }
  return all;
}

Box BoxZeros::jacobian(const Box& box, std::span<const std::size_t> free) {
  if (task_.f == nullptr) return jacobian_over<FastInterval>(task_.equations, box, checks_);
  const Box whole = Enclosures(*task_.f->enclosers(), 1, checks_).over_box(box, 2).hessian;
  Box part;
  for (std::size_t at = 0; at < free.size() * free.size() && !whole.empty(); ++at)
    part.push_back(whole[free[at / free.size()] * n_ + free[at % free.size()]]);
  return part;
}

std::pair<Vector, Matrix> BoxZeros::in_doubles(const Vector& x,
                                               std::span<const std::size_t> free) const {
  Vector values(n_);
  if (task_.f != nullptr) {
    Matrix hessian(n_, n_);
    task_.f->gradient(x, values);
    task_.f->hessian(x, hessian.entries);
    return {picked(values, free), submatrix(hessian, free)};
  }
  std::vector<Vector> rows;
  for (const Relation& equation : task_.equations) {
    values[rows.size()] = equation.value(x);
    rows.push_back(equation.gradient(x));
  }
  return {values, Matrix::of_rows(rows, n_)};
}

BoxZeros::Result BoxZeros::narrow(const BoxFace& face, Box& box) {
  const std::vector<std::size_t> free = free_on(face);
  const Box slopes = jacobian(box, free);
  if (slopes.empty()) return Result::failed;
  const std::size_t m = free.size();
  for (std::size_t k = 0; k < m && task_.claim == Claim::optimum; ++k) {
    if (slopes[k * m + k].sign() == -orientation(task_.goal)) return Result::empty;
  }
  const Vector middle = middles(picked(box, free));
  const Box at_middle = values<FastInterval>(with_sides(box, free, as_points(middle)), free);
  Box reach;
  Vector radii;
  for (std::size_t k = 0; k < m; ++k) {
    reach.push_back(box[free[k]] - middle[k]);
    radii.push_back(farthest_from_zero(reach[k].outward()));
  }
  for (std::size_t i = 0; i < m; ++i) {
    FastInterval centred = at_middle[i];
    for (std::size_t k = 0; k < m; ++k) centred = centred + slopes[k * m + i] * reach[k];
    if (!centred.holds_zero()) return Result::empty;
  }
  const Krawczyk test(slopes, m);
  if (!test.exists()) return Result::failed;
  const Box offsets = test.offsets(at_middle, radii);
  bool is_contraction = true;
  for (std::size_t k = 0; k < m; ++k) {
    const FastInterval image = offsets[k] + middle[k];
    if (!overlap(image, box[free[k]])) return Result::empty;
    box[free[k]] = intersection(image, box[free[k]]);
    is_contraction = is_contraction && side_length(offsets[k]) <= 2 * largest_component(radii);
  }
  return is_contraction ? Result::narrowed : Result::failed;
}

Box BoxZeros::lonely_region(const Box& zero, std::span<const std::size_t> free) {
  Vector radii;
  for (const std::size_t i : free) radii.push_back((task_.upper[i].hi() - task_.lower[i].lo()) / 8);
  const Vector middle = middles(picked(zero, free));
  for (;; radii = scaled(1 / region_ratio, radii)) {
    Box region = with_sides(zero, free, box_around(middle, radii));
    if (!box_holds(region, zero) || !(size_in(middle, radii) > eps) ||
        largest_component(radii) < smallest_normal)
      return zero;
    const Box slopes = jacobian(region, free);
    if (!slopes.empty() && Krawczyk(slopes, free.size()).is_contraction()) return region;
  }
}

const FoundZero* BoxZeros::add_from(const BoxFace& face, const Box& box) {
  const std::vector<std::size_t> free = free_on(face);
  Vector x = middles(box);
  const auto point = [&] { return with_sides(box, free, as_points(picked(x, free))); };
  const auto move = [&](const Vector& step) {
    const Vector before = x;
    for (std::size_t k = 0; k < free.size(); ++k) {
      double& own = x[free[k]];
      own -= step[k];
      // A variable that converges on 0 never gets there.
      if (std::abs(own) <= sqrt_eps * std::abs(step[k])) own = 0;
    }
    return x != before && all_finite(x);
  };
  Matrix slopes;
  Matrix inverted;
  for (int steps = 0;; ++steps) {
    if (steps == newton_steps) return nullptr;
    Vector residuals;
    std::tie(residuals, slopes) = in_doubles(x, free);
    inverted = inverse(slopes);
    const Vector step = inverted * residuals;
    if (!move(step) || largest_component(step) <= final_step * largest_component(x)) break;
  }
  if (!all_finite(x) || account_for(face, point())) return nullptr;
  const auto enclosed = [&](const Box& residuals) {
    return enclose_zero(
        picked(x, free), residuals,
        [&](const Box& sides) { return jacobian(with_sides(box, free, sides), free); }, 0);
  };
  Box residuals = values<FastInterval>(point(), free);
  std::optional<ZeroBox> zero = enclosed(residuals);
  if (!zero) return nullptr;
  const PointKind kind = task_.f != nullptr ? kind_from(slopes) : PointKind::not_stationary;
  for (int steps = 0;
       steps < precise_steps && (task_.f == nullptr || !task_.f->enclosers()->is_costly());
       ++steps) {
    residuals = values<Interval>(point(), free);
    const Vector before = x;
    if (steps + 1 < precise_steps && move(inverted * middles(residuals))) continue;
    x = before;
    if (std::optional<ZeroBox> sharp = enclosed(residuals)) zero = sharp;
    break;
  }
  const Box enclosure = with_sides(box, free, zero->box);
  for (const FoundZero& known : found) {
    if (known.face == face && box_holds(known.region, enclosure)) return nullptr;
  }
  found.push_back({face, x, enclosure, lonely_region(enclosure, free), kind});
  return &found.back();
}

}  // namespace nadir
