#include "problem/verdict.hpp"

#include <fmt/core.h>

namespace nadir {

std::string_view name_of(Status status) {
  switch (status) {
    case Status::converged: return "converged";
    case Status::boundary: return "boundary";
    case Status::no_bracket: return "no_bracket";
    case Status::no_root: return "no_root";
    case Status::pole: return "pole";
    case Status::jump: return "jump";
    case Status::flat: return "flat";
    case Status::unbounded: return "unbounded";
    case Status::diverged: return "diverged";
    case Status::cycle: return "cycle";
    case Status::not_finite: return "not_finite";
    case Status::wrong_curvature: return "wrong_curvature";
    case Status::not_descent: return "not_descent";
    case Status::stalled: return "stalled";
    case Status::limit: return "limit";
    case Status::incomplete: return "incomplete";
    case Status::interrupted: return "interrupted";
    case Status::command_failed: return "command_failed";
    case Status::bad_input: break;
  }
  return "bad_input";
}

std::string_view name_of(PointKind kind) {
  switch (kind) {
    case PointKind::minimum: return "minimum";
    case PointKind::maximum: return "maximum";
    case PointKind::saddle: return "saddle";
    case PointKind::inflection: return "inflection";
    case PointKind::not_stationary: return "not_stationary";
    case PointKind::undetermined: break;
  }
  return "undetermined";
}

PointKind as_seen_by_user(PointKind kind, Goal goal) {
  if (goal != Goal::maximum) return kind;
  if (kind == PointKind::minimum) return PointKind::maximum;
  return kind == PointKind::maximum ? PointKind::minimum : kind;
}

std::string Verdict::message(Goal goal) const {
  const auto word = [goal](const char* for_minimum, const char* for_maximum) {
    return goal == Goal::maximum ? for_maximum : for_minimum;
  };
  return fmt::format(
      fmt::runtime(text), figures[0] + 0.0, figures[1] + 0.0,
      fmt::arg("minimum", word("minimum", "maximum")),
      fmt::arg("maximum", word("maximum", "minimum")), fmt::arg("lower", word("lower", "higher")),
      fmt::arg("lowest", word("lowest", "highest")), fmt::arg("falls", word("falls", "rises")),
      fmt::arg("downhill", word("downhill", "uphill")));
}

}  // namespace nadir
