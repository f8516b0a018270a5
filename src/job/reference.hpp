// The point from which the error of a run is measured.
#pragma once

#include <memory>

#include "job/job.hpp"

namespace nadir {

struct Reference {
  enum class Source {
    none,
    given,     ///< By --solution.
    refined,   ///< The solution that the run approaches, to all the digits.
    best_run,  ///< Where none can be refined: the best answer near it.
  };

  Source source = Source::none;
  Vector x = {};                                      ///< For a line search, the step.
  std::shared_ptr<const PreciseAnswer> precise = {};  ///< Under `--precision`.

  /// Nothing at a best run's own answer, whose error is unknown.
  [[nodiscard]] std::optional<double> error_of(const Vector& point) const;
  [[nodiscard]] std::optional<Big> error_of(const Big& point) const;
};

/// Empty for `none`.
std::string_view name_of(Reference::Source source);

/// For a run that the job has just made. Its source is `given`, `refined` or `none`.
Reference reference_for(Job& job, const Outcome& run);

}  // namespace nadir
