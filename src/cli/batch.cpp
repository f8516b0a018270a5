#include "batch/batch.hpp"

#include "base/refuse.hpp"
#include "cli/common.hpp"
#include "plot/profile.hpp"

namespace nadir {

ExitCode batch_command(Invocation& invocation) {
  Request request = read_request(invocation.command, invocation.options);
  const std::string path = only_operand(invocation, "");
  if (path.empty())
    refuse("batch needs a file with one problem in each row, or - for standard input");
  if (request.plot && !request.rows.profiles)
    refuse("the picture of a batch is the performance profile of its methods: add --profile");
  Batch batch(request, invocation.options, path);
  Destination destination(request, &batch.table());
  note(request, fmt::format("{} has {} columns", batch.table().input().name(),
                            batch.table().columns().size()));
  const bool ok = batch.run(destination.output);
  destination.output.finish();
  if (destination.canvas) {
    Picture picture = destination.canvas->new_picture();
    draw_profile(picture, batch.profile());
    destination.canvas->draw(picture);
  }
  return ok ? answered : no_answer;
}

}  // namespace nadir
