#include "solve/minima/models.hpp"

#include <array>
#include <vector>

#include "base/small_solve.hpp"

namespace nadir {
namespace {

using Points = std::vector<Point>;

/// A polynomial in Newton's form, in units in which its points span about 1.
class Polynomial {
 public:
  explicit Polynomial(Points points) : terms_(std::move(points)), origin_(terms_[0].x) {
    for (const Point& term : terms_) unit_ = std::max(unit_, std::abs(term.x - origin_));
    for (Point& term : terms_) term.x = (term.x - origin_) / unit_;
    for (std::size_t order = 1; order < terms_.size(); ++order) {
      for (std::size_t i = terms_.size() - 1; i >= order; --i) {
        terms_[i].y = (terms_[i].y - terms_[i - 1].y) / (terms_[i].x - terms_[i - order].x);
      }
    }
  }

  double operator()(double x) const { return at(x).f; }

  /// Derivatives are by the scaled variable: only their signs and zeros are of use.
  [[nodiscard]] Jet at(double x) const {
    const double t = (x - origin_) / unit_;
    Jet jet{0, 0, 0};
    for (std::size_t i = terms_.size(); i-- > 0;) {
      const double offset = t - terms_[i].x;
      jet = {jet.f * offset + terms_[i].y, jet.df * offset + jet.f, jet.d2f * offset + 2 * jet.df};
    }
    return jet;
  }

 private:
  Points terms_;
  double origin_, unit_ = 0;
};

/// The lowest point, its neighbours, then whichever next point is nearer, up to `count`.
Points around(const Valley& valley, std::size_t count) {
  const auto points = valley.points;
  const double centre = points[valley.lowest].x;
  Points chosen = {points[valley.lowest]};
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

/// Where a curve with the given slope turns upward, going downhill from the lowest point.
template <class Slope>
std::optional<double> turning_point(const Valley& valley, Slope slope) {
  const auto points = valley.points;
  const double x = points[valley.lowest].x;
  const double here = slope(x);
  if (std::isnan(here)) return std::nullopt;
  const int side = here > 0 ? -1 : 1;
  const std::size_t next = valley.lowest + static_cast<std::size_t>(side);
  if (next < points.size()) return small_solve(slope, x, points[next].x);
  double reach = points.back().x - points.front().x;
  for (int tries = 0; tries < 3; ++tries, reach *= 4) {
    if (const auto zero = small_solve(slope, x, x + side * reach)) return zero;
  }
  return side * infinity;
}

std::optional<Fit> fit_polynomial(const Valley& valley, std::size_t count) {
  const Polynomial curve(around(valley, count));
  const auto vertex = turning_point(valley, [&](double x) { return curve.at(x).df; });
  if (!vertex) return std::nullopt;
  return Fit{*vertex, curve};
}

std::optional<Fit> parabola(const Valley& valley) {
  return valley.points.size() < 3 ? std::nullopt : fit_polynomial(valley, 3);
}

std::optional<Fit> quartic(const Valley& valley) {
  return valley.points.size() < 4 ? std::nullopt : fit_polynomial(valley, 5);
}

std::optional<Fit> sextic(const Valley& valley) {
  return valley.points.size() < 6 ? std::nullopt : fit_polynomial(valley, 7);
}

/// A polynomial in log |x|, for points that span magnitudes.
std::optional<Fit> logarithmic(const Valley& valley) {
  const Range span{valley.points.front().x, valley.points.back().x};
  if (valley.points.size() < 3) return std::nullopt;
  const double centre = valley.points[valley.lowest].x;
  const double side = sign_of(centre);
  const auto to_log = [=](double x) { return side * std::log1p((x - centre) / centre); };
  Points logs;
  std::size_t lowest = 0;
  for (const Point& point : valley.points) {
    if (point.x == centre) lowest = logs.size();
    if (std::isfinite(to_log(point.x))) logs.push_back({to_log(point.x), point.y});
  }
  if (logs.size() < 3 || width(span) < std::abs(centre) / 2) return std::nullopt;
  const std::optional<Fit> fit = fit_polynomial({logs, lowest}, 5);
  if (!fit) return std::nullopt;
  const double vertex =
      std::isinf(fit->vertex) ? fit->vertex : centre + centre * std::expm1(side * fit->vertex);
  return Fit{vertex, [=, value = fit->value](double x) { return value(to_log(x)); }};
}

/// Thiele's continued fraction through five points: a quotient of quadratics, which can follow f
/// towards a pole or a level tail.
std::optional<Fit> rational(const Valley& valley) {
  if (valley.points.size() < 5) return std::nullopt;
  Points terms = around(valley, valley.points.size() >= 7 ? 7 : 5);
  const double base = terms[0].y;
  for (Point& term : terms) term.y -= base;
  for (std::size_t order = 1; order < terms.size(); ++order) {
    for (std::size_t i = order; i < terms.size(); ++i) {
      terms[i].y = (terms[i].x - terms[order - 1].x) / (terms[i].y - terms[order - 1].y);
    }
  }
  const auto curve = [terms, base](double x) {
    Jet jet{terms.back().y, 0, 0};
    for (std::size_t i = terms.size() - 1; i-- > 0;) {
      const double quotient = (x - terms[i].x) / jet.f;
      jet = {terms[i].y + quotient, (1 - quotient * jet.df) / jet.f, 0};
    }
    return Jet{base + jet.f, jet.df, 0};
  };
  const auto vertex = turning_point(valley, [&](double x) { return curve(x).df; });
  if (!vertex) return std::nullopt;
  return Fit{*vertex, [curve](double x) { return curve(x).f; }};
}

/// Two curves that meet in the gap after point `gap`.
std::optional<Fit> corner_after(const Valley& valley, std::size_t gap) {
  const auto points = valley.points;
  if (gap < 1 || gap + 2 >= points.size()) return std::nullopt;
  Points left = {points[gap], points[gap - 1]};
  Points right = {points[gap + 1], points[gap + 2]};
  if (gap >= 2) left.push_back(points[gap - 2]);
  if (gap + 3 < points.size()) right.push_back(points[gap + 3]);
  const Polynomial falling(left);
  const Polynomial rising(right);
  const auto corner = small_solve([&](double x) { return falling(x) - rising(x); }, points[gap].x,
                                  points[gap + 1].x);
  if (!corner) return std::nullopt;
  return Fit{*corner, [=](double x) { return x < *corner ? falling(x) : rising(x); }};
}

/// The lowest point lies on one arm of a V or the other; the lower corner is the likelier.
std::optional<Fit> kink(const Valley& valley) {
  std::optional<Fit> after = corner_after(valley, valley.lowest);
  std::optional<Fit> before =
      valley.lowest > 0 ? corner_after(valley, valley.lowest - 1) : std::nullopt;
  if (!after || !before) return after ? after : before;
  return after->value(after->vertex) < before->value(before->vertex) ? after : before;
}

/// f0 + c |x - r|^p through four points: a flat bottom, an even V, or a cusp.
std::optional<Fit> power_law(const Valley& valley) {
  if (valley.points.size() < 4 || valley.lowest == 0 || valley.lowest + 1 == valley.points.size()) {
    return std::nullopt;
  }
  const Point low = valley.points[valley.lowest];
  const Point left = valley.points[valley.lowest - 1];
  const Point right = valley.points[valley.lowest + 1];
  const Point fourth = around(valley, 4).back();
  const Point high = left.y > right.y ? left : right;
  const double unit = right.x - left.x;
  // The rise from the lowest point to x, as a multiple of the rise to `high`.
  const auto rise = [=](double x, double r, double p) {
    const auto shape = [=](double at) { return std::pow(std::abs((at - low.x) / unit - r), p); };
    return (shape(x) - shape(low.x)) / (shape(high.x) - shape(low.x));
  };
  const auto seen = [=](Point point) { return (point.y - low.y) / (high.y - low.y); };
  const Point other = left.y > right.y ? right : left;
  const auto centre_for = [&](double p) {
    const double even = (halfway(left.x, right.x) - low.x) / unit;
    return small_solve([&](double r) { return rise(other.x, r, p) - seen(other); }, even,
                       (other.x - low.x) / unit / 2)
        .value_or(not_a_number);
  };
  const auto misfit = [&](double log_p) {
    const double p = std::exp(log_p);
    return std::log(rise(fourth.x, centre_for(p), p) / seen(fourth));
  };
  const std::optional<double> log_p = small_solve(misfit, -2, 3.5);
  if (!log_p) return std::nullopt;
  const double p = std::exp(*log_p);
  const double r = centre_for(p);
  return Fit{low.x + r * unit, [=](double x) { return low.y + (high.y - low.y) * rise(x, r, p); }};
}

constexpr auto models = std::to_array<Model>({
    {{"polynomial"}, quartic, 1},
    {steps::parabolic, parabola, 4},
    {{"polynomial"}, sextic, 1},
    {{"rational"}, rational, 1},
    {{"logarithmic"}, logarithmic, 2},
    {{"kink"}, kink, 2},
    {{"power"}, power_law, 2},
});

}  // namespace

std::span<const Model> minimum_models() { return models; }

}  // namespace nadir
