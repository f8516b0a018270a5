#include "certify/equations.hpp"

namespace nadir {
namespace {

/// Intervals of doubles serve for a Jacobian if each row has this many digits, and is so far from
/// underflow that its products are too.
constexpr double usable_width = 1e-6, least_usable = 1e-200;

bool is_usable(const Box& jacobian, std::size_t n) {
  for (std::size_t i = 0; i < n && !jacobian.empty(); ++i) {
    double size = 0;
    double widest = 0;
    for (std::size_t j = 0; j < n; ++j) {
      size = std::max(size, nearest_to_zero(jacobian[j * n + i].outward()));
      widest = std::max(widest, side_length(jacobian[j * n + i]));
    }
    if (!(widest <= usable_width * size) || (size > 0 && size < least_usable)) return false;
  }
  return !jacobian.empty();
}

template <class I>
Box value_of(const Relation& equation, const Box& z, std::int64_t& checks) {
  const EnclosureOf<I> found = equation.over(as_intervals<I>(z), 0, checks).f;
  return found.is_defined() ? Box{as_fast(found.value())} : Box();
}

template <class I>
Box slopes_of(const Relation& equation, const Box& z, std::int64_t& checks) {
  Box row;
  for (const I& slope : equation.over(as_intervals<I>(z), 1, checks).gradient)
    row.push_back(as_fast(slope));
  return row;
}

}  // namespace

Equations::Slopes Equations::slopes_at(const Vector& z) const {
  Box fast = jacobian(as_box(z), Arithmetic::doubles);
  if (is_usable(fast, z.size())) return {std::move(fast), Arithmetic::doubles};
  return {jacobian(as_box(z), Arithmetic::mpfr), Arithmetic::mpfr};
}

Box SystemEquations::values(const Box& z, Arithmetic arithmetic) const {
  const WorkingPrecision precision(WorkingPrecision::medium);
  Box all;
  for (const Relation& equation : equations_) {
    const bool is_fast = arithmetic == Arithmetic::doubles || equation.is_costly();
    const Box value = (is_fast ? value_of<FastInterval> : value_of<Interval>)(equation, z, checks_);
    if (value.empty()) return {};
    all.push_back(value[0]);
  }
  return all;
}

Box SystemEquations::jacobian(const Box& z, Arithmetic arithmetic) const {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const std::size_t m = equations_.size();
  Box whole(m * z.size());
  for (std::size_t i = 0; i < m; ++i) {
    const bool is_fast = arithmetic == Arithmetic::doubles || equations_[i].is_costly();
    const Box row =
        (is_fast ? slopes_of<FastInterval> : slopes_of<Interval>)(equations_[i], z, checks_);
    if (row.empty()) return {};
    for (const std::size_t j : equations_[i].uses()) whole[j * m + i] = row[j];
  }
  return whole;
}

Residuals::Linear SystemEquations::estimate(const Vector& z) const {
  Vector values;
  std::vector<Vector> rows;
  for (const Relation& equation : equations_) {
    values.push_back(equation.value(z));
    rows.push_back(equation.gradient(z));
  }
  return {values, Matrix::of_rows(rows, z.size())};
}

bool KktEquations::takes_mpfr(Arithmetic asked) const {
  return (asked == Arithmetic::mpfr || unit_) && !objective_.is_costly() &&
         std::ranges::none_of(active_, &Relation::is_costly);
}

template <class I>
FastInterval KktEquations::in_units(const I& y) const {
  if constexpr (std::same_as<I, Interval>) {
    if (unit_) return as_fast(y / *unit_);
  }
  return as_fast(y);
}

template <class I>
Box KktEquations::values_in(const Box& z) const {
  const std::vector<I> x = as_intervals<I>(point_in(z));
  const std::vector<I> unknowns = as_intervals<I>(z);
  std::vector<I> sums = objective_.over(x, 1, checks_).gradient;
  for (std::size_t k = 0; k < active_.size() && !sums.empty(); ++k) {
    const BoxEnclosure<I> found = active_[k].over(x, 1, checks_);
    if (found.gradient.empty()) return {};
    for (const std::size_t j : active_[k].uses())
      sums[j] = sums[j] - found.gradient[j] * unknowns[free_.size() + k];
    sums.push_back(-found.f.value());
  }
  Box values;
  for (const I& sum : sums) values.push_back(in_units(sum));
  return values;
}

Box KktEquations::all_values(const Box& z, Arithmetic arithmetic) const {
  if (!takes_mpfr(arithmetic)) return values_in<FastInterval>(z);
  for (int bits = WorkingPrecision::medium;; bits = WorkingPrecision::high) {
    const WorkingPrecision precision(bits);
    Box values = values_in<Interval>(z);
    if (bits == WorkingPrecision::high || !objective_.formula()->enclosers()->wide.lost_a_term(1))
      return values;
  }
}

Box KktEquations::values(const Box& z, Arithmetic arithmetic) const {
  const Box all = all_values(z, arithmetic);
  if (all.empty()) return {};
  Box some = picked(all, free_);
  some.insert(some.end(), all.begin() + std::ssize(held_), all.end());
  return some;
}

template <class I>
Box KktEquations::jacobian_in(const Box& z) const {
  const std::vector<I> x = as_intervals<I>(point_in(z));
  const std::size_t size = z.size();
  std::vector<std::size_t> place(x.size(), size);  // of each free variable among the unknowns
  for (std::size_t j = 0; j < free_.size(); ++j) place[free_[j]] = j;
  Box whole(size * size);
  for (std::size_t k = 0; k <= active_.size(); ++k) {
    const bool is_objective = k == active_.size();
    const Expression& part = is_objective ? objective_ : active_[k];
    const BoxEnclosure<I> found = part.over(x, 2, checks_);
    if (found.hessian.empty()) return {};
    const std::vector<std::size_t>& uses = part.uses();
    const std::size_t row = free_.size() + k;
    for (std::size_t at = 0; at < found.hessian.size(); ++at) {
      const std::size_t i = place[uses[at % uses.size()]];
      const std::size_t j = place[uses[at / uses.size()]];
      if (i == size || j == size || found.hessian[at].is_zero()) continue;
      const FastInterval entry = in_units(found.hessian[at]);
      whole[j * size + i] = whole[j * size + i] + (is_objective ? entry : -z[row] * entry);
    }
    for (std::size_t j = 0; j < free_.size() && !is_objective; ++j)
      whole[j * size + row] = whole[row * size + j] = -in_units(found.gradient[free_[j]]);
  }
  return whole;
}

Box KktEquations::jacobian(const Box& z, Arithmetic arithmetic) const {
  if (!takes_mpfr(arithmetic)) return jacobian_in<FastInterval>(z);
  const WorkingPrecision precision(WorkingPrecision::medium);
  return jacobian_in<Interval>(z);
}

Residuals::Linear KktEquations::estimate(const Vector& z) const {
  const std::size_t n = free_.size();
  const Vector x = with_components(middles(held_), free_, z);
  Residuals::Linear model{picked(objective_.gradient(x), free_), Matrix(z.size(), z.size())};
  Matrix hessian(x.size(), x.size());
  objective_.add_hessian(x, 1, hessian);
  for (std::size_t k = 0; k < active_.size(); ++k) {
    active_[k].add_hessian(x, -z[n + k], hessian);
    const Vector normal = picked(active_[k].gradient(x), free_);
    for (std::size_t j = 0; j < n; ++j) {
      model.values[j] -= z[n + k] * normal[j];
      model.jacobian(n + k, j) = model.jacobian(j, n + k) = -normal[j];
    }
    model.values.push_back(-active_[k].value(x));
  }
  for (std::size_t at = 0; at < n * n; ++at)
    model.jacobian(at % n, at / n) = hessian(free_[at % n], free_[at / n]);
  return model;
}

KktEquations KktEquations::held_in(const Box& sides) const {
  KktEquations wider = *this;
  for (std::size_t i = 0; i < sides.size(); ++i) wider.held_[i] = hull(held_[i], sides[i]);
  return wider;
}

void KktEquations::choose_unit(const Vector& z) {
  if (!active_.empty() || !can_be_enclosed() || !takes_mpfr(Arithmetic::mpfr) ||
      is_usable(jacobian(as_box(z), Arithmetic::doubles), z.size()))
    return;
  const WorkingPrecision precision(WorkingPrecision::medium);
  Interval size;
  for (const Interval& entry :
       objective_.over(as_intervals<Interval>(point_in(as_box(z))), 2, checks_).hessian)
    size = max(size, abs(entry).upper());
  if (size.sign() > 0 && size.is_bounded()) unit_ = size;
}

}  // namespace nadir
