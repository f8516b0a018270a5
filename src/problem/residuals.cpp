#include "problem/residuals.hpp"

namespace nadir {

const Vector& Residuals::at(std::span<const double> x) {
  if (!remembers(x)) {
    Vector point(x.begin(), x.end());
    values_ = values(point);
    x_ = std::move(point);
  }
  return values_;
}

double Residuals::gradient(std::span<const double> x, std::span<double> gradient) {
  const auto [values, jacobian] = linear({x.begin(), x.end()});
  std::ranges::copy(jacobian.transposed() * values, gradient.begin());
  return square(length(values)) / 2;
}

std::vector<LoneVariable> lone_variables(const Relations& equations, std::size_t n) {
  std::vector<LoneVariable> all;
  for (const Relation& equation : equations) {
    const std::optional<LoneVariable> own = equation.formula()->lone_variable();
    if (!own || std::ranges::count(all, equation.uses()[own->place], &LoneVariable::place) > 0)
      return {};
    all.push_back({equation.uses()[own->place], own->sign});
  }
  return all.size() == n ? all : std::vector<LoneVariable>();
}

Vector Excesses::values(const Vector& x) {
  Vector all;
  for (const Relation& relation : relations_) all.push_back(relation.excess(relation.value(x)));
  return all;
}

Residuals::Linear Excesses::linear(const Vector& x) {
  const Vector& excesses = at(x);
  std::vector<Vector> rows;
  for (const Relation& relation : relations_) {
    const bool is_met = !relation.is_equality && excesses[rows.size()] == 0;
    rows.push_back(is_met ? Vector(x.size()) : relation.gradient(x));
  }
  return {excesses, Matrix::of_rows(rows, x.size())};
}

ResidualField::Point ResidualField::at(const Vector& x) {
  Vector inside = field.bounds().nearest(x);
  if (!residuals_.remembers(inside)) field.meter.charge_value();
  Vector values = residuals_.at(inside);
  return {std::move(inside), std::move(values)};
}

Matrix ResidualField::differences(const Point& point) {
  const bool is_central = options.derivatives == Derivatives::central;
  Matrix jacobian(point.values.size(), point.x.size());
  for (std::size_t j = 0; j < point.x.size(); ++j) {
    Vector step(point.x.size());
    step[j] = (is_central ? std::cbrt(eps) : sqrt_eps) * field.scale(point.x, j);
    const Point above = at(moved(point.x, 1, step));
    const Point below = is_central || above.x == point.x ? at(moved(point.x, -1, step)) : point;
    for (std::size_t i = 0; i < jacobian.rows && above.x != below.x; ++i)
      jacobian(i, j) = (above.values[i] - below.values[i]) / (above.x[j] - below.x[j]);
  }
  return jacobian;
}

Residuals::Linear ResidualField::linear(const Point& point) {
  const bool is_exact = options.derivatives == Derivatives::exact;
  field.meter.counts.df += is_exact ? 1 : 0;
  Residuals::Linear model =
      is_exact ? residuals_.linear(point.x) : Residuals::Linear{point.values, differences(point)};
  Matrix& jacobian = model.jacobian;
  for (std::size_t j = 0; j < jacobian.columns && field.bounds().exist(); ++j) {
    if (!field.bounds().hold(point.x, j, -dot(jacobian.column(j), model.values))) continue;
    for (std::size_t i = 0; i < jacobian.rows; ++i) jacobian(i, j) = 0;
  }
  return model;
}

}  // namespace nadir
