// What the subcommands share.
#pragma once

#include <optional>

#include "batch/table.hpp"
#include "cli/commands.hpp"
#include "plot/canvas.hpp"
#include "report/layout.hpp"

namespace nadir {

/// Where a run's results go. Make it once the input has been checked, and before the work.
struct Destination {
  /// Refuses to write over the table that is being read, if there is one.
  explicit Destination(Request& request, const TableReader* table = nullptr);

  Output output;
  std::optional<Canvas> canvas;
};

/// The request, with its formula from the operands. Refuses any more operands.
Request read_with_formula(const Invocation& invocation);

/// The one operand, or `otherwise` if there is none.
std::string only_operand(const Invocation& invocation, std::string_view otherwise);

/// For -v.
void note(const Request& request, const std::string& message);

}  // namespace nadir
