// Why a run ended.
#pragma once

#include <array>
#include <exception>
#include <string>
#include <string_view>
#include <utility>

#include "nadir/result.hpp"
#include "problem/options.hpp"

namespace nadir {

enum class PointKind { minimum, maximum, saddle, inflection, not_stationary, undetermined };

std::string_view name_of(PointKind kind);

/// The kind of point for f, given its kind for the function that the solver minimised.
PointKind as_seen_by_user(PointKind kind, Goal goal);

/// The message is formatted only if someone reads it, which a million-row batch does not.
struct Verdict {
  Status status = Status::stalled;
  /// {0} and {1} are the figures. {minimum}, {maximum}, {lower}, {lowest}, {falls} and {downhill}
  /// turn into their opposites when the goal is a maximum.
  const char* text = "";
  std::array<double, 2> figures = {};

  [[nodiscard]] bool ok() const { return is_answer(status); }
  [[nodiscard]] std::string message(Goal goal) const;
};

/// Ends a run from inside an evaluation: a budget, an interrupt or a failed command.
struct Stop : std::exception {
  explicit Stop(Verdict why, std::string more = {}) : verdict(why), detail(std::move(more)) {}

  Verdict verdict;
  std::string detail;  ///< Follows the verdict's message.
};

}  // namespace nadir
