// The order of the search, and what becomes of a cell that no bound rules out.
#include "prove/box/search.hpp"

#include "verify/site.hpp"

namespace nadir {
namespace {

/// The default budget, in operations on intervals: a few seconds' worth.
constexpr double default_work = 4e7;
/// What a cell costs beside its formulas, in the same unit.
constexpr double cell_overhead = 60;
/// A curve of solutions leaves crumbs without end.
constexpr std::size_t most_crumbs = 4000;
/// No side is divided below this share of its scale. A value can pin a minimum to nearly all
/// digits, while rounding blurs a multiple zero long before.
constexpr double finest_for_values = 1e-14, finest_for_zeros = 1e-10;
/// Krawczyk's operator is costly, and is first tried on cells of this size. For an optimum the
/// cheaper tests on values dispose of most larger ones.
constexpr double first_try_for_values = 1.0 / 32;
/// Off the middle, so that a round solution seldom lies on a wall.
constexpr double cut_share = 0.4921875;

bool goes_later(const CellSearch::Cell& a, const CellSearch::Cell& b) {
  return a.floor != b.floor ? a.floor > b.floor : a.size > b.size;
}

/// Zeros are sought from the largest cell down, so that a curve of them holds up no other.
bool is_smaller(const CellSearch::Cell& a, const CellSearch::Cell& b) { return a.size < b.size; }

}  // namespace

CellSearch::CellSearch(const BoxTask& box_task, Observer* observer)
    : task(box_task),
      sign(orientation(task.goal)),
      zeros(task, counts.checks),
      observer_(observer),
      deadline_(task.budget.seconds),
      gradient_(task.lower.size()),
      spread_(task.lower.size()) {
  for (std::size_t i = 0; i < task.lower.size(); ++i)
    domain.push_back(hull(task.lower[i], task.upper[i]));
  double cost = cell_overhead;
  const auto add = [&](Function& formula) {
    FastEncloser& fast = formula.enclosers()->fast;
    tapes_.emplace_back(fast);
    cost += static_cast<double>(fast.tape().varying.size()) + fast.cost();
  };
  if (task.f != nullptr) add(*task.f);
  for (const Relation& equation : task.equations) add(*equation.formula());
  const bool has_own_limit = task.budget.seconds || task.budget.evaluations;
  most_cells_ = task.budget.iterations.value_or(
      has_own_limit ? limits::boxes : std::llround(std::max(default_work / cost, 16.0)));
}

bool CellSearch::is_inside(const Box& box, const BoxFace& face) const {
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!face.holds(i) && !(task.lower[i] <= box[i] && box[i] <= task.upper[i])) return false;
  }
  return true;
}

std::optional<Verdict> CellSearch::spent_budget() const {
  if (interrupt_requested) return interrupted_verdict;
  if (deadline_.passed())
    return Verdict{Status::incomplete, "the time ran out; raise --timeout or narrow --in"};
  if (crumbs.size() >= most_crumbs)
    return Verdict{Status::incomplete,
                   "the solutions seem to fill a curve or a region, or the formula breaks along "
                   "one; narrow --in"};
  if (cells < most_cells_ && counts.f < task.budget.evaluations.value_or(counts.f + 1))
    return std::nullopt;
  return Verdict{Status::incomplete,
                 "stopped after {0} boxes, and the solutions may fill a curve; narrow --in or "
                 "raise --max-iter",
                 {static_cast<double>(cells)}};
}

ProofRow CellSearch::progress() const {
  ProofRow row{cells, std::ssize(queue), std::ssize(zeros.found), 0, {}};
  if (is_for_optimum()) {
    double floor = queue.empty() || !zeros.found.empty() ? ceiling : infinity;
    if (!queue.empty()) floor = std::min(floor, queue.front().floor);
    for (const Cell& crumb : crumbs) floor = std::min(floor, crumb.floor);
    if (!queue.empty()) row.bound = spanning(sign * floor, sign * ceiling);
  }
  for (const Cell& cell : queue) {
    double share = 1;
    for (std::size_t i = 0; i < domain.size(); ++i)
      share *= domain[i].is_point() ? 1 : side_length(cell.box[i]) / side_length(domain[i]);
    row.open_width += share;
  }
  return row;
}

void CellSearch::run() {
  constexpr std::int64_t progress_interval = 16384;
  push({.box = domain, .retry_size = is_for_optimum() ? first_try_for_values : 1});
  for (std::int64_t next_row = 0; !queue.empty() && !cut_short;) {
    if (observer_ != nullptr && cells >= next_row) {
      observer_->on(progress());
      next_row = std::max<std::int64_t>(4 * next_row, 1);
    }
    if (observer_ != nullptr && cells % progress_interval == 0) observer_->on_progress(progress());
    if ((cut_short = spent_budget())) break;
    std::ranges::pop_heap(queue, is_for_optimum() ? goes_later : is_smaller);
    Cell cell = std::move(queue.back());
    queue.pop_back();
    if (cell.floor > ceiling) return queue.clear();
    ++cells;
    examine(std::move(cell));
  }
}

void CellSearch::measure(Cell& cell) const {
  cell.size = 0;
  for (std::size_t i = 0; i < domain.size(); ++i) {
    if (is_divisible(cell.box[i], i))
      cell.size = std::max(cell.size, side_length(cell.box[i]) / side_length(domain[i]));
  }
}

void CellSearch::push(Cell cell) {
  measure(cell);
  queue.push_back(std::move(cell));
  std::ranges::push_heap(queue, is_for_optimum() ? goes_later : is_smaller);
}

void CellSearch::examine(Cell cell) {
  if (zeros.account_for(cell.face, cell.box) && is_for_optimum()) cede_faces(cell);
  if (zeros.account_for(cell.face, cell.box)) return;
  std::ranges::fill(spread_, 0);
  is_level_ = false;
  const Finding found = task.f == nullptr  ? bound_system(cell)
                        : is_for_optimum() ? bound_value(cell)
                                           : bound_slopes(cell);
  if (found == Finding::nothing) return;
  if (found == Finding::changed) return push(std::move(cell));
  measure(cell);
  const bool is_last = is_level_ || cell.size == 0;
  if ((is_last || cell.size <= cell.retry_size) && cell.regularity == Regularity::smooth &&
      settle(cell))
    return;
  is_last ? leave_crumb(std::move(cell)) : divide(std::move(cell));
}

void CellSearch::cede_faces(Cell& cell) {
  for (std::size_t i = 0; i < domain.size(); ++i) {
    for (const bool is_lower : {true, false}) {
      const FastInterval end = is_lower ? task.lower[i] : task.upper[i];
      VariableSet& ceded = is_lower ? cell.ceded.lower : cell.ceded.upper;
      if (cell.face.holds(i) || ceded[i] || !overlap(cell.box[i], end)) continue;
      Cell wall = cell;
      wall.box[i] = end;
      (is_lower ? wall.face.lower : wall.face.upper)[i] = true;
      push(std::move(wall));
      ceded[i] = true;
    }
  }
}

bool CellSearch::settle(Cell& cell) {
  const bool is_corner = (cell.face.lower | cell.face.upper).count() == domain.size();
  if (is_corner || (task.f == nullptr && task.equations.size() != domain.size())) return false;
  if (is_for_optimum()) cede_faces(cell);
  const BoxZeros::Result result = zeros.narrow(cell.face, cell.box);
  if (result == BoxZeros::Result::empty || zeros.account_for(cell.face, cell.box)) return true;
  cell.retry_size = cell.size * (is_for_optimum() ? 0.4 : 0.8);
  if (result == BoxZeros::Result::failed && cell.size > 0 && !is_level_) return false;
  if (const FoundZero* zero = zeros.add_from(cell.face, cell.box);
      zero != nullptr && is_for_optimum())
    offer(zero->box, zero->face);
  return zeros.account_for(cell.face, cell.box);
}

bool CellSearch::is_divisible(FastInterval side, std::size_t i) const {
  const double scale =
      std::max(farthest_from_zero(side.outward()), std::min(1.0, side_length(domain[i])));
  return side_length(side) > (is_for_optimum() ? finest_for_values : finest_for_zeros) * scale;
}

void CellSearch::divide(Cell cell) {
  // A side that is left far longer than the others would spoil every bound that slopes cannot give.
  constexpr double least_weight = 1e-3;
  const double widest = largest_component(spread_);
  std::optional<std::size_t> chosen;
  double most = 0;
  for (std::size_t i = 0; i < domain.size(); ++i) {
    if (cell.face.holds(i) || !is_divisible(cell.box[i], i)) continue;
    const double share =
        side_length(cell.box[i]) / side_length(domain[i]) / std::max(cell.size, smallest_normal);
    const double weight =
        std::isnormal(widest) ? spread_[i] / widest + least_weight * share : share;
    if (!(weight > most)) continue;
    most = weight;
    chosen = i;
  }
  if (!chosen) return push(std::move(cell));
  const FastInterval side = cell.box[*chosen];
  const double cut = part_way(side.lo(), side.hi(), cut_share);
  cell.box[*chosen] = {side.lo(), cut};
  push(cell);
  cell.box[*chosen] = {cut, side.hi()};
  push(std::move(cell));
}

void CellSearch::leave_crumb(Cell cell) {
  crumbs.push_back(std::move(cell));
  const Cell& crumb = crumbs.back();
  // The test of a pole is slow, so it is made ever more seldom.
  if (!is_for_optimum() || crumb.floor > -largest || !std::has_single_bit(crumbs.size())) return;
  const Vector x = middles(crumb.box);
  const Enclosures f(*task.f->enclosers(), sign, counts.checks);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double room = std::min(x[i] - domain[i].lo(), domain[i].hi() - x[i]);
    const double reach = std::max(std::abs(x[i]), 1.0) * sqrt_eps;
    const Vector direction = with_components(Vector(x.size()), std::array{i}, std::array{1.0});
    // Beside a wall, f might fall only on the far side of the pole.
    const Vector inner = moved(x, x[i] < domain[i].nearest() ? reach : -reach, direction);
    const bool is_clear = room > reach || sign * task.f->value(x) < sign * task.f->value(inner);
    if (!is_clear || !dives_along(f, x, direction, Vector(x.size(), reach))) continue;
    cut_short = {Status::unbounded,
                 "f {falls} without bound at a pole near this point; keep --in away from it"};
    ceiling_x = x;
    return;
  }
}

}  // namespace nadir
