// As many equations as unknowns: those of a system, or those that a minimum meets.
#pragma once

#include "problem/box.hpp"
#include "problem/residuals.hpp"

namespace nadir {

/// The kind of interval. A costly formula gets doubles whatever is asked.
enum class Arithmetic { doubles, mpfr };

class Equations {
 public:
  virtual ~Equations() = default;

  /// Empty unless each surely has a value.
  [[nodiscard]] virtual Box values(const Box& z, Arithmetic arithmetic) const = 0;
  /// By columns. Empty unless all are smooth over the box.
  [[nodiscard]] virtual Box jacobian(const Box& z, Arithmetic arithmetic) const = 0;
  /// Both at a point, in plain doubles. No proof rests on it.
  [[nodiscard]] virtual Residuals::Linear estimate(const Vector& z) const = 0;
  [[nodiscard]] virtual bool can_be_enclosed() const = 0;

  struct Slopes {
    Box jacobian;
    Arithmetic arithmetic;
  };
  /// At a point, in doubles unless cancellation or underflow spoils them.
  [[nodiscard]] Slopes slopes_at(const Vector& z) const;
};

class SystemEquations final : public Equations {
 public:
  SystemEquations(const Relations& equations, std::int64_t& checks)
      : equations_(equations), checks_(checks) {}

  [[nodiscard]] Box values(const Box& z, Arithmetic arithmetic) const override;
  [[nodiscard]] Box jacobian(const Box& z, Arithmetic arithmetic) const override;
  [[nodiscard]] Residuals::Linear estimate(const Vector& z) const override;
  [[nodiscard]] bool can_be_enclosed() const override { return nadir::can_be_enclosed(equations_); }

 private:
  const Relations& equations_;
  std::int64_t& checks_;
};

/// The equations of Karush, Kuhn and Tucker. With L = f - sum(multiplier * constraint), they are
/// the slopes of L in the free variables, and then minus each active constraint. The unknowns are
/// the free variables, and then the multipliers.
class KktEquations final : public Equations {
 public:
  /// A variable that is not free lies somewhere in its side of `held`.
  KktEquations(Expression objective, Relations active, std::vector<std::size_t> free, Box held,
               std::int64_t& checks)
      : objective_(std::move(objective)),
        active_(std::move(active)),
        free_(std::move(free)),
        held_(std::move(held)),
        checks_(checks) {}

  [[nodiscard]] Box values(const Box& z, Arithmetic arithmetic) const override;
  [[nodiscard]] Box jacobian(const Box& z, Arithmetic arithmetic) const override;
  [[nodiscard]] Residuals::Linear estimate(const Vector& z) const override;
  [[nodiscard]] bool can_be_enclosed() const override {
    return objective_.can_be_enclosed() && nadir::can_be_enclosed(active_);
  }

  /// As `values`, but with the slopes in all the variables.
  [[nodiscard]] Box all_values(const Box& z, Arithmetic arithmetic) const;
  /// All the variables.
  [[nodiscard]] Box point_in(const Box& z) const { return with_components(held_, free_, z); }
  [[nodiscard]] KktEquations held_in(const Box& sides) const;
  /// Where doubles cannot hold the Hessian of f at z, takes f in units of that Hessian's size.
  void choose_unit(const Vector& z);

  [[nodiscard]] const std::optional<Interval>& unit() const { return unit_; }
  [[nodiscard]] const Relations& active() const { return active_; }
  [[nodiscard]] const std::vector<std::size_t>& free() const { return free_; }

 private:
  [[nodiscard]] bool takes_mpfr(Arithmetic asked) const;
  template <class I>
  [[nodiscard]] FastInterval in_units(const I& y) const;
  template <class I>
  [[nodiscard]] Box values_in(const Box& z) const;
  template <class I>
  [[nodiscard]] Box jacobian_in(const Box& z) const;

  Expression objective_;
  Relations active_;
  std::vector<std::size_t> free_;
  Box held_;
  std::optional<Interval> unit_;
  std::int64_t& checks_;
};

}  // namespace nadir
