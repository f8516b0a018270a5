#include "prove/box/search.hpp"

#include "linear/symmetric.hpp"
#include "prove/summary.hpp"
#include "verify/newton.hpp"
#include "verify/surroundings.hpp"

namespace nadir {
namespace {

/// A curve of solutions leaves unsettled cells without end.
constexpr std::size_t most_unsettled = 4000;
/// No side is divided below this share of its scale. A value can pin a minimum to nearly all
/// digits, while rounding blurs a multiple zero long before.
constexpr double finest_for_values = 1e-14, finest_for_zeros = 1e-10;
/// For an optimum, Krawczyk's operator is first tried on cells of this size. A larger one touches
/// many faces of the domain, each of which would become a cell.
constexpr double first_try_for_values = 1.0 / 32;
/// It takes a Jacobian, so after a try it waits until the cell has shrunk to this share.
constexpr double retry_for_values = 0.4, retry_for_zeros = 0.8;
/// Off the middle, so that a round solution seldom lies on a wall.
constexpr double cut_share = 0.4921875;

/// f is level over a cell if its range is within this many widths of the enclosure of one value.
constexpr double level_widths = 8;
/// Around a smooth minimum that Krawczyk's test cannot prove, as that of (x-y)^4 + (x+y)^2, cells
/// under this size would only multiply, once they can gain so little on the ceiling.
constexpr double flat_bottom = sqrt_eps, finest_gain = 1e-15;
/// A search that is cut short may add this share to its work, in seeking zeros.
constexpr double share_for_last_look = 0.25;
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
    : task(box_task),
      cover(task),
      propagation(cover.requirements),
      relaxation(cover.requirements),
      shaving(cover.requirements),
      effort(task, cover.requirements, narrowers()),
      observer_(observer) {}

/// Narrowers run a tape backwards, and the gradient has no tape.
std::vector<Narrower*> BoxSearch::narrowers() {
  if (task.claim == Claim::stationary_points) return {};
  return {&propagation, &relaxation, &shaving};
}

std::optional<Verdict> BoxSearch::spent_budget() const {
  if (cover.unsettled().size() >= most_unsettled)
    return Verdict{Status::incomplete,
                   "the solutions seem to fill a curve or a region, or the formula breaks along "
                   "one; narrow <--in>"};
  return effort.exhausted(cover.counts);
}

ProofRow BoxSearch::progress() const {
  ProofRow row{effort.cells, std::ssize(queue), std::ssize(cover.zeros()), 0, {}};
  if (cover.is_for_optimum && !queue.empty()) {
    double floor =
        std::min(cover.zeros().empty() ? infinity : cover.ceiling(), queue.front().cell->floor);
    for (const BoxCover::Region& cell : cover.unsettled()) floor = std::min(floor, cell.floor);
    row.bound = spanning(cover.sign * floor, cover.sign * cover.ceiling());
  }
  for (const Work& work : queue) row.open_width += volume_share({&work.cell->box, 1}, cover.domain);
  return row;
}

void BoxSearch::run() {
  push({cover.whole(), cover.is_for_optimum ? first_try_for_values : 1});
  while (!queue.empty() && !cut_short) {
    effort.report(observer_, [this] { return progress(); });
    if (queue.front().cell->floor > cover.ceiling() || (cut_short = spent_budget())) break;
    std::ranges::pop_heap(queue, cover.is_for_optimum ? goes_later : is_smaller);
    Work work = std::move(queue.back());
    queue.pop_back();
    ++effort.cells;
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
  if (cut_short && cut_short->status() == Status::incomplete && has_square_equations())
    seek_zeros_in_what_is_left();
}

/// So that a list that is not complete still has what Newton's method can find. If that comes to
/// rest at many places, none of them a zero that stands alone, they are evidence of a curve.
void BoxSearch::seek_zeros_in_what_is_left() try {
  constexpr std::size_t most_starts = 400, points_of_a_curve = 16;
  constexpr double same_point = 1e-3;
  const Deadline::Stoppable stoppable;
  const std::size_t stride = queue.size() / most_starts + 1;
  const double work_limit = effort.work() * (1 + share_for_last_look);
  std::vector<Box> places;
  for (std::size_t k = 0; k < queue.size() && effort.work() <= work_limit; k += stride) {
    Deadline::check();
    const BoxCover::Region& cell = *queue[k].cell;
    const std::optional<Vector> x = cell.floor > cover.ceiling() ? std::nullopt : seek_zero(cell);
    const auto is_there = [&](const Box& place) { return box_holds(place, as_box(*x)); };
    if (!x || !is_there(cover.domain) || std::ranges::any_of(places, is_there) ||
        (cover.is_for_optimum &&
         !(cover.sign * task.f->value(*x) <=
           cover.ceiling() + sqrt_eps * std::max(1.0, std::abs(cover.ceiling())))))
      continue;
    Vector radii;
    for (const FastInterval side : cover.domain) radii.push_back(same_point * side_length(side));
    places.push_back(box_around(*x, radii));
  }
  if (places.size() >= points_of_a_curve && !Deadline::has_passed())
    cut_short = {Status::incomplete,
                 "the solutions seem to fill a curve or a region; narrow <--in>"};
} catch (const Stop&) {  // those that were found stand
}

bool BoxSearch::has_square_equations() const {
  return task.f != nullptr || task.relations.size() == cover.domain.size();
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
  relaxation.best_point = cover.ceiling_x();
  if (effort.narrow(work.cell->box,
                    [&](Narrower& one) { return cover.narrow_by(one, work.cell); }) ||
      cover.holds_only_known_zeros(work.cell))
    return;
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
  if (!bounds.touch(x)) seek_zero({as_box(x)});
}

bool BoxSearch::settle(Work& work, bool is_last) {
  const bool is_corner = cover.free_on(work.cell->face).empty();
  if (is_corner || !has_square_equations()) return false;
  charge_for_jacobians(1);
  const BoxCover::Outcome outcome = cover.narrow(work.cell);
  if (outcome == BoxCover::Outcome::settled || cover.holds_only_known_zeros(work.cell)) return true;
  work.retry_size = work.size * (cover.is_for_optimum ? retry_for_values : retry_for_zeros);
  if (outcome == BoxCover::Outcome::unsettled && !is_last) return false;
  seek_zero(*work.cell);
  return cover.holds_only_known_zeros(work.cell);
}

std::optional<Vector> BoxSearch::seek_zero(const BoxCover::Region& cell) {
  const std::vector<std::size_t> free = cover.free_on(cell.face);
  const std::unique_ptr<Equations> equations = cover.equations_on(cell);
  // A zero outside the domain is of use too, since its region may reach inside.
  Leash leash{{}, {}, newton_steps};
  for (const FastInterval side : picked(cover.domain, free))
    leash.reach.push_back(2 * side_length(side) + sqrt_eps * std::abs(side.nearest()) +
                          smallest_normal);
  const Refinement rough =
      refine(*equations, middles(picked(cell.box, free)), leash, Values::estimated);
  charge_for_jacobians(2);
  const Box found = with_components(cell.box, free, as_box(rough.z));
  if (!rough.has_converged || cover.accounts_for(cell.face, found)) return std::nullopt;
  if (!EnclosedZero::near(*equations, rough.z, Arithmetic::doubles)) return middles(found);
  leash.most_steps = precise_steps;
  cover.add_zero(cell, refine(*equations, rough.z, leash).z);
  return std::nullopt;
}

/// Each takes a pass of the formulas for each variable.
void BoxSearch::charge_for_jacobians(double count) {
  for (const Requirements::Requirement& one : cover.requirements.all)
    effort.other_work += count * one.tape.cost() * static_cast<double>(one.uses.size());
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
