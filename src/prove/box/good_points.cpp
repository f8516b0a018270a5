#include "prove/box/good_points.hpp"

#include "result/deadline.hpp"

namespace nadir {
namespace {

/// The bound is promised to be no wider than 1e-6 of f. Whole numbers are searched until only
/// rounding is left between it and a tie.
constexpr double real_gap = 0.9e-6, finest_gap = 1e-12;
/// A point must be lower than the best by this share of the gap, to be worth a proof.
constexpr double least_progress = 0.125;
/// A point this near to a constraint, as a share of the scales, is on it but for rounding.
constexpr double rounding_reach = 1e-12;
/// The most by which an answer that is not proved to meet a constraint may break it.
constexpr double loosest = 1e-8;
constexpr double slowness_of_mpfr = 30;
/// Newton's method needs few steps from near by, and many where the constraints touch.
constexpr int quick_steps = 8, patient_steps = 60;

bool nearly_meets(const Vector& x, const Relation& constraint) {
  return std::abs(constraint.excess(constraint.value(x))) <= loosest;
}

}  // namespace

GoodPoints::GoodPoints(const BoxTask& task, ProgrammeCover& cover, const LocalSearch& local)
    : task_(task),
      cover_(cover),
      local_(local),
      programme_(*task.f, orientation(task.goal), task.lower.size(), task.relations, local.bounds) {
  for (const Requirements::Requirement& one : cover.requirements.all) pass_cost_ += one.tape.cost();
}

double GoodPoints::gap() const { return best.empty() ? 0 : gap_at(cover_.cutoff()); }

double GoodPoints::gap_at(double f) const {
  // A formula in small units, or with a large constant, is held to how much it varies.
  const double size = std::clamp(width(seen_), 0.0, std::max(std::abs(f), 1.0));
  const double share = task_.whole.size() == task_.lower.size() ? finest_gap : real_gap;
  return std::max(share * size, finest_gap * std::abs(f));
}

/// The scale of a whole variable is 0, so that no step moves it.
Vector GoodPoints::scales_at(const Vector& x) const {
  Vector scales;
  for (std::size_t i = 0; i < x.size(); ++i) {
    scales.push_back(cover_.requirements.is_whole(i) ? 0 : programme_.bounds.scale_at(i, x[i]));
  }
  return scales;
}

Vector GoodPoints::in_domain(Vector x) const {
  for (const std::size_t i : task_.whole) x[i] = std::round(x[i]) + 0.0;
  return programme_.bounds.nearest(std::move(x));
}

double GoodPoints::value_at(const Vector& x) {
  ++counts.f;
  work += pass_cost_;
  const double f = programme_.objective.value(x);
  if (std::isfinite(f)) seen_ = {std::min(seen_.lo, f), std::max(seen_.hi, f)};
  return std::isfinite(f) ? f : infinity;
}

/// Newton's method with the shortest steps. True if it comes to rest within the constraints.
bool GoodPoints::project(Vector& x, Margins margins, int most_steps) {
  const std::size_t n = x.size();
  for (int steps = 0; steps < most_steps; ++steps) {
    Deadline::check();
    const Vector scales = scales_at(x);
    Linearisation model = programme_.linearise(x, programme_.values(x), scales);
    counts += {1, 1, 0, 0};
    work += 3 * pass_cost_ + static_cast<double>(model.constraints.size() * n * (n + 16)) / 4;
    model.gradient = Vector(n);
    for (std::size_t k = 0; k < model.constraints.size(); ++k) {
      auto& [normal, value, is_equality] = model.constraints[k];
      if (!is_equality && value > 0 && !all_finite(normal)) normal = Vector(n);
      if (!is_equality)
        value -= (k < programme_.given ? margins.constraints : margins.bounds) * length(normal);
    }
    const std::optional<QuadraticSolution> step =
        model.is_finite() ? nearest_step(model.gradient, model.constraints) : std::nullopt;
    if (!step) return false;
    x = programme_.bounds.nearest(moved(x, 1, products(step->step, scales)));
    for (const std::size_t k : margins.bounds == 0 ? step->working : std::vector<std::size_t>()) {
      const Relation& bound = programme_.constraints[k];
      if (k >= programme_.given) x[bound.uses()[0]] = bound.offset();
    }
    if (largest_component(step->step) <= rounding_reach / 16) return true;
  }
  return false;
}

void GoodPoints::descend(Vector& x) {
  if (task_.whole.size() == x.size()) return;
  std::vector<Range> ranges;
  for (std::size_t i = 0; i < x.size(); ++i)
    ranges.push_back(cover_.requirements.is_whole(i) ? Range{x[i], x[i]} : programme_.bounds.of(i));
  const LocalSearch::Ending ending = local_.run(x, Bounds(std::move(ranges)));
  counts += ending.evaluations;
  const auto n = static_cast<double>(x.size());
  work += static_cast<double>(ending.evaluations.df + ending.evaluations.checks) *
          (n * pass_cost_ + n * n * (n + 16));
  if (ending.verdict.status() == Status::unbounded) runaway = ending.verdict;
  if (all_finite(ending.x)) x = in_domain(ending.x);
}

/// By Gaussian elimination with complete pivoting, among the variables that are not at a bound.
ProgrammeCover::Pivots GoodPoints::pivots_at(const Vector& x) const {
  Vector scales = scales_at(x);
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!strictly_inside(programme_.bounds.of(i), x[i])) scales[i] = 0;
  }
  std::vector<Vector> rows;
  for (const Relation& one : task_.relations) {
    const Vector row = one.is_equality ? products(one.gradient(x), scales) : Vector(x.size());
    const double size = all_finite(row) ? largest_component(row) : 0;
    rows.push_back(std::isnormal(size) ? scaled(1 / size, row) : Vector(x.size()));
  }
  for (ProgrammeCover::Pivots pivots;;) {
    const auto row = std::ranges::max_element(rows, {}, largest_component);
    if (row == rows.end() || !(largest_component(*row) > sqrt_eps)) return pivots;
    const Vector pivot = *row;
    const auto j = static_cast<std::size_t>(
        std::ranges::max_element(pivot, {}, [](double a) { return std::abs(a); }) - pivot.begin());
    pivots.equations.push_back(static_cast<std::size_t>(row - rows.begin()));
    pivots.variables.push_back(j);
    for (Vector& other : rows) other = moved(other, -other[j] / pivot[j], pivot);
  }
}

/// If x meets the constraints but for rounding, a bound on f there. Doubles may put f far too low,
/// as they do (x + 1e17) - 1e17, and so may a jump between x and the point that truly meets them.
std::optional<double> GoodPoints::height_if_nearly_feasible(const Vector& x) {
  Box near = task_.domain();
  const Vector scales = scales_at(x);
  for (std::size_t i = 0; i < x.size(); ++i)
    near[i] = intersection(near[i], FastInterval(-scales[i], scales[i]) * rounding_reach + x[i]);
  near.push_back(FastInterval::whole());
  const auto is_near = [&](std::size_t k) {
    const Relation& constraint = task_.relations[k];
    // One in whole numbers alone can be decided exactly.
    const bool is_exact = largest_component(picked(scales, constraint.uses())) == 0;
    return nearly_meets(x, constraint) && (!is_exact || cover_.may_hold_at(k, x));
  };
  Requirements& requirements = cover_.requirements;
  if (!std::ranges::all_of(first_places(programme_.given), is_near) ||
      !requirements.propagate(near))
    return std::nullopt;
  const std::optional<FastInterval> value = cover_.value_over(as_box(x));
  if (!value) return std::nullopt;
  const auto [around, regularity] = requirements.run(requirements.all.back(), near, true);
  const bool may_jump = regularity > Regularity::kinked && regularity != Regularity::clipped;
  return may_jump ? std::max(value->hi(), around.hi()) : value->hi();
}

bool GoodPoints::take(const Vector& x) {
  const double f = value_at(x);
  if (!(f < cover_.cutoff())) return false;
  // The checker needs room between a point and its inequalities, the less the better.
  constexpr auto rooms = std::to_array<Margins>({{0, 0}, {1e-14, 0}, {1e-12, 1e-12}, {1e-10, 0}});
  std::optional<double> proved;
  for (const Margins room : rooms) {
    Vector inner = x;
    if (room.constraints == 0 || project(inner, room, quick_steps))
      proved = cover_.offer(inner, pivots_at(inner));
    work += slowness_of_mpfr * pass_cost_;
    if (proved) break;
  }
  // A proved point is preferred, unless its room has cost much of the gap.
  const auto is_proved_near = [&](double height) {
    return proved && *proved - height <= gap_at(height) / 4;
  };
  std::optional<double> height = is_proved_near(f) ? proved : height_if_nearly_feasible(x);
  if (height && is_proved_near(*height)) height = proved;
  if (!height || !(*height < cover_.cutoff())) return false;
  cover_.lower_cutoff(*height);
  best = x;
  return true;
}

bool GoodPoints::seek(Vector start, Try how) {
  Vector x = in_domain(std::move(start));
  const auto is_promising = [this](const Vector& point) {
    return value_at(point) < cover_.cutoff() - gap() * least_progress;
  };
  const auto is_met = [&x](const Relation& one) { return nearly_meets(x, one); };
  if (how == Try::as_it_is && !(is_promising(x) && std::ranges::all_of(task_.relations, is_met)))
    return false;
  const Vector first = x;
  const bool is_good = project(x, {}, quick_steps) && is_promising(x);
  if (!is_good && how != Try::descent) return how == Try::as_it_is && take(first);
  Vector lower = is_good ? x : first;
  descend(lower);
  if (Vector nearer = lower; project(nearer, {}, patient_steps)) lower = nearer;
  const bool is_lower = is_promising(lower) && take(lower);
  return (is_good && is_promising(x) && take(x)) || is_lower;
}

}  // namespace nadir
