// The theorems of several variables. Each is given an estimate z of a solution and the point x that
// is to be reported, and either proves that a solution lies near both or gives nothing.
#pragma once

#include "certify/certificate.hpp"
#include "certify/krawczyk.hpp"
#include "problem/programme.hpp"

namespace nadir {

struct Certified {
  Certificate certificate;  ///< Around x.
  Box box;                  ///< Holds the solution.
};

class SystemChecker {
 public:
  SystemChecker(const Relations& relations, std::int64_t& checks) : equations(relations, checks) {}

  /// By Krawczyk's test.
  [[nodiscard]] std::optional<Certified> solution(const Vector& z, const Vector& x) const;
  /// Every residual at z is exactly 0. Other solutions may lie close.
  [[nodiscard]] std::optional<Certified> exact_solution(const Vector& z, const Vector& x) const;

  const SystemEquations equations;
};

/// The one test of a minimum: free, on bounds, under constraints, or of a fit. A zero of the KKT
/// equations of some working constraints is a strict local minimum if
///  - it meets the other constraints,
///  - the multiplier of each working inequality is positive, and
///  - the Hessian of L is positive definite along the working constraints
/// (Nocedal and Wright, Numerical Optimization, 2006, theorem 12.6). The last holds if the
/// equations' Jacobian has a positive eigenvalue for each free variable (Gould, Mathematical
/// Programming 32, 1985). A working bound holds its variable, and its multiplier is the slope of L.
class MinimumChecker {
 public:
  /// The programme must outlive it.
  MinimumChecker(const Programme& programme, std::vector<std::size_t> working,
                 std::int64_t& checks);

  [[nodiscard]] std::optional<Certified> minimum(const Vector& z, const Vector& x,
                                                 Arithmetic arithmetic) const;

  /// A minimum within the bounds alone is one under the constraints, if they hold all around it.
  [[nodiscard]] std::optional<Certificate> under_constraints(const Certificate& within_bounds,
                                                             const Vector& x) const;

  [[nodiscard]] const KktEquations& equations() const { return equations_; }
  void choose_unit(const Vector& z) { equations_.choose_unit(z); }

 private:
  enum class Strictly { no, yes };
  [[nodiscard]] bool meets_the_others(const Box& x, Strictly strictly) const;
  [[nodiscard]] bool has_positive_multipliers(const KktEquations& equations, const Box& z) const;
  [[nodiscard]] bool is_alone(const EnclosedZero& zero, const Vector& z, const Box& ball,
                              Arithmetic arithmetic) const;

  const Programme& programme_;
  std::vector<std::size_t> working_;
  KktEquations equations_;
  std::int64_t& checks_;
};

}  // namespace nadir
