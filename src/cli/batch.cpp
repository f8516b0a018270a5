#include "batch/batch.hpp"

#include "base/refuse.hpp"
#include "cli/common.hpp"

namespace nadir {

ExitCode batch_command(Invocation& invocation) {
  Request request = read_request(invocation.command, invocation.options);
  const std::string path = only_operand(invocation, "");
  if (path.empty())
    refuse("batch needs a file with one problem in each row, or - for standard input");
  Batch batch(request, invocation.options, path);
  Destination destination(request, &batch.table());
  note(request, fmt::format("{} has {} columns", batch.table().input().name(),
                            batch.table().columns().size()));
  const bool ok = batch.run(destination.output);
  destination.output.finish();
  return ok ? answered : no_answer;
}

}  // namespace nadir
