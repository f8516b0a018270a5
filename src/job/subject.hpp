// What is solved: a formula, a command, a black box, equations or a model.
#pragma once

#include "job/fit_model.hpp"
#include "job/simulation.hpp"
#include "job/statement.hpp"
#include "solve/methods.hpp"

namespace nadir {

struct Subject {
  /// Refuses what cannot be read. The parameters must outlive it.
  Subject(const Problem& problem, Parameters& parameters);

  Names variables;
  std::unique_ptr<FormulaFunction> formula;
  std::unique_ptr<Simulation> external;
  std::unique_ptr<FitModel> model;
  CompiledRelations relations;  ///< The equations or the constraints, unless `external` has them.
  bool is_system = false;
};

/// True if the method that is asked for is of the one family and not of the other.
bool is_only_for(Family family, Family other, const Problem& problem);

}  // namespace nadir
