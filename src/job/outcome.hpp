// The one record of a run, whatever its kind.
#pragma once

#include "job/listing.hpp"
#include "result/fields.hpp"

namespace nadir {

/// A result as the flat formats show it. A proof or `eval` has one for each point.
struct ResultRow {
  Vector x;  ///< Empty if there is no point.
  double fx = not_a_number;
  std::optional<PointKind> point = {};
  std::optional<Proof> proof = {};
  std::optional<double> error_bound = {};
  std::optional<Range> interval = {};
  Cell answer = {};  ///< What was asked for, where that is not x in doubles.
  std::vector<std::pair<std::string, Cell>> own = {};  ///< Cells of other columns, by name.
};

inline std::string_view point_name(std::optional<PointKind> point) {
  return name_of(point.value_or(PointKind::undetermined));
}

/// What a proof found beside its points.
struct Coverage {
  bool is_complete;
  /// How many rows hold a result. With none, the one row has the best point seen.
  std::size_t found;
  std::vector<Vector> singular = {};
  std::vector<std::vector<Range>> open = {};
};

/// The line that a step was taken along.
struct Ray {
  Vector direction;
  double step, first_value, first_slope, mu2;
};

struct Outcome : Summary {
  std::string_view method;
  std::optional<double> theory;  ///< The order of the method.
  Voice voice = {};
  std::vector<ResultRow> rows;  ///< At least one, unless an observer took the points of `eval`.
  std::vector<ConstraintState> constraints;
  std::shared_ptr<const PreciseAnswer> precise;  ///< Under `--precision`.
  std::optional<Coverage> coverage;
  std::optional<Ray> ray;
  /// Of a fit: the half-widths of the parameters' confidence intervals, and their correlations.
  Vector margins, correlation;
  Names warnings;

  // The whole result. It is made only for a style that prints it.
  Fields fields;
  Listing listing;

  [[nodiscard]] std::string message() const { return Summary::message(voice); }
  [[nodiscard]] const Vector& x() const { return rows.front().x; }
  /// What methods are compared on.
  [[nodiscard]] Vector answer() const { return ray ? Vector{ray->step} : x(); }
};

}  // namespace nadir
