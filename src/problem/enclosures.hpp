#pragma once

#include "formula/tape/encloser.hpp"
#include "number/rules.hpp"
#include "problem/bounds.hpp"
#include "result/deadline.hpp"

namespace nadir {

/// A formula over both kinds of interval.
struct Enclosers {
  FastEncloser fast;
  Encloser wide;

  /// True for a sum of so many terms that MPFI would take seconds over it.
  [[nodiscard]] bool is_costly() const {
    constexpr double most_for_mpfi = 2e5;
    return !wide.tape().loops.empty() && wide.cost() > most_for_mpfi;
  }

  /// As a function of t, at the points origin + t * direction, and times `sign`.
  [[nodiscard]] Enclosers along(std::span<const double> origin, std::span<const double> direction,
                                double sign) const;
};

/// Why doubles cannot show what a formula does at a point.
enum class Obstacle { overflow, underflow, rounding };

/// A counted view of a formula, of its negative or of its derivative. It is cheap to copy.
class Enclosures {
 public:
  Enclosures(Enclosers& formula, double sign, std::int64_t& count)
      : formula_(&formula), count_(&count), negated_(sign < 0) {}

  [[nodiscard]] bool is_costly() const { return formula_->is_costly(); }
  /// Times the sign of `factor`.
  [[nodiscard]] Enclosures times(double factor) const;
  [[nodiscard]] Enclosures derivative() const;
  /// Undefined over a box that lies outside the bounds, which must outlive it.
  [[nodiscard]] Enclosures within(const Bounds& bounds) const {
    Enclosures view = *this;
    view.bounds_ = bounds.exist() ? &bounds : nullptr;
    return view;
  }
  /// A view of another formula, with the same count.
  [[nodiscard]] Enclosures of(Enclosers& formula) const { return {formula, 1, *count_}; }
  [[nodiscard]] Enclosers along(std::span<const double> origin,
                                std::span<const double> direction) const {
    return formula_->along(origin, direction, negated_ ? -1 : 1);
  }

  /// The series up to `order`; over MPFI, at the working precision.
  template <AnyInterval I>
  [[nodiscard]] EnclosureOf<I> over(const I& x, std::size_t order) const {
    count();
    EnclosureOf<I> found = encloser<I>().over(x, order + (differentiated_ ? 1 : 0));
    if (negated_) found.series = -found.series;
    if (differentiated_) {
      found.series = nadir::derivative(found.series);
      if (!found.is_smooth()) found.regularity = worse(found.regularity, Regularity::broken);
    }
    return found;
  }

  template <AnyInterval I>
  [[nodiscard]] BoxEnclosure<I> over_box(const std::vector<I>& box, std::size_t order) const {
    for (std::size_t i = 0; bounds_ != nullptr && i < box.size(); ++i) {
      if (!overlap(box[i], I(bounds_->of(i).lo, bounds_->of(i).hi)))
        return {rules::nowhere<I>(0), {}, {}};
    }
    count();
    BoxEnclosure<I> found = encloser<I>().over_box(box, order);
    if (!negated_) return found;
    found.f.series = -found.f.series;
    for (std::vector<I>* terms : {&found.gradient, &found.hessian}) {
      for (I& term : *terms) term = -term;
    }
    return found;
  }

  /// At a point, in the least precision up to `most_bits` that leaves term `term` with
  /// `good_bits` right; with 0 of those, with its sign.
  [[nodiscard]] Enclosure resolved(const Interval& x, std::size_t order, std::size_t term,
                                   int good_bits, int most_bits = WorkingPrecision::highest) const;
  /// The same, from `bits` on and doubling them.
  [[nodiscard]] Enclosure resolved_from(int bits, const Interval& x, std::size_t order,
                                        std::size_t term, int good_bits, int most_bits) const;
  /// At a point of several variables, in a precision that loses no term of a sum, if one does.
  [[nodiscard]] BoxEnclosure<Interval> resolved(std::span<const double> x, std::size_t order) const;

  /// See `EncloserOf::at_ties`. It is of the formula, never of its derivative.
  [[nodiscard]] Enclosure at_ties(const Interval& sliver) const;

  /// True if the formula has a value all over the box, and at each jump takes the lower one.
  [[nodiscard]] bool is_lower_semicontinuous(const Interval& box) const;

  /// Every part of the formula in the last enclosure over MPFI.
  [[nodiscard]] const Encloser::Slots& parts() const { return formula_->wide.parts(); }
  /// True if that enclosure had a term that was lost in the doubt of a sum.
  [[nodiscard]] bool lost_a_term(double share = 1) const {
    return formula_->wide.lost_a_term(share);
  }
  /// What would keep doubles from showing f and its slopes within rounding of `x`.
  [[nodiscard]] Obstacle obstacle_at(std::span<const double> x) const;
  /// True if some part of f swings through its whole range within the box. At x = 1e20, sin x has
  /// a root and a minimum beside every double, and no double is near either.
  [[nodiscard]] bool swings_within(std::vector<Interval> box) const;

 private:
  void count() const {
    ++*count_;
    Deadline::check();
  }

  template <class I>
  [[nodiscard]] EncloserOf<I>& encloser() const {
    if constexpr (std::same_as<I, Interval>) {
      return formula_->wide;
    } else {
      return formula_->fast;
    }
  }

  Enclosers* formula_;
  std::int64_t* count_;
  const Bounds* bounds_ = nullptr;
  bool negated_, differentiated_ = false;
};

/// Holds an end of the domain as it was typed, which for one such as pi/2 is no double.
Range as_typed(double end);

inline Interval as_interval(Range range) { return {range.lo, range.hi}; }

/// True if it is exactly 0, or has a sign and this many bits right.
bool is_resolved(const Interval& y, int good_bits);

/// The nearest double, but never 0 or infinite for a number that is neither: a sign is kept.
double saturated(const Interval& y);

}  // namespace nadir
