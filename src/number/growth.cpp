#include "number/growth.hpp"

namespace nadir {

Growth operator*(Growth u, const Growth& v) {
  u.factor = u.factor * v.factor;
  for (const auto& [atom, power] : v.powers) u.powers[atom] += power;
  std::erase_if(u.powers,
                [&](const auto& entry) { return entry.second == 0 || u.factor.is_zero(); });
  return u;
}

Growth reciprocal(Growth u) {
  u.factor = 1.0 / u.factor;
  for (auto& [atom, power] : u.powers) power = -power;
  return u;
}

GrowthScale::GrowthScale(const Interval& start) : start_(start), atoms_{{{0.0, 1.0}}} {}

GrowthScale::Exponent GrowthScale::exponent_of(const Growth& u) const {
  Exponent total;
  for (const auto& [atom, power] : u.powers) {
    for (const auto& [n, multiple] : atoms_[atom]) total[n] = total[n] + multiple * power;
  }
  std::erase_if(total, [](const auto& entry) { return entry.second.is_zero(); });
  return total;
}

Interval GrowthScale::term_at_start(double n) const {
  return n > 0 ? real_power(start_, Interval(n)) : n == 0 ? log(start_) : log(log(start_));
}

/// The fastest term of the exponent is taken out, and each other is a shrinking share of it.
Interval GrowthScale::range(const Growth& u) const {
  const Exponent exponent = exponent_of(u);
  if (exponent.empty()) return u.factor;
  const auto& [top, leading] = *exponent.rbegin();
  Interval multiple = leading;
  for (const auto& [n, other] : exponent) {
    if (n == top) continue;
    // log t / t^n rises until n log t is 1, and is never above 1/n.
    const bool still_rises = n <= 0 && top > 0 && !(Interval(1.0) < log(start_) * top);
    multiple = multiple + other * hull(0.0, still_rises ? Interval(1.0) / top
                                                        : term_at_start(n) / term_at_start(top));
  }
  return u.factor * exp(multiple * hull(term_at_start(top), infinity));
}

Growth GrowthScale::sum(const Growth& u, const Growth& v) const {
  if (u.factor.is_zero() || v.factor.is_zero()) return u.factor.is_zero() ? v : u;
  const auto share_of = [this](const Growth& part, const Growth& whole) {
    return range(part * reciprocal({1.0, whole.powers}));
  };
  const Interval share = share_of(v, u);
  return share.is_bounded() ? Growth{u.factor + share, u.powers}
                            : Growth{v.factor + share_of(u, v), v.powers};
}

Growth GrowthScale::new_atom(const Interval& factor, Exponent exponent) {
  atoms_.push_back(std::move(exponent));
  return {factor, {{atoms_.size() - 1, 1}}};
}

Growth GrowthScale::power(const Growth& u, const Interval& exponent) {
  Exponent scaled = exponent_of(u);
  for (auto& [n, multiple] : scaled) multiple = multiple * exponent;
  return new_atom(real_power(u.factor, exponent), scaled);
}

Growth GrowthScale::exponential(const Growth& u) {
  const Exponent inner = exponent_of(u);
  if (inner.size() == 1) {
    const auto& [n, multiple] = *inner.begin();
    const double power = multiple.nearest();
    if (n == 0 && power > 0 && Interval(power).holds(multiple))
      return new_atom(1.0, {{power, u.factor}});
    if (n < 0 && Interval(1.0).holds(multiple)) return new_atom(1.0, {{0.0, u.factor}});
  }
  const Interval all = range(u);
  if (all.is_bounded()) return {exp(all)};
  return new_atom(1.0, {{1.0, range(u * reciprocal(variable()))}});
}

Growth GrowthScale::exponential(std::span<const Interval> coefficients) {
  Exponent exponent;
  for (std::size_t k = 1; k < coefficients.size(); ++k)
    exponent[static_cast<double>(k)] = coefficients[k];
  return new_atom(exp(coefficients[0]), exponent);
}

Growth GrowthScale::logarithm(const Growth& u) {
  Growth total{log(u.factor)};
  for (const auto& [n, multiple] : exponent_of(u)) {
    total = sum(total, n > 0    ? new_atom(multiple, {{0.0, n}})
                       : n == 0 ? new_atom(multiple, {{-1.0, 1.0}})
                                : Growth{multiple * hull(term_at_start(n), infinity)});
  }
  return total;
}

}  // namespace nadir
