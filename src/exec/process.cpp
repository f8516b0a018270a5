#include "exec/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <mutex>

#include "base/descriptor.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it

namespace nadir {
namespace {

/// A program that is told to end has this long to tidy up.
constexpr double grace_seconds = 2;

/// Held from making a child's pipes until it has started, so that no other child inherits them.
std::mutex spawning;

struct Pipe {
  Pipe() {
    std::array<int, 2> ends = {-1, -1};
    if (pipe(ends.data()) != 0) return;
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    read_end = Descriptor(ends[0]);
    write_end = Descriptor(ends[1]);
  }

  Descriptor read_end, write_end;
};

/// Returns errno, or 0.
int spawn(pid_t& child, const std::vector<std::string>& arguments, std::array<int, 3> streams) {
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (const std::string& argument : arguments)
    words.push_back(const_cast<char*>(argument.c_str()));
  words.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (std::size_t i = 0; i < streams.size(); ++i) {
    posix_spawn_file_actions_adddup2(&actions, streams[i], static_cast<int>(i));
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  const int error = posix_spawnp(&child, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// Reads what is there. False if there was nothing.
bool drain(Descriptor& from, std::string& into, std::size_t kept) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = from.is_open() ? read(from.get(), buffer.data(), buffer.size()) : 0;
  if (count == 0) from.close();
  if (count <= 0) return false;
  into.append(buffer.data(), static_cast<std::size_t>(count));
  if (into.size() / 2 > kept) into.erase(0, into.size() - kept);
  return true;
}

void feed(Descriptor& to, std::string_view& input) {
  const ssize_t count = input.empty() ? 0 : write(to.get(), input.data(), input.size());
  if (count > 0) input.remove_prefix(static_cast<std::size_t>(count));
  if (input.empty() || (count < 0 && errno == EPIPE)) to.close();
}

/// The child is left unreaped, so that its number still names its group.
bool has_exited(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         info.si_pid != 0;
}

}  // namespace

Finished run_process(const std::vector<std::string>& arguments, std::string_view input,
                     std::size_t kept_output) {
  using How = Finished::How;
  constexpr std::size_t kept_errors = 2000;
  std::unique_lock lock(spawning);
  Pipe in;
  Pipe out;
  Pipe errors;
  pid_t child = 0;
  if (const int error = spawn(child, arguments,
                              {in.read_end.get(), out.write_end.get(), errors.write_end.get()})) {
    return {How::not_started, error, {}, {}};
  }
  lock.unlock();
  for (Descriptor* theirs : {&in.read_end, &out.write_end, &errors.write_end}) theirs->close();
  for (const Descriptor* ours : {&in.write_end, &out.read_end, &errors.read_end}) {
    fcntl(ours->get(), F_SETFL, O_NONBLOCK);
  }

  Finished finished{How::exited, 0, {}, {}};
  const auto collect = [&] {
    const bool more = drain(out.read_end, finished.output, kept_output);
    return drain(errors.read_end, finished.errors, kept_errors) || more;
  };
  const auto is_silent = [&] { return !out.read_end.is_open() && !errors.read_end.is_open(); };
  const auto attend = [&] {
    std::array<pollfd, 3> streams = {{{in.write_end.get(), POLLOUT, 0},
                                      {out.read_end.get(), POLLIN, 0},
                                      {errors.read_end.get(), POLLIN, 0}}};
    poll(streams.data(), streams.size(), is_silent() ? 1 : 20);
    feed(in.write_end, input);
    collect();
  };
  while (finished.how == How::exited && !has_exited(child)) {
    attend();
    if (Deadline::has_passed())
      finished.how = interrupt_requested ? How::interrupted : How::timed_out;
  }
  if (finished.how != How::exited) {
    for (const int signal : {SIGTERM, SIGCONT}) kill(-child, signal);
    // The shell ends at once. Its children have ended when they no longer hold the pipes.
    const auto last_moment = Deadline::Clock::now() + std::chrono::duration<double>(grace_seconds);
    while (Deadline::Clock::now() < last_moment && !(is_silent() && has_exited(child))) attend();
  }
  kill(-child, SIGKILL);
  for (int reads = 0; reads < 64 && collect();) ++reads;
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return {How::not_started, errno, {}, {}};
  }
  if (finished.how == How::exited && WIFSIGNALED(status)) finished.how = How::killed_by_signal;
  finished.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  return finished;
}

}  // namespace nadir
