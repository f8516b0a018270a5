#include "result/verdict.hpp"

#include <fmt/core.h>

#include "base/real.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace nadir {
namespace {

/// To two digits, and never less: a bound that is printed must still hold.
double rounded_up(double bound) {
  if (!(bound >= smallest_normal * 100) || std::isinf(bound)) return bound;
  const double unit = std::pow(10.0, std::floor(std::log10(bound)) - 1);
  return std::ceil(bound / unit * (1 - 4 * eps)) * unit;
}

}  // namespace

std::string bound_text(double bound) { return fmt::format("{:.2g}", rounded_up(bound)); }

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
    case Status::stepped: return "stepped";
    case Status::infeasible: return "infeasible";
    case Status::bad_input: break;
  }
  return "bad_input";
}

std::string_view name_of(Proof proof) {
  switch (proof) {
    case Proof::unique: return "unique";
    case Proof::exists: return "exists";
    case Proof::possible: return "possible";
    case Proof::none: break;
  }
  return "none";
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

std::string Verdict::message(Voice voice) const {
  const auto word = [&](const char* for_minimum, const char* for_maximum) {
    return voice.goal == Goal::maximum ? for_maximum : for_minimum;
  };
  const std::string_view the_default =
      LibraryWording::is_in_force() ? "the method auto" : "-m auto";
  const auto to_auto = [&](std::string_view lead) {
    return voice.by_auto ? std::string() : fmt::format("{} {}", lead, the_default);
  };
  const auto to_prove = [&](const char* advice) {
    return voice.can_prove ? for_the_program(advice) : std::string();
  };
  // fmt 12 does not see the name of an argument that is const.
  const auto fill = [this](auto&&... arguments) {
    return worded_with(text_, fmt::make_format_args(arguments...));
  };
  std::string message = fill(
      figures_[0] + 0.0, figures_[1] + 0.0, fmt::arg("bound", bound_text(figures_[0])),
      fmt::arg("minimum", word("minimum", "maximum")),
      fmt::arg("maximum", word("maximum", "minimum")), fmt::arg("lower", word("lower", "higher")),
      fmt::arg("lowest", word("lowest", "highest")), fmt::arg("falls", word("falls", "rises")),
      fmt::arg("downhill", word("downhill", "uphill")), fmt::arg("try_auto", to_auto("; try")),
      fmt::arg("or_auto", to_auto(", or try")), fmt::arg("or_all", to_prove(", or use --all")),
      fmt::arg("or_global", to_prove(", or use --global")));
  constexpr std::string_view no_distance = "within 0 of x";
  if (const std::size_t at = figures_[0] == 0 ? message.find(no_distance) : std::string::npos;
      at != std::string::npos)
    message.replace(at, no_distance.size(), "at x");
  return message;
}

}  // namespace nadir
