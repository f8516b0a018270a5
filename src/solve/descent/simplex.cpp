#include "solve/descent/simplex.hpp"

#include <algorithm>

namespace nadir {

Simplex::Simplex(Field& field, const Vector& start) : field_(field), vertices_{vertex_at(start)} {
  for (std::size_t i = 0; i < start.size(); ++i) {
    Vector x = start;
    const double step = std::copysign(field.scale(start, i) / 20, x[i]);
    x[i] += field.bounds().hold(start, i, step) ? -step : step;
    vertices_.push_back(vertex_at(std::move(x)));
  }
  sort();
}

Position Simplex::vertex_at(Vector x) {
  x = field_.bounds().nearest(std::move(x));
  const double f = field_.value(x);
  return {std::move(x), std::isnan(f) ? infinity : f, {}};
}

void Simplex::sort() { std::ranges::stable_sort(vertices_, {}, &Position::f); }

std::string_view Simplex::step() {
  const std::size_t n = vertices_.size() - 1;
  Position& worst = vertices_[n];
  Vector centre(n);
  for (std::size_t i = 0; i < n; ++i)
    centre = moved(centre, 1 / static_cast<double>(n), vertices_[i].x);
  const Vector away = moved(centre, -1, worst.x);
  const auto along = [&](double t) { return vertex_at(moved(centre, t, away)); };
  const auto replace_worst = [&](const Position& vertex, std::string_view kind) {
    worst = vertex;
    sort();
    return kind;
  };

  const Position reflected = along(1);
  if (reflected.f < best().f) {
    const Position expanded = along(2);
    if (expanded.f < reflected.f) return replace_worst(expanded, "expand");
  }
  if (reflected.f < vertices_[n - 1].f) return replace_worst(reflected, "reflect");
  const bool is_outside = reflected.f < worst.f;
  const Position contracted = along(is_outside ? 0.5 : -0.5);
  if (is_outside ? contracted.f <= reflected.f : contracted.f < worst.f)
    return replace_worst(contracted, "contract");
  for (std::size_t i = 1; i <= n; ++i)
    vertices_[i] = vertex_at(moved(best().x, 0.5, moved(vertices_[i].x, -1, best().x)));
  sort();
  return "shrink";
}

Vector Simplex::spread() const {
  Vector spread(best().x.size());
  for (const Position& vertex : vertices_) {
    for (std::size_t i = 0; i < spread.size(); ++i)
      spread[i] = std::max(spread[i], std::abs(vertex.x[i] - best().x[i]));
  }
  return spread;
}

}  // namespace nadir
