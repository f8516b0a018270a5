#include <unistd.h>

#include <csignal>

#include "base/interrupt.hpp"
#include "cli/arguments.hpp"
#include "exec/process.hpp"
#include "nadir/error.hpp"
#include "report/output.hpp"

namespace {

/// One evaluation in high precision may take hours, and `timeout` sends no second signal.
constexpr unsigned seconds_to_stop = 10;

/// Ends the program as `signal` would, once its temporary files are gone.
void end_by(int signal) {
  nadir::do_last_task();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// The signals that have come, one bit for each.
std::atomic<unsigned> signals_seen{0};

/// The first signal asks the run to end with its best point; a second ends the program.
void catch_signals() {
  std::signal(SIGALRM, [](int) { end_by(SIGTERM); });
  struct sigaction action {};
  action.sa_handler = [](int signal) {
    const unsigned bit = 1U << static_cast<unsigned>(signal);
    if ((signals_seen.fetch_or(bit) & bit) != 0) return end_by(signal);
    nadir::interrupt_requested = true;
    if (signal != SIGINT) alarm(seconds_to_stop);
  };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction inherited {};
    sigaction(signal, nullptr, &inherited);
    if (signal != SIGHUP || inherited.sa_handler != SIG_IGN)
      sigaction(signal, &action, nullptr);  // nohup holds
  }
  // Writes report these as errors, so that commands still running can be ended first.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If this were inherited as ignored, no command's exit status could be read.
  std::signal(SIGCHLD, SIG_DFL);
}

int run(const std::vector<std::string>& arguments) {
  auto parsed = nadir::read_arguments(arguments);
  if (auto* call = std::get_if<nadir::Call>(&parsed)) return call->command->run(call->invocation);
  nadir::Output output;
  output.write(std::get<std::string>(parsed));
  output.finish();
  return nadir::answered;
}

}  // namespace

int main(int argc, char** argv) {
  catch_signals();
  try {
    return run({argv + 1, argv + argc});
  } catch (const nadir::ClosedPipe&) {
    end_by(SIGPIPE);  // as any filter does
  } catch (const std::bad_alloc&) {
    nadir::tell("out of memory");
  } catch (const std::exception& error) {
    nadir::tell(error.what());
  }
  return nadir::refused;
}
