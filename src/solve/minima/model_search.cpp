#include "solve/minima/model_search.hpp"

#include <cassert>

#include "solve/minima/parabola.hpp"

namespace nadir {
namespace {

constexpr std::size_t usual_points = 32;
/// A smooth formula is nearly always handed over to its slope within so many points, and until then
/// any shape but a polynomial would save less than it costs.
constexpr std::size_t smooth_points = 9;
/// Newton's method is in reach once a step is this share of the one two before it.
constexpr double hand_over_share = 3e-2;
/// No valley is taken for flatter than |x|^p with this p.
constexpr double flattest_power = 12;

}  // namespace

ModelSearch::ModelSearch(Run& run, Range interval)
    : run_(run),
      interval_(interval),
      walls_(interval),
      is_smooth_(run.meter.has_exact_derivatives() && !run.meter.uncounted().has_pieces()) {
  points_.reserve(usual_points);
  for (const Sample& sample : run.f.history()) {
    if (contains(interval, sample.x)) add({sample.x, std::isnan(sample.f) ? infinity : sample.f});
  }
}

void ModelSearch::add(Point point) {
  const auto place = std::lower_bound(points_.begin(), points_.end(), point,
                                      [](Point a, Point b) { return a.x < b.x; });
  const auto index = static_cast<std::size_t>(place - points_.begin());
  if (place != points_.end() && place->x == point.x) return;
  const bool lower = points_.empty() || point.y < points_[best_].y;
  points_.insert(place, point);
  best_ = lower ? index : best_ + (index <= best_ ? 1 : 0);
  survey();
  assert(points_[best_].y <= point.y && contains(walls_, best()));
}

void ModelSearch::visit(Proposal proposal) {
  if (run_.has_started()) run_.check_iteration_budget();
  const Point point{proposal.x, run_.f.height(proposal.x)};
  // A value within rounding of the best says nothing about the models.
  const bool telling =
      points_.empty() || std::abs(point.y - points_[best_].y) > 16 * run_.noise_in(point.y);
  if (telling) models_.judge(point, run_.noise_in(point.y));
  add(point);
  run_.record(proposal.step, point.x, walls());
}

bool ModelSearch::find_a_slope() {
  const auto has_slope = [this] {
    const double low = points_[best_].y;
    const auto is_higher = [&](Point point) { return point.y > low + run_.noise_in(low); };
    const auto is_finite_and_higher = [&](Point point) {
      return is_higher(point) && point.y < infinity;
    };
    // An undefined point beside level ground shows no slope.
    const auto level =
        std::ssize(points_) - std::count_if(points_.begin(), points_.end(), is_higher);
    return low == -infinity || (low < infinity && level == 1 && points_.size() > 1) ||
           std::any_of(points_.begin(), points_.end(), is_finite_and_higher);
  };
  if (points_.empty())
    visit({part_way(interval_.lo, interval_.hi, golden_fraction), steps::golden});
  if (points_.size() == 1) visit(section(longer_side()));
  if (has_slope()) return true;
  visit({halfway(points_.front().x, points_.back().x), steps::search});
  // Level or undefined so far: try 0, the ends, then ever finer grids by length and by magnitude.
  for (const double x : {confine(0, interval_), interval_.lo, interval_.hi}) {
    if (!has_slope()) visit({x, steps::search});
  }
  const double unit = run_.scale_at(0) / 1000;
  const Range scaled{std::asinh(interval_.lo / unit), std::asinh(interval_.hi / unit)};
  for (int parts = 2; parts <= 32; parts *= 2) {
    for (int i = 1; i < parts; i += 2) {
      const double t = static_cast<double>(i) / parts;
      if (!has_slope()) visit({part_way(interval_.lo, interval_.hi, t), steps::search});
      const double x = unit * std::sinh(part_way(scaled.lo, scaled.hi, t));
      if (!has_slope() && contains(interval_, x)) visit({x, steps::search});
    }
  }
  return has_slope();
}

void ModelSearch::survey() {
  const double level = points_[best_].y + run_.noise_in(points_[best_].y);
  for (const int side : {-1, 1}) {
    Side& own = sides_[side > 0 ? 1 : 0] = {};
    std::size_t i = best_;
    for (; i < points_.size() && !(points_[i].y > level); i += static_cast<std::size_t>(side))
      own.level_reach = side * (points_[i].x - best());
    own.has_a_wall = i < points_.size();
    own.is_undefined = own.has_a_wall && points_[i].y == infinity;
    if (own.has_a_wall) own.rise = points_[i].y - points_[best_].y;
    (side < 0 ? walls_.lo : walls_.hi) = own.has_a_wall ? points_[i].x : end_of(interval_, side);
  }
}

void ModelSearch::refit() {
  // Only the run of finite values around the best belongs to this valley.
  std::size_t first = best_;
  std::size_t last = best_;
  constexpr std::size_t most = shapes::Valley::most_on_a_side;
  while (first > 0 && best_ - first < most && std::isfinite(points_[first - 1].y)) --first;
  while (last + 1 < points_.size() && last - best_ < most && std::isfinite(points_[last + 1].y))
    ++last;
  using enum ValleyModels::Repertoire;
  models_.fit(std::span(points_).subspan(first, last - first + 1), best_ - first,
              is_smooth_ && points_.size() < smooth_points ? polynomials : all);
  vertex_ = models_.vertex();
}

/// The nearest point that is distinctly higher than the best, and one well beyond it. Either may be
/// null.
std::array<const Point*, 2> ModelSearch::higher_points(int side) const {
  const Point low = points_[best_];
  const double noise = clear_rise() / 3;
  const Point* near = nullptr;
  for (std::size_t i = best_; i < points_.size(); i += static_cast<std::size_t>(side)) {
    const Point& point = points_[i];
    if (!std::isfinite(point.y) || point.y - low.y <= noise) continue;
    if (near == nullptr) {
      near = &point;
    } else if (std::abs(point.x - low.x) > 1.2 * std::abs(near->x - low.x)) {
      return {near, &point};
    }
  }
  return {near, nullptr};
}

/// The distance at which f should first stand clear of rounding, judged by how it rises to the two
/// nearest higher points.
double ModelSearch::resolution_seen_from(int side) const {
  const Point low = points_[best_];
  const auto [near, far] = higher_points(side);
  const double least = 2 * least_step_at(low.x);
  if (near == nullptr)
    return std::max(least, best() == end_of(interval_, -side) ? 0 : sqrt_eps * std::abs(low.x));
  double power = far == nullptr ? 2
                                : std::log((far->y - low.y) / (near->y - low.y)) /
                                      std::log((far->x - low.x) / (near->x - low.x));
  power = power > 0.1 ? std::min(power, flattest_power) : 0.1;
  const double fraction = std::exp((std::log(clear_rise()) - std::log(near->y - low.y)) / power);
  return std::max(least, std::abs(near->x - low.x) * fraction);
}

/// A point across the valley can be barely higher, yet far off; the other side then knows better.
double ModelSearch::resolution(int side) const {
  const bool has_other_side =
      best_ + static_cast<std::size_t>(-side) < points_.size() && !on(-side).is_undefined;
  const auto seen = [this](int from) {
    std::optional<double>& known = on(from).resolution;
    return known ? *known : known.emplace(resolution_seen_from(from));
  };
  return has_other_side ? std::min(seen(side), 4 * seen(-side)) : seen(side);
}

/// Whether `distance` is within the resolution. Most are plainly beyond it, with no logarithm
/// taken.
bool ModelSearch::is_unresolved(int side, double distance) const {
  const Side& own = on(side);
  const Point low = points_[best_];
  if (own.rise < infinity && distance > 2 * least_step_at(low.x)) {
    const auto fourth_power = [](double x) { return square(square(x)); };
    const double share =
        fourth_power(std::min(distance / std::abs(end_of(walls_, side) - low.x), 1.0));
    const auto is_under_a_quartic = [&] {
      const auto [near, far] = higher_points(side);
      return far == nullptr ||
             far->y - low.y <= own.rise * fourth_power((far->x - low.x) / (near->x - low.x));
    };
    static_assert(flattest_power == 12, "the cube of a fourth power");
    if (own.rise * share * share * share > clear_rise() ||
        (own.rise * share > clear_rise() && is_under_a_quartic()))
      return false;
  }
  return distance <= resolution(side);
}

bool ModelSearch::is_closed(int side) const {
  const double wall = end_of(walls(), side);
  const double distance = std::abs(wall - best());
  if (distance <= run_.options.tolerance.at(best()) || distance <= 4 * level_reach(side))
    return true;
  if (on(side).is_undefined)
    return !holds_a_double(spanning(wall, best())) || distance < smallest_normal;
  return (on(side).has_a_wall || run_.f.recall(wall) != nullptr) &&
         is_unresolved(side, distance / 2);
}

ModelSearch::Proposal ModelSearch::closing_probe(int side) const {
  const double room = std::abs(end_of(walls(), side) - best());
  const double level = level_reach(side);
  double distance =
      std::max({0.98 * run_.options.tolerance.at(best()), resolution(side), 4 * level});
  if (level > 0 && room > 1e3 * distance) distance = std::sqrt(distance) * std::sqrt(room);
  return {distance < room ? best() + side * distance : end_of(walls(), side), steps::check};
}

int ModelSearch::longer_side() const {
  const Range range = walls();
  if (is_closed(-1) != is_closed(1)) return is_closed(-1) ? 1 : -1;
  return best() - range.lo > range.hi - best() ? -1 : 1;
}

ModelSearch::Proposal ModelSearch::section(int side) const {
  const double wall = end_of(walls(), side);
  const double from = best() + side * level_reach(side);
  const Range gap = spanning(from, wall);
  if (on(side).is_undefined && points_.size() > 4) return {split_point(gap), steps::bisection};
  if (sections_ >= 2 && farthest_from_zero(gap) > 1e3 * nearest_to_zero(gap) && !contains(gap, 0)) {
    return {ordinal_middle(gap), {"magnitude"}};
  }
  return {part_way(from, wall, golden_fraction), steps::golden};
}

ModelSearch::Proposal ModelSearch::propose() {
  const Range range = walls();
  const auto& model = vertex_;
  double x = model ? model->x : not_a_number;
  const double nearest_wall = std::min(best() - range.lo, range.hi - best());
  if (std::abs(x) < 4 * eps * std::max(nearest_wall, std::abs(best())) && contains(range, 0)) x = 0;
  int side = x < best() ? -1 : 1;
  // Where f falls towards the edge of its domain, the edge must be found first.
  if (points_.size() > 4 && !strictly_inside(range, x) && on(side).is_undefined && !is_closed(side))
    return section(side);
  if (best() == end_of(interval_, -1) || best() == end_of(interval_, 1)) {
    side = best() == interval_.lo ? 1 : -1;
    if (!strictly_inside(range, x)) return closing_probe(side);
  }
  const double step = std::abs(x - best());
  const double end = end_of(interval_, side);
  if (model && side * (x - end) >= 0 && end_of(range, side) == end &&
      run_.f.recall(end) == nullptr) {
    return {end, {"end"}};
  }
  if (step <= std::max(run_.options.tolerance.at(best()) / 2, level_reach(side)) ||
      is_unresolved(side, 4 * step)) {
    return closing_probe(is_closed(side) ? -side : side);
  }
  const bool useful = strictly_inside(range, x) && step < step_before_ / 2 && !is_closed(side);
  if (!useful) {
    side = longer_side();
    // Once one side is closed, the other most likely closes with a single probe.
    const bool try_closing = is_closed(-side) && step_ > 0;
    const Proposal proposal = try_closing ? closing_probe(side) : section(side);
    step_before_ = std::abs(end_of(range, side) - best());
    step_ = try_closing ? 0 : std::abs(proposal.x - best());
    ++sections_;
    return proposal;
  }
  step_before_ = step_;
  step_ = step;
  const bool closes_too =
      step < run_.options.tolerance.at(best()) && step < std::abs(closing_probe(side).x - best());
  return closes_too ? closing_probe(side) : Proposal{x, model.value().step};
}

/// Two equal values may stand on opposite slopes, with the valley between them.
std::optional<double> ModelSearch::between_twins() const {
  const Range level{best() - level_reach(-1), best() + level_reach(1)};
  const double middle = halfway(level.lo, level.hi);
  const auto count = std::count_if(points_.begin(), points_.end(), [&](Point point) {
    return std::abs(point.x - middle) < 0.45 * width(level);
  });
  const bool apart =
      width(level) > std::max(run_.options.tolerance.at(best()), 1e-6 * std::abs(best()));
  return count == 0 && apart && run_.f.recall(middle) == nullptr ? std::optional(middle)
                                                                 : std::nullopt;
}

void ModelSearch::narrow(bool hand_over) {
  constexpr int most_misled_steps = 12;
  int misled_steps = 0;
  int creeping = 0;
  int stale_steps = 0;  // since the walls last came twice as close
  double span = infinity;
  while (points_[best_].y > -infinity) {
    if (is_closed(-1) && is_closed(1)) {
      const std::optional<double> x = between_twins();
      if (!x) return;
      visit({*x, steps::bisection});
      continue;
    }
    refit();
    Proposal proposal = propose();
    const bool closing = proposal.step == steps::check;
    const bool settled = closing || std::abs(proposal.x - best()) < hand_over_share * step_before_;
    const bool walled = best_ > 0 && best_ + 1 < points_.size();
    if (hand_over && is_smooth_ && settled && walled && points_.size() > 3) {
      if (!closing) visit(proposal);
      return;
    }
    // Models that keep misleading, as they do beside a jump, are given up.
    const bool misled = stale_steps >= 7 || misled_steps > most_misled_steps;
    misled_steps += misled ? 1 : 0;
    if (misled || (closing && creeping >= 2)) proposal = section(longer_side());
    // Halving takes a thousand steps to reach 0, so once all digits are gone every other step goes
    // by magnitude.
    if (best() != 0 && std::abs(best()) < eps * half_width(interval_) && points_.size() % 2 == 0) {
      const Range inward = spanning(best(), end_of(walls(), -sign_of(best())));
      if (contains(inward, 0) && holds_a_double(inward))
        proposal = {split_point(inward), {"magnitude"}};
    }
    const auto is_known = [&](Point point) { return point.x == proposal.x; };
    if (std::any_of(points_.begin(), points_.end(), is_known)) proposal = section(longer_side());
    if (std::any_of(points_.begin(), points_.end(), is_known)) return;
    const double before = best();
    visit(proposal);
    creeping = proposal.step == steps::check && best() != before ? creeping + 1 : 0;
    const bool halved = width(walls()) < span / 2;
    if (halved) span = width(walls());
    // Sections go on for as long as they beat the models.
    stale_steps = misled ? (best() != before ? stale_steps : 3) : halved ? 0 : stale_steps + 1;
  }
}

}  // namespace nadir
