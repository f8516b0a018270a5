#include "plot/landmarks.hpp"

#include <algorithm>
#include <functional>
#include <numbers>

namespace nadir {
namespace {

using Height = std::function<double(const Vector&)>;

/// In sizes of the path, beyond which a landmark would shrink it to a dot.
constexpr double farthest_landmark = 10;
/// In sizes of the path, and far below a pixel.
constexpr double landmark_precision = 1e-6;

/// Where a path is, and its size in each variable.
struct Vicinity {
  explicit Vicinity(const Series& path) {
    for (std::size_t i = 0; i < 2; ++i) {
      const Range extent = extent_of(path, i);
      centre.push_back(halfway(extent.lo, extent.hi));
      sizes.push_back(std::max(width(extent), farthest_from_zero(extent)));
      if (!(sizes[i] > 0)) sizes[i] = 1;
    }
  }

  [[nodiscard]] double distance(const Vector& a, const Vector& b) const {
    return std::hypot((a[0] - b[0]) / sizes[0], (a[1] - b[1]) / sizes[1]);
  }

  [[nodiscard]] double slope(const Height& g, Vector x, std::size_t i) const {
    const double step = 1e-4 * std::max(sizes[i], std::abs(x[i]));
    x[i] += step;
    const double ahead = g(x);
    x[i] -= 2 * step;
    return (ahead - g(x)) / (2 * step);
  }

  Vector centre, sizes;
};

/// Where g and h are both 0, by Newton's method.
std::optional<Vector> crossing_from(Vector x, const Height& g, const Height& h,
                                    const Vicinity& near) {
  constexpr int most_steps = 30;
  for (int i = 0; i < most_steps; ++i) {
    const Vector dg = {near.slope(g, x, 0), near.slope(g, x, 1)};
    const Vector dh = {near.slope(h, x, 0), near.slope(h, x, 1)};
    const double determinant = dg[0] * dh[1] - dg[1] * dh[0];
    // Parallel lines would cross where rounding puts it.
    if (!(std::abs(determinant) > landmark_precision * std::abs(dg[0] * dh[1]))) break;
    const Vector next = {x[0] - (g(x) * dh[1] - h(x) * dg[1]) / determinant,
                         x[1] - (h(x) * dg[0] - g(x) * dh[0]) / determinant};
    if (near.distance(next, x) < landmark_precision) return next;
    x = next;
  }
  return std::nullopt;
}

/// The nearest two, which is all that a line and a conic have, and a period of a wave.
Series crossings(const Height& g, const Height& h, const Vicinity& near) {
  constexpr int starts = 8;
  Series found;
  for (int i = 0; i < starts; ++i) {
    const double angle = 2 * std::numbers::pi * (i + 0.3) / starts;  // on no axis of symmetry
    const Vector start = {near.centre[0] + 2 * near.sizes[0] * std::cos(angle),
                          near.centre[1] + 2 * near.sizes[1] * std::sin(angle)};
    const std::optional<Vector> x = crossing_from(start, g, h, near);
    const auto is_same = [&](const Vector& known) {
      return near.distance(known, *x) < 1e3 * landmark_precision;
    };
    if (x && std::ranges::none_of(found, is_same)) found.push_back(*x);
  }
  std::ranges::sort(found, {}, [&](const Vector& x) { return near.distance(x, near.centre); });
  found.resize(std::min<std::size_t>(found.size(), 2));
  return found;
}

/// Each is 0 on its curve, and positive on the side that is allowed.
std::vector<Height> edges_of(const Job& job) {
  std::vector<Height> edges;
  for (const Relation& relation : job.relations())
    edges.emplace_back([&relation](const Vector& x) { return relation.value(x); });
  for (std::size_t i = 0; i < 2; ++i) {
    const Range range = job.options().bounds.of(i);
    if (std::isfinite(range.lo))
      edges.emplace_back([=](const Vector& x) { return x[i] - range.lo; });
    if (std::isfinite(range.hi))
      edges.emplace_back([=](const Vector& x) { return range.hi - x[i]; });
  }
  return edges;
}

bool is_linear_between(const Job& job, const Vector& a, const Vector& b) {
  if (job.formula() == nullptr) return false;
  const auto f = [&](double t) {
    return job.formula()->value(Vector{part_way(a[0], b[0], t), part_way(a[1], b[1], t)});
  };
  constexpr double off_centre = 0.3;  // the middle would pass an odd function
  return std::abs(f(off_centre) - part_way(f(0), f(1), off_centre)) <=
         sqrt_eps * (std::abs(f(0)) + std::abs(f(1)));
}

}  // namespace

Series landmarks(const Job& job, const Series& path) {
  if (job.relations().empty()) return {};
  const Vicinity near(path);
  const std::vector<Height> edges = edges_of(job);
  Series found;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) append(found, crossings(edges[i], edges[j], near));
    for (std::size_t axis = 0; axis < 2 && i < job.relations().size(); ++axis) {
      const Height slope = [&](const Vector& x) { return job.relations()[i].gradient(x)[axis]; };
      append(found, crossings(edges[i], slope, near));
    }
  }
  std::erase_if(found, [&](const Vector& x) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (i < job.relations().size() && job.relations()[i].is_equality) continue;
      const double steepness = std::hypot(near.slope(edges[i], x, 0) * near.sizes[0],
                                          near.slope(edges[i], x, 1) * near.sizes[1]);
      if (edges[i](x) < -landmark_precision * steepness) return true;
    }
    return near.distance(x, near.centre) > farthest_landmark &&
           !is_linear_between(job, near.centre, x);
  });
  // Two steps from a good start would show any two curves as straight lines.
  for (const double side : {-0.25, 0.25}) {
    if (job.is_system()) found.push_back(moved(near.centre, side, near.sizes));
  }
  return found;
}

}  // namespace nadir
