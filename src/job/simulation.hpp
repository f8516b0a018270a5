// A problem under --exec: one command, and the functions of what it prints.
#pragma once

#include "exec/external.hpp"
#include "job/statement.hpp"

namespace nadir {

struct BestRun {
  Vector x;
  std::optional<double> fx;  ///< None for a system.
  double violation;          ///< The largest, of its equations or its constraints.
};

class Simulation {
 public:
  /// `context` has the variables. Any other name in a formula is an output of the command.
  Simulation(const Problem& problem, const std::vector<Statement>& statements,
             FormulaContext context, Parameters& parameters);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  void use_cache(const std::string& path) { command_->use_cache(path); }
  /// Call after the parameters have changed.
  void refresh();
  void begin_solve();

  /// A system has none.
  [[nodiscard]] Function& objective() const;
  /// Each is over all the variables.
  [[nodiscard]] const Relations& relations() const { return relations_; }
  [[nodiscard]] const ExternalCommand& command() const { return *command_; }
  /// Of this solve so far, to show while it works.
  [[nodiscard]] const std::optional<BestRun>& best() const { return best_; }
  /// The objective at each point that has been run.
  [[nodiscard]] std::vector<std::pair<Vector, double>> known_values() const;

 private:
  class Reading;

  Vector outputs(std::span<const double> x);
  void compare_with_best(std::span<const double> x, const Vector& outputs);

  Parameters& parameters_;
  Goal goal_;
  std::optional<ExternalCommand> command_;
  std::unique_ptr<Reading> objective_;
  std::vector<std::unique_ptr<Reading>> sides_;  ///< Of the relations, in order.
  Relations relations_;
  std::optional<BestRun> best_;
};

}  // namespace nadir
