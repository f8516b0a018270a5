#include "problem/expression.hpp"

namespace nadir {

double Expression::value(const Vector& x) const {
  return sign_ * (formula_ != nullptr ? formula_->value(picked(x, uses_)) : x[uses_[0]] - offset_);
}

Vector Expression::gradient(const Vector& x) const {
  Vector own(uses_.size(), 1.0);
  if (formula_ != nullptr) formula_->gradient(picked(x, uses_), own);
  Vector all(x.size());
  for (std::size_t i = 0; i < own.size(); ++i) all[uses_[i]] = sign_ * own[i];
  return all;
}

void Expression::add_hessian(const Vector& x, double weight, Matrix& matrix) const {
  if (formula_ == nullptr || weight == 0) return;
  Deadline::check();
  const std::size_t n = uses_.size();
  Vector own(n * n);
  formula_->hessian(picked(x, uses_), own);
  for (std::size_t at = 0; at < own.size(); ++at)
    matrix(uses_[at % n], uses_[at / n]) += weight * sign_ * own[at];
}

template <AnyInterval I>
BoxEnclosure<I> Expression::over(const std::vector<I>& box, std::size_t order,
                                 std::int64_t& checks) const {
  BoxEnclosure<I> found{{}, {sign_}, {0.0}};
  if (formula_ != nullptr) {
    found = Enclosures(*formula_->enclosers(), sign_, checks).over_box(picked(box, uses_), order);
  } else {
    const Range typed = as_typed(offset_);
    found.f.series = TaylorOf<I>::variable((box[uses_[0]] - I(typed.lo, typed.hi)) * sign_, 0);
  }
  if (found.gradient.empty()) return found;
  std::vector<I> all(box.size(), 0.0);
  for (std::size_t i = 0; i < uses_.size(); ++i) all[uses_[i]] = found.gradient[i];
  found.gradient = std::move(all);
  return found;
}

template BoxEnclosure<Interval> Expression::over(const std::vector<Interval>&, std::size_t,
                                                 std::int64_t&) const;
template BoxEnclosure<FastInterval> Expression::over(const std::vector<FastInterval>&, std::size_t,
                                                     std::int64_t&) const;

bool can_be_enclosed(const Relations& relations) {
  return std::ranges::all_of(relations, &Relation::can_be_enclosed);
}

}  // namespace nadir
