#include "problem/programme.hpp"

namespace nadir {

bool Linearisation::is_finite() const {
  return all_finite(gradient) && std::ranges::all_of(constraints, [](const LinearConstraint& one) {
           return std::isfinite(one.value) && all_finite(one.normal);
         });
}

Matrix Linearisation::normals(std::span<const std::size_t> which) const {
  std::vector<Vector> rows;
  for (const std::size_t i : which) rows.push_back(constraints[i].normal);
  return Matrix::of_rows(rows, gradient.size());
}

Programme::Programme(Function& f, const Relations& own, const SolveOptions& options)
    : objective(f, first_places(options.from.size()), orientation(options.goal)),
      constraints(own),
      given(own.size()) {
  for (std::size_t i = 0; i < options.from.size(); ++i) {
    const auto [lo, hi] = options.bounds.of(i);
    if (std::isfinite(lo)) constraints.push_back({{i, lo, 1}, lo == hi, {}});
    if (std::isfinite(hi) && lo < hi) constraints.push_back({{i, hi, -1}, false, {}});
  }
}

Vector Programme::values(const Vector& x) const {
  Vector all;
  for (const Relation& constraint : constraints) all.push_back(constraint.value(x));
  return all;
}

Linearisation Programme::linearise(const Vector& x, const Vector& values,
                                   const Vector& scales) const {
  Linearisation model{products(objective.gradient(x), scales), {}};
  for (std::size_t i = 0; i < constraints.size(); ++i)
    model.constraints.push_back(
        {products(constraints[i].gradient(x), scales), values[i], constraints[i].is_equality});
  return model;
}

Matrix Programme::hessian(const Vector& x, const Vector& multipliers, const Vector& scales) const {
  Matrix sum(x.size(), x.size());
  objective.add_hessian(x, 1, sum);
  for (std::size_t i = 0; i < multipliers.size(); ++i)
    constraints[i].add_hessian(x, -multipliers[i], sum);
  sum.scale_rows(scales);
  sum.scale_columns(scales);
  return sum;
}

}  // namespace nadir
