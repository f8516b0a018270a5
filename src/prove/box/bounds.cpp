// The cheap tests of a cell: ranges, signs of slopes, centred forms, and narrowing along the tape.
#include "linear/symmetric.hpp"
#include "prove/box/search.hpp"

namespace nadir {
namespace {

/// f is level over a cell if its range is within this many widths of the enclosure of one value.
constexpr double level_widths = 8;
/// Around a smooth minimum that Krawczyk's test cannot prove, as that of (x-y)^4 + (x+y)^2, cells
/// under this size would only multiply, once they can gain so little on the ceiling.
constexpr double flat_bottom = sqrt_eps, finest_gain = 1e-15;
constexpr int descent_steps = 30, descent_halvings = 6;

}  // namespace

CellSearch::Finding CellSearch::bound_system(Cell& cell) {
  ++counts.f;
  ++counts.df;
  cell.regularity = Regularity::smooth;
  for (std::size_t k = 0; k < tapes_.size(); ++k) {
    const std::vector<std::size_t>& uses = task.equations[k].uses();
    Box own = picked(cell.box, uses);
    const auto [range, regularity] = tapes_[k].over(own, true);
    if (regularity == Regularity::undefined || !range.holds_zero()) return Finding::nothing;
    cell.regularity = worse(cell.regularity, regularity);
    const bool has_slopes = tapes_[k].slopes(std::span(gradient_).first(uses.size()));
    if (!tapes_[k].narrow(0, own)) return Finding::nothing;
    Vector spread;
    for (std::size_t j = 0; j < uses.size(); ++j) {
      cell.box[uses[j]] = own[j];
      spread.push_back(has_slopes ? farthest_from_zero(gradient_[j].outward()) * side_length(own[j])
                                  : infinity);
    }
    const double total = sum_of_sizes(spread);
    for (std::size_t j = 0; j < uses.size() && total > 0; ++j)
      spread_[uses[j]] += spread[j] / total;
  }
  return Finding::unsettled;
}

BoxTape::Value CellSearch::value_over(const Box& box, bool with_slopes) {
  ++counts.f;
  counts.df += with_slopes ? 1 : 0;
  BoxTape::Value value = tapes_[0].over(box, with_slopes);
  if (sign < 0) value.range = -value.range;
  return value;
}

CellSearch::Finding CellSearch::bound_slopes(Cell& cell) {
  cell.regularity = value_over(cell.box, true).regularity;
  if (cell.regularity == Regularity::undefined) return Finding::nothing;
  if (!tapes_[0].slopes(gradient_)) return Finding::unsettled;
  if (!std::ranges::all_of(gradient_, &FastInterval::holds_zero)) return Finding::nothing;
  is_level_ = std::ranges::all_of(gradient_, &FastInterval::is_zero);
  return Finding::unsettled;
}

/// Where f is monotone in a variable, a minimum can lie only on the domain's wall.
CellSearch::Finding CellSearch::follow_slopes(Cell& cell) {
  Finding found = Finding::unsettled;
  for (std::size_t i = 0; i < domain.size(); ++i) {
    if (sign < 0) gradient_[i] = -gradient_[i];
    if (cell.face.holds(i) || gradient_[i].holds_zero()) continue;
    const bool is_lower = gradient_[i].sign() > 0;
    const FastInterval end = is_lower ? task.lower[i] : task.upper[i];
    if (!overlap(cell.box[i], end) || (is_lower ? cell.ceded.lower : cell.ceded.upper)[i])
      return Finding::nothing;
    cell.box[i] = end;
    (is_lower ? cell.face.lower : cell.face.upper)[i] = true;
    found = Finding::changed;
  }
  return found;
}

CellSearch::Finding CellSearch::bound_value(Cell& cell) {
  const auto [range, regularity] = value_over(cell.box, true);
  cell.regularity = regularity;
  cell.floor = std::max(cell.floor, range.lo());
  if (regularity == Regularity::undefined || cell.floor > ceiling) return Finding::nothing;
  const bool has_slopes = tapes_[0].slopes(gradient_);
  if (const Finding found = has_slopes ? follow_slopes(cell) : Finding::unsettled;
      found != Finding::unsettled)
    return found;
  Box narrowed = cell.box;
  if (!tapes_[0].narrow(
          sign > 0 ? FastInterval(-infinity, ceiling) : FastInterval(-ceiling, infinity), narrowed))
    return Finding::nothing;

  // The centre that gives the highest floor (Baumann, "Optimal centered forms", 1988).
  Box centre = cell.box;
  for (std::size_t i = 0; i < domain.size(); ++i) {
    if (cell.face.holds(i)) continue;
    const FastInterval side = cell.box[i] = narrowed[i];
    const double share = has_slopes ? -gradient_[i].lo() / side_length(gradient_[i]) : 0.5;
    centre[i] = std::clamp(part_way(side.lo(), side.hi(), std::isfinite(share) ? share : 0.5),
                           side.lo(), side.hi());
    spread_[i] = has_slopes ? side_length(gradient_[i]) * side_length(side) : 0;
  }
  const double before = ceiling;
  const FastInterval at_centre = offer(centre, cell.face);
  FastInterval centred = has_slopes ? at_centre : FastInterval::whole();
  for (std::size_t i = 0; i < domain.size() && has_slopes; ++i) {
    if (!cell.face.holds(i)) centred = centred + gradient_[i] * (cell.box[i] - centre[i]);
  }
  cell.floor = std::max(cell.floor, centred.lo());
  is_level_ = at_centre.is_bounded() && std::min(range.hi(), centred.hi()) - cell.floor <=
                                            level_widths * side_length(at_centre);
  if (at_centre.hi() + level_widths * side_length(at_centre) < before && !is_level_)
    descend_from(middles(centre));
  is_level_ = is_level_ || (regularity == Regularity::smooth && cell.size < flat_bottom &&
                            std::isfinite(cell.floor) &&
                            ceiling - cell.floor <= finest_gain * std::max(1.0, std::abs(ceiling)));
  return cell.floor > ceiling ? Finding::nothing : Finding::unsettled;
}

FastInterval CellSearch::offer(const Box& point, const BoxFace& face) {
  const auto [range, regularity] = value_over(point, false);
  if (regularity > Regularity::broken) return FastInterval::whole();
  if (range.hi() < ceiling && is_inside(point, face)) {
    ceiling = range.hi();
    ceiling_x = middles(point);
  }
  return range;
}

/// A low ceiling early on rules out most cells, so each new best point is followed downhill.
void CellSearch::descend_from(Vector x) {
  const std::size_t n = x.size();
  std::vector<Range> sides;
  for (std::size_t i = 0; i < n; ++i)
    sides.push_back(spanning(task.lower[i].hi(), task.upper[i].lo()));
  const Bounds bounds(sides);
  Vector slopes(n);
  Matrix hessian(n, n);
  for (int steps = 0; steps < descent_steps; ++steps) {
    const double f = sign * task.f->gradient(x, slopes);
    task.f->hessian(x, hessian.entries);
    counts += {1, 1, 1, 0};
    std::vector<std::size_t> free = first_places(n);
    std::erase_if(free, [&](std::size_t i) { return bounds.hold(x, i, -sign * slopes[i]); });
    if (free.empty()) break;
    Vector step(free.size());
    for (const Axis& axis : principal_axes(submatrix(hessian, free)))
      step = moved(step,
                   -sign * dot(picked(slopes, free), axis.direction) /
                       std::max(std::abs(axis.curvature), sqrt_eps),
                   axis.direction);
    const Vector direction = with_components(Vector(n), free, step);
    int halvings = all_finite(direction) ? 0 : descent_halvings;
    const auto trial = [&] { return bounds.project(x, std::pow(0.25, halvings), direction); };
    for (; halvings < descent_halvings && !(sign * task.f->value(trial()) < f); ++counts.f)
      ++halvings;
    if (halvings == descent_halvings) break;
    x = trial();
  }
  offer({x.begin(), x.end()}, {});
}

}  // namespace nadir
