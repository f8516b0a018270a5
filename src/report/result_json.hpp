#pragma once

#include "job/job.hpp"
#include "report/json.hpp"

namespace nadir {

/// What is known before the run: the command, the formula, the variables and the method.
JsonObject problem_json(const Job& job);

/// Everything else but the trace.
JsonObject result_json(const Job& job, const Outcome& outcome);

/// A number for one variable, and an array for several.
std::string point_json(std::span<const double> x);

std::string inspection_json(const Job& job, const Inspection& point);

std::string convergence_json(const std::optional<Convergence>& convergence);

}  // namespace nadir
