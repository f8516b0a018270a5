#include "prove/box/search.hpp"

#include "linear/symmetric.hpp"
#include "prove/summary.hpp"
#include "verify/newton.hpp"
#include "verify/surroundings.hpp"

namespace nadir {
namespace {

/// The default budget, in operations on intervals: a few seconds' worth.
constexpr double default_work = 4e7;
/// What a cell costs beside its formulas, in the same unit.
constexpr double cell_overhead = 60;
/// A curve of solutions leaves unsettled cells without end.
constexpr std::size_t most_unsettled = 4000;
/// No side is divided below this share of its scale. A value can pin a minimum to nearly all
/// digits, while rounding blurs a multiple zero long before.
constexpr double finest_for_values = 1e-14, finest_for_zeros = 1e-10;
/// Krawczyk's operator is costly, and is first tried on cells of this size. For an optimum the
/// cheaper tests on values dispose of most larger ones.
constexpr double first_try_for_values = 1.0 / 32;
/// Off the middle, so that a round solution seldom lies on a wall.
constexpr double cut_share = 0.4921875;

/// f is level over a cell if its range is within this many widths of the enclosure of one value.
constexpr double level_widths = 8;
/// Around a smooth minimum that Krawczyk's test cannot prove, as that of (x-y)^4 + (x+y)^2, cells
/// under this size would only multiply, once they can gain so little on the ceiling.
constexpr double flat_bottom = sqrt_eps, finest_gain = 1e-15;
constexpr int descent_steps = 30, descent_halvings = 6;

/// Newton's method takes at most so many steps in doubles, and then in high precision.
constexpr int newton_steps = 16, precise_steps = 2;

bool goes_later(const BoxSearch::Work& a, const BoxSearch::Work& b) {
  return a.cell->floor != b.cell->floor ? a.cell->floor > b.cell->floor : a.size > b.size;
}

/// Zeros are sought from the largest cell down, so that a curve of them holds up no other.
bool is_smaller(const BoxSearch::Work& a, const BoxSearch::Work& b) { return a.size < b.size; }

}  // namespace

BoxSearch::BoxSearch(const BoxTask& box_task, Observer* observer)
    : task(box_task), cover(task), observer_(observer) {
  double cost = cell_overhead;
  const auto add = [&](Function& formula) {
    const FastEncloser& fast = formula.enclosers()->fast;
    cost += static_cast<double>(fast.tape().varying.size()) + fast.cost();
  };
  if (task.f != nullptr) add(*task.f);
  for (const Relation& equation : task.equations) add(*equation.formula());
  const bool has_own_limit = task.budget.seconds || task.budget.evaluations;
  most_cells_ = task.budget.iterations.value_or(
      has_own_limit ? limits::boxes : std::llround(std::max(default_work / cost, 16.0)));
}

std::optional<Verdict> BoxSearch::spent_budget() const {
  if (Deadline::has_passed()) return out_of_time();
  if (cover.unsettled().size() >= most_unsettled)
    return Verdict{Status::incomplete,
                   "the solutions seem to fill a curve or a region, or the formula breaks along "
                   "one; narrow <--in>"};
  if (cells < most_cells_ && cover.counts.f < task.budget.evaluations.value_or(cover.counts.f + 1))
    return std::nullopt;
  return Verdict{Status::incomplete,
                 "stopped after {0} boxes, and the solutions may fill a curve; narrow <--in> or "
                 "raise <--max-iter>",
                 {static_cast<double>(cells)}};
}

ProofRow BoxSearch::progress() const {
  ProofRow row{cells, std::ssize(queue), std::ssize(cover.zeros()), 0, {}};
  if (cover.is_for_optimum && !queue.empty()) {
    double floor =
        std::min(cover.zeros().empty() ? infinity : cover.ceiling(), queue.front().cell->floor);
    for (const BoxCover::Region& cell : cover.unsettled()) floor = std::min(floor, cell.floor);
    row.bound = spanning(cover.sign * floor, cover.sign * cover.ceiling());
  }
  for (const Work& work : queue) {
    double share = 1;
    for (std::size_t i = 0; i < cover.domain.size(); ++i)
      share *= cover.domain[i].is_point()
                   ? 1
                   : side_length(work.cell->box[i]) / side_length(cover.domain[i]);
    row.open_width += share;
  }
  return row;
}

void BoxSearch::run() {
  constexpr std::int64_t progress_interval = 16384;
  push({cover.whole(), cover.is_for_optimum ? first_try_for_values : 1});
  for (std::int64_t next_row = 0; !queue.empty() && !cut_short;) {
    if (observer_ != nullptr && cells >= next_row) {
      observer_->on(progress());
      next_row = std::max<std::int64_t>(4 * next_row, 1);
    }
    if (observer_ != nullptr && cells % progress_interval == 0) observer_->on_progress(progress());
    if (queue.front().cell->floor > cover.ceiling() || (cut_short = spent_budget())) break;
    std::ranges::pop_heap(queue, cover.is_for_optimum ? goes_later : is_smaller);
    Work work = std::move(queue.back());
    queue.pop_back();
    ++cells;
    const double retry_size = work.retry_size;
    try {
      const Deadline::Stoppable stoppable;
      examine(work);
    } catch (const Stop&) {
      push(std::move(work));
    }
    for (BoxCover::Cell& wall : cover.walls) push({std::move(wall), retry_size});
    cover.walls.clear();
  }
}

void BoxSearch::measure(Work& work) const {
  work.size = 0;
  for (std::size_t i = 0; i < cover.domain.size(); ++i) {
    if (is_divisible(work.cell->box[i], i))
      work.size =
          std::max(work.size, side_length(work.cell->box[i]) / side_length(cover.domain[i]));
  }
}

void BoxSearch::push(Work work) {
  measure(work);
  queue.push_back(std::move(work));
  std::ranges::push_heap(queue, cover.is_for_optimum ? goes_later : is_smaller);
}

void BoxSearch::examine(Work& work) {
  if (cover.holds_only_known_zeros(work.cell)) return;
  const double ceiling_before = cover.ceiling();
  const BoxCover::Outcome outcome = cover.examine(work.cell);
  if (outcome == BoxCover::Outcome::settled) return;
  if (outcome == BoxCover::Outcome::narrowed) return push(std::move(work));
  bool is_last = is_level(work, ceiling_before);
  if (cover.is_above_ceiling(work.cell)) return;
  measure(work);
  is_last = is_last || work.size == 0;
  if ((is_last || work.size <= work.retry_size) && work.cell->regularity == Regularity::smooth &&
      settle(work, is_last))
    return;
  is_last ? set_aside(work.cell) : divide(std::move(work));
}

/// True if dividing the cell could tell no more. A new best point in it is followed downhill first.
bool BoxSearch::is_level(const Work& work, double ceiling_before) {
  const BoxCover::Look& look = cover.look();
  if (!cover.is_for_optimum) return look.is_constant;
  const double rounding = level_widths * side_length(look.at_centre);
  if (look.at_centre.is_bounded() && side_length(look.range) <= rounding) return true;
  if (look.at_centre.hi() + rounding < ceiling_before) descend_from(middles(look.centre));
  const double floor = work.cell->floor;
  return work.cell->regularity == Regularity::smooth && work.size < flat_bottom &&
         std::isfinite(floor) &&
         cover.ceiling() - floor <= finest_gain * std::max(1.0, std::abs(cover.ceiling()));
}

/// A low ceiling early on rules out most cells, so each new best point is followed downhill.
void BoxSearch::descend_from(Vector x) {
  const std::size_t n = x.size();
  const double sign = cover.sign;
  std::vector<Range> sides;
  for (std::size_t i = 0; i < n; ++i)
    sides.push_back(spanning(task.lower[i].hi(), task.upper[i].lo()));
  const Bounds bounds(sides);
  Vector slopes(n);
  Matrix hessian(n, n);
  for (int steps = 0; steps < descent_steps; ++steps) {
    const double f = sign * task.f->gradient(x, slopes);
    task.f->hessian(x, hessian.entries);
    cover.counts += {1, 1, 1, 0};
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
    for (; halvings < descent_halvings && !(sign * task.f->value(trial()) < f); ++cover.counts.f)
      ++halvings;
    if (halvings == descent_halvings) break;
    x = trial();
  }
  cover.offer(x);
}

bool BoxSearch::settle(Work& work, bool is_last) {
  const bool is_corner = cover.free_on(work.cell->face).empty();
  if (is_corner || (task.f == nullptr && task.equations.size() != cover.domain.size()))
    return false;
  const BoxCover::Outcome outcome = cover.narrow(work.cell);
  if (outcome == BoxCover::Outcome::settled || cover.holds_only_known_zeros(work.cell)) return true;
  work.retry_size = work.size * (cover.is_for_optimum ? 0.4 : 0.8);
  if (outcome == BoxCover::Outcome::unsettled && !is_last) return false;
  seek_zero(*work.cell);
  return cover.holds_only_known_zeros(work.cell);
}

void BoxSearch::seek_zero(const BoxCover::Region& cell) {
  const std::vector<std::size_t> free = cover.free_on(cell.face);
  const std::unique_ptr<Equations> equations = cover.equations_on(cell);
  // A zero outside the domain is of use too, since its region may reach inside.
  Leash leash{{}, {}, newton_steps};
  for (const FastInterval side : picked(cover.domain, free))
    leash.reach.push_back(2 * side_length(side) + sqrt_eps * std::abs(side.nearest()) +
                          smallest_normal);
  const Refinement rough =
      refine(*equations, middles(picked(cell.box, free)), leash, Values::estimated);
  if (!rough.has_converged ||
      cover.accounts_for(cell.face, with_components(cell.box, free, as_box(rough.z))) ||
      !EnclosedZero::near(*equations, rough.z, Arithmetic::doubles))
    return;
  leash.most_steps = precise_steps;
  cover.add_zero(cell, refine(*equations, rough.z, leash).z);
}

bool BoxSearch::is_divisible(FastInterval side, std::size_t i) const {
  const double scale =
      std::max(farthest_from_zero(side.outward()), std::min(1.0, side_length(cover.domain[i])));
  return side_length(side) > (cover.is_for_optimum ? finest_for_values : finest_for_zeros) * scale;
}

void BoxSearch::divide(Work work) {
  // A side that is left far longer than the others would spoil every bound that slopes cannot give.
  constexpr double least_weight = 1e-3;
  const Vector& spread = cover.look().spread;
  const Box& box = work.cell->box;
  const double widest = largest_component(spread);
  std::optional<std::size_t> chosen;
  double most = 0;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (work.cell->face.holds(i) || !is_divisible(box[i], i)) continue;
    const double share =
        side_length(box[i]) / side_length(cover.domain[i]) / std::max(work.size, smallest_normal);
    const double weight = std::isnormal(widest) ? spread[i] / widest + least_weight * share : share;
    if (!(weight > most)) continue;
    most = weight;
    chosen = i;
  }
  if (chosen) {
    const double cut = part_way(box[*chosen].lo(), box[*chosen].hi(), cut_share);
    push({cover.cut_off_lower(work.cell, *chosen, cut), work.retry_size});
  }
  push(std::move(work));
}

void BoxSearch::set_aside(BoxCover::Cell& cell) {
  cover.set_aside(cell);
  // The test of a pole is slow, so it is made ever more seldom.
  if (!cover.is_for_optimum || cell->floor > -largest ||
      !std::has_single_bit(cover.unsettled().size()))
    return;
  const Box& domain = cover.domain;
  const double sign = cover.sign;
  const Vector x = middles(cell->box);
  const Enclosures f(*task.f->enclosers(), sign, cover.counts.checks);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double room = std::min(x[i] - domain[i].lo(), domain[i].hi() - x[i]);
    const double reach = std::max(std::abs(x[i]), 1.0) * sqrt_eps;
    const Vector direction = with_components(Vector(x.size()), std::array{i}, std::array{1.0});
    // Beside a wall, f might fall only on the far side of the pole.
    const Vector inner = moved(x, x[i] < domain[i].nearest() ? reach : -reach, direction);
    const bool is_clear = room > reach || sign * task.f->value(x) < sign * task.f->value(inner);
    if (!is_clear || !dives_along(f, x, direction, Vector(x.size(), reach))) continue;
    cut_short = {Status::unbounded,
                 "f {falls} without bound at a pole near this point; keep <--in> away from it"};
    pole = x;
    return;
  }
}

}  // namespace nadir
