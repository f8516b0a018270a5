// What `check` and `eval` share: the derivatives at a point, in the flat formats.
#pragma once

#include "job/job.hpp"
#include "solve/inspect.hpp"

namespace nadir {

inline std::string slope_column(const Names& variables, std::size_t i) {
  return variables.size() == 1 ? "df" : "df_" + variables[i];
}

inline ResultColumns value_and_derivatives(const Names& variables) {
  ResultColumns all = shared_columns("fx");
  for (std::size_t i = 0; i < variables.size(); ++i)
    all.push_back(own_column({slope_column(variables, i), Look::number, 1}));
  if (variables.size() == 1) all.push_back(own_column({"d2f", Look::number, 2}));
  return all;
}

inline ResultRow row_at(const Inspection& at, const Names& variables) {
  ResultRow row{at.x, at.fx};
  row.own.reserve(at.gradient.size() + 1);
  for (std::size_t i = 0; i < at.gradient.size(); ++i)
    row.own.emplace_back(slope_column(variables, i), at.gradient[i]);
  if (at.hessian.size() == 1) row.own.emplace_back("d2f", at.hessian[0]);
  return row;
}

}  // namespace nadir
