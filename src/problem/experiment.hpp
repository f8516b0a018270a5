// All the runs of a black box in one solve.
#pragma once

#include <deque>

#include "linear/quadric.hpp"
#include "problem/chart.hpp"
#include "problem/expression.hpp"

namespace nadir {

struct Observation {
  Vector x;
  Vector outputs;  ///< What is modelled: the program's named outputs, or else the values.
  Vector values;   ///< Of f as it is minimised, and then of each relation.
  bool has_failed;
};

/// For a system, f is the sum of the squared residuals.
class Experiment {
 public:
  /// `objective` is null for a system.
  Experiment(Meter& its_meter, Function* objective, const Relations& its_relations,
             const SolveOptions& its_options);

  /// No point is run twice.
  const Observation& at(const Vector& x);
  /// Runs them at once, as far as --jobs and the budget allow.
  void run_all(std::span<const Vector> points);
  [[nodiscard]] bool has_run(const Vector& x) const { return known_.contains(x); }
  [[nodiscard]] const std::deque<Observation>& history() const { return history_; }
  [[nodiscard]] bool is_system() const { return objective_ == nullptr; }

  /// Models of the values, from those of the outputs, by the chain rule.
  [[nodiscard]] std::vector<Quadric> composed(const Observation& at, const Chart& chart,
                                              const std::vector<Quadric>& outputs) const;
  /// What the digits of the outputs leave uncertain in each value.
  [[nodiscard]] Vector rounding_in(const Observation& at) const;

  Meter& meter;
  const Relations& relations;
  const SolveOptions& options;

 private:
  struct Part {
    Function* outer;  ///< Null if its value is an output itself.
    double sign;
  };

  Function* objective_;
  Function* program_;        ///< Whichever formula can run it.
  std::vector<Part> parts_;  ///< The objective, if there is one, and the relations.
  std::deque<Observation> history_;
  std::map<Vector, const Observation*> known_;
};

}  // namespace nadir
