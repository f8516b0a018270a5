#include "solve/minima/shapes.hpp"

#include <utility>

#include "linear/small_solve.hpp"

namespace nadir::shapes {
namespace {

/// No shape is so true to f that its vertex needs more digits than a last step of this share
/// leaves.
constexpr double vertex_share = 1e-4;

/// Where a curve with the given slope turns upward, going downhill from the lowest point.
template <class Slope>
std::optional<double> turning_point(const Valley& valley, Slope slope) {
  const auto& points = valley.points;
  const double x = points[valley.lowest].x;
  const double here = slope(x);
  if (std::isnan(here)) return std::nullopt;
  const int side = here > 0 ? -1 : 1;
  const std::size_t next = valley.lowest + static_cast<std::size_t>(side);
  if (next < points.size()) return small_solve(slope, x, points[next].x, vertex_share);
  double reach = points[points.size() - 1].x - points[0].x;
  for (int tries = 0; tries < 3; ++tries, reach *= 4) {
    if (const auto zero = small_solve(slope, x, x + side * reach)) return zero;
  }
  return side * infinity;
}

/// The corner in the gap after point `gap`, and the height of that corner.
std::optional<std::pair<Forecast, double>> corner_after(const Valley& valley, std::size_t gap,
                                                        double at) {
  const auto& points = valley.points;
  if (gap < 1 || gap + 2 >= points.size()) return std::nullopt;
  Nodes left = {points[gap], points[gap - 1]};
  Nodes right = {points[gap + 1], points[gap + 2]};
  if (gap >= 2) left.push_back(points[gap - 2]);
  if (gap + 3 < points.size()) right.push_back(points[gap + 3]);
  const Polynomial falling(left);
  const Polynomial rising(right);
  const auto corner = small_solve([&](double x) { return falling.value(x) - rising.value(x); },
                                  points[gap].x, points[gap + 1].x);
  if (!corner) return std::nullopt;
  return std::pair(Forecast{*corner, (at < *corner ? falling : rising).value(at)},
                   rising.value(*corner));
}

}  // namespace

Nodes around(const Valley& valley, std::size_t count) {
  const auto& points = valley.points;
  const double centre = points[valley.lowest].x;
  Nodes chosen = {points[valley.lowest]};
  std::size_t first = valley.lowest;
  std::size_t last = valley.lowest;
  while (chosen.size() < std::min(count, points.size())) {
    bool go_left = last + 1 == points.size();
    if (first > 0 && !go_left) {
      const bool nearer = centre - points[first - 1].x < points[last + 1].x - centre;
      go_left =
          (first == valley.lowest) != (last == valley.lowest) ? first == valley.lowest : nearer;
    }
    chosen.push_back(go_left ? points[--first] : points[++last]);
  }
  return chosen;
}

void Polynomial::fit(const Nodes& nodes) {
  origin_ = nodes[0].x;
  double unit = 0;
  for (const Point& node : nodes) unit = std::max(unit, std::abs(node.x - origin_));
  per_unit_ = 1 / unit;
  terms_.resize(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i)
    terms_[i] = {(nodes[i].x - origin_) * per_unit_, nodes[i].y};
  // By reciprocals, so that no division waits for another.
  for (std::size_t order = 1; order < terms_.size(); ++order) {
    double before = terms_[order - 1].y;
    for (std::size_t i = order; i < terms_.size(); ++i) {
      const double rise = terms_[i].y - before;
      before = terms_[i].y;
      terms_[i].y = rise * (1 / (terms_[i].x - terms_[i - order].x));
    }
  }
}

/// The usual case, and much the quickest: it curves up from the lowest point to the next.
std::optional<double> Polynomial::vertex_by_newton(const Valley& valley, std::size_t count) const {
  constexpr int most_steps = 5;
  const double start = valley.points[valley.lowest].x;
  Jet here = at(start, count);
  const std::size_t next = here.df > 0 ? valley.lowest - 1 : valley.lowest + 1;
  if (next >= valley.points.size() || !opposite_signs(here.df, at(valley.points[next].x, count).df))
    return std::nullopt;
  const Range gap = spanning(start, valley.points[next].x);
  double x = start;
  for (int taken = 0; taken < most_steps && here.d2f > 0; ++taken) {
    const double step = here.df / (here.d2f * per_unit_);
    x -= step;
    if (!strictly_inside(gap, x)) break;
    // Each step squares the share that is left.
    if (square(step / (x - start)) <= vertex_share) return x;
    here = at(x, count);
  }
  return std::nullopt;
}

std::optional<double> Polynomial::vertex(const Valley& valley, std::size_t count) const {
  if (const std::optional<double> x = vertex_by_newton(valley, count)) return *x;
  return turning_point(valley, [&](double x) { return at(x, count).df; });
}

Fraction::Fraction(const Nodes& nodes) : terms_(nodes), origin_(nodes[0]) {
  terms_.resize(nodes.size() >= 7 ? 7 : 5);
  for (const Point& term : terms_) {
    unit_ = {std::max(unit_.x, std::abs(term.x - origin_.x)),
             std::max(unit_.y, std::abs(term.y - origin_.y))};
  }
  for (Point& term : terms_)
    term = {(term.x - origin_.x) / unit_.x, (term.y - origin_.y) / unit_.y};
  for (std::size_t order = 1; order < terms_.size(); ++order) {
    for (std::size_t i = order; i < terms_.size(); ++i)
      terms_[i].y = (terms_[i].x - terms_[order - 1].x) / (terms_[i].y - terms_[order - 1].y);
  }
}

// Each tail of the fraction is kept as top / bottom, since a chain of divisions is slow.
std::pair<double, double> Fraction::at(double x) const {
  const double t = (x - origin_.x) / unit_.x;
  double top = terms_[terms_.size() - 1].y;
  double top_slope = 0;
  double bottom = 1;
  double bottom_slope = 0;
  for (std::size_t i = terms_.size() - 1; i-- > 0;) {
    const double offset = t - terms_[i].x;
    bottom_slope =
        std::exchange(top_slope, terms_[i].y * top_slope + (offset * bottom_slope + bottom));
    bottom = std::exchange(top, terms_[i].y * top + offset * bottom);
  }
  return {origin_.y + unit_.y * (top / bottom),
          (top_slope * bottom - top * bottom_slope) / square(bottom)};
}

std::optional<double> Fraction::vertex(const Valley& valley) const {
  return turning_point(valley, [this](double x) { return at(x).second; });
}

std::optional<Forecast> logarithmic(const Valley& valley, double x) {
  const double centre = valley.points[valley.lowest].x;
  if (valley.points[valley.points.size() - 1].x - valley.points[0].x < std::abs(centre) / 2)
    return std::nullopt;
  const double side = sign_of(centre);
  const auto to_log = [=](double t) { return side * std::log1p((t - centre) / centre); };
  Valley logs;
  for (const Point& point : valley.points) {
    if (point.x == centre) logs.lowest = logs.points.size();
    if (const double t = to_log(point.x); std::isfinite(t)) logs.points.push_back({t, point.y});
  }
  if (logs.points.size() < 3) return std::nullopt;
  const Polynomial curve(around(logs, 5));
  const std::optional<double> vertex = curve.vertex(logs, 5);
  if (!vertex) return std::nullopt;
  return Forecast{std::isinf(*vertex) ? *vertex : centre + centre * std::expm1(side * *vertex),
                  curve.value(to_log(x))};
}

// The lowest point lies on one arm of a V or the other; the lower corner is the likelier.
std::optional<Forecast> kink(const Valley& valley, double x) {
  const auto after = corner_after(valley, valley.lowest, x);
  const auto before = valley.lowest > 0 ? corner_after(valley, valley.lowest - 1, x) : std::nullopt;
  if (after && (!before || after->second < before->second)) return after->first;
  return before ? std::optional(before->first) : std::nullopt;
}

double PowerLaw::rise(double x) const {
  const auto shape = [this](double t) {
    return std::pow(std::abs((t - low_.x) / unit_ - centre_), power_);
  };
  const double lowest = shape(low_.x);
  return (shape(x) - lowest) / (shape(high_.x) - lowest);
}

std::optional<PowerLaw> PowerLaw::through(const Valley& valley) {
  if (valley.points.size() < 4 || valley.lowest == 0 || valley.lowest + 1 == valley.points.size())
    return std::nullopt;
  const Point low = valley.points[valley.lowest];
  const Point left = valley.points[valley.lowest - 1];
  const Point right = valley.points[valley.lowest + 1];
  const Point fourth = around(valley, 4)[3];
  const Point high = left.y > right.y ? left : right;
  const Point other = left.y > right.y ? right : left;
  PowerLaw law(low, high, right.x - left.x);
  const auto seen = [=](Point point) { return (point.y - low.y) / (high.y - low.y); };
  // Sets the power, and the centre that suits three points; returns the misfit at the fourth.
  const auto try_power = [&](double log_power) {
    law.power_ = std::exp(log_power);
    const auto try_centre = [&](double centre) {
      law.centre_ = centre;
      return law.rise(other.x) - seen(other);
    };
    law.centre_ = small_solve(try_centre, (halfway(left.x, right.x) - low.x) / law.unit_,
                              (other.x - low.x) / law.unit_ / 2)
                      .value_or(not_a_number);
    return std::log(law.rise(fourth.x) / seen(fourth));
  };
  const std::optional<double> log_power = small_solve(try_power, -2, 3.5);
  if (!log_power) return std::nullopt;
  try_power(*log_power);
  return law;
}

}  // namespace nadir::shapes
