// Running a sum or a product, over doubles or intervals.
#pragma once

#include <optional>

#include "base/real.hpp"
#include "formula/tape/sweeps.hpp"
#include "result/deadline.hpp"

namespace nadir {

/// Adds without losing digits. Intervals are added in pairs, so that their width grows only as the
/// logarithm of their count.
template <class Number>
class Total {
 public:
  void add(Number term) {
    for (std::size_t carries = count_++; carries % 2 == 1; carries /= 2) {
      term = partial_.back() + term;
      partial_.pop_back();
    }
    partial_.push_back(std::move(term));
  }
  [[nodiscard]] Number plus(Number sum) const {
    for (std::size_t i = partial_.size(); i-- > 0;) sum = sum + partial_[i];
    return sum;
  }

 private:
  std::vector<Number> partial_;
  std::size_t count_ = 0;
};

/// Doubles keep what each addition rounds away (Neumaier, 1974).
template <>
class Total<double> {
 public:
  void add(double term) {
    const double sum = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - sum) + term : (term - sum) + sum_;
    sum_ = sum;
  }
  [[nodiscard]] double plus(double start) const {
    return start + (std::isfinite(sum_) ? sum_ + lost_ : sum_);
  }

 private:
  double sum_ = 0, lost_ = 0;
};

/// The values of a loop's counter.
struct Counts {
  std::int64_t first, last;

  bool operator==(const Counts&) const = default;
  [[nodiscard]] double size() const {
    return static_cast<double>(std::max<std::int64_t>(last - first + 1, 0));
  }
};

/// The share by which rounding may have moved a limit such as 0.3/0.1 from a whole number.
inline constexpr double limit_rounding = 8 * eps;

/// Nothing unless both limits are whole numbers, but for that rounding.
inline std::optional<Counts> counts_between(double first, double last) {
  const auto is_whole = [](double x) {
    return std::abs(x) < 1 / eps &&
           std::abs(x - std::round(x)) <= limit_rounding * std::max(std::abs(x), 1.0);
  };
  if (!is_whole(first) || !is_whole(last)) return std::nullopt;
  return Counts{std::llround(first), std::llround(last)};
}

/// The derivatives of a loop by its inputs, gathered from those of its terms.
template <class Number>
class LoopPartials {
 public:
  LoopPartials(const Loop& loop, std::size_t order)
      : loop_(loop),
        n_(loop.inputs.size()),
        term_(order > 1 ? n_ + n_ * n_ : n_, Number(0.0)),
        product_(term_),
        totals_(term_.size()) {}

  /// `body` holds the linearised nodes of one term.
  void add(const Number& value, Sweeps<Number>& body, std::size_t slots) {
    body.sweep_back(loop_.term, slots);
    for (std::size_t i = 0; i < n_; ++i) {
      term_[i] = body.by(loop_.inputs[i]);
      if (term_.size() == n_) continue;
      const std::vector<Number>& row = body.second_by(loop_.inputs[i]);
      for (std::size_t j = 0; j < n_; ++j) term_[n_ + i * n_ + j] = row[loop_.inputs[j]];
    }
    if (loop_.reduction == Reduction::product) return multiply(value);
    for (std::size_t k = 0; k < term_.size(); ++k) totals_[k].add(term_[k]);
  }

  [[nodiscard]] WideNode<Number> result(double count) const {
    std::vector<Number> all = product_;
    for (std::size_t k = 0; k < all.size(); ++k) {
      all[k] = totals_[k].plus(all[k]);
      if (loop_.reduction == Reduction::mean) all[k] = all[k] / count;
    }
    const auto split = all.begin() + static_cast<std::ptrdiff_t>(n_);
    return {loop_.inputs, {{all.begin(), split}, {split, all.end()}}};
  }

 private:
  void multiply(const Number& value) {
    for (std::size_t k = term_.size(); k-- > 0;) {
      product_[k] = through(product_[k], value) + through(so_far_, term_[k]);
      if (k < n_) continue;
      const std::size_t i = (k - n_) / n_;
      const std::size_t j = (k - n_) % n_;
      product_[k] = product_[k] + through(product_[i], term_[j]) + through(product_[j], term_[i]);
    }
    so_far_ = so_far_ * value;
  }

  const Loop& loop_;
  std::size_t n_;
  std::vector<Number> term_, product_;  ///< Each is a gradient, then a Hessian.
  std::vector<Total<Number>> totals_;
  Number so_far_ = 1.0;
};

/// Call for each term `k` of a loop. Reading the clock takes as long as a cheap term.
inline void check_deadline_at(std::int64_t k) {
  constexpr std::int64_t terms_between_checks = 32;
  if (k % terms_between_checks == 0) Deadline::check();
}

}  // namespace nadir
