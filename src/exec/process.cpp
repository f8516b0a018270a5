#include "exec/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <list>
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
bool drain(Descriptor& from, const std::function<void(std::string_view)>& take) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = from.is_open() ? read(from.get(), buffer.data(), buffer.size()) : 0;
  if (count == 0) from.close();
  if (count <= 0) return false;
  take({buffer.data(), static_cast<std::size_t>(count)});
  return true;
}

void feed(Descriptor& to, std::string_view& input) {
  const ssize_t count = input.empty() ? 0 : write(to.get(), input.data(), input.size());
  if (count > 0) input.remove_prefix(static_cast<std::size_t>(count));
  if (input.empty() || (count < 0 && errno == EPIPE)) to.close();
}

class Child {
 public:
  explicit Child(Launch launch) : launch_(std::move(launch)) {
    const std::scoped_lock lock(spawning);
    Pipe in;
    Pipe out;
    Pipe errors;
    start_error_ = spawn(id_, launch_.arguments,
                         {in.read_end.get(), out.write_end.get(), errors.write_end.get()});
    if (start_error_ != 0) id_ = 0;
    in_ = std::move(in.write_end);
    out_ = std::move(out.read_end);
    errors_ = std::move(errors.read_end);
    for (const pollfd& stream : streams()) fcntl(stream.fd, F_SETFL, O_NONBLOCK);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { reap(); }

  [[nodiscard]] std::array<pollfd, 3> streams() const {
    return {{{in_.get(), POLLOUT, 0}, {out_.get(), POLLIN, 0}, {errors_.get(), POLLIN, 0}}};
  }
  [[nodiscard]] bool is_silent() const { return !out_.is_open() && !errors_.is_open(); }

  /// The child is left unreaped, so that its number still names its group.
  [[nodiscard]] bool has_exited() const {
    siginfo_t info{};
    return id_ == 0 ||
           waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
  }

  /// False if it had nothing to say.
  bool exchange() {
    constexpr std::size_t kept_errors = 2000;
    feed(in_, launch_.input);
    const bool more = drain(out_, launch_.on_output);
    const auto keep = [&](std::string_view text) {
      said_ += text;
      if (said_.size() / 2 > kept_errors) said_.erase(0, said_.size() - kept_errors);
    };
    return drain(errors_, keep) || more;
  }

  void signal(int number) const {
    if (id_ != 0) kill(-id_, number);
  }

  /// `how` is `exited` for one that was left to end by itself.
  void finish(Finished::How how) {
    using How = Finished::How;
    const std::optional<int> status = reap();
    if (!status) return launch_.on_end({How::not_started, start_error_, {}, {}});
    // A process that has left the group may go on writing for ever.
    constexpr int most_last_reads = 64;
    for (int reads = 0; reads < most_last_reads && exchange();) ++reads;
    const bool was_killed = WIFSIGNALED(*status);
    launch_.on_end({how == How::exited && was_killed ? How::killed_by_signal : how,
                    was_killed ? WTERMSIG(*status) : WEXITSTATUS(*status),
                    {},
                    std::move(said_)});
  }

 private:
  std::optional<int> reap() {
    signal(SIGKILL);
    const pid_t id = std::exchange(id_, 0);
    if (id == 0) return std::nullopt;
    int status = 0;
    while (waitpid(id, &status, 0) < 0) {
      start_error_ = errno;
      if (errno != EINTR) return std::nullopt;
    }
    return status;
  }

  Launch launch_;
  pid_t id_ = 0;
  int start_error_ = 0;
  Descriptor in_, out_, errors_;
  std::string said_;  ///< On stderr.
};

/// Waits a moment for any of them, and passes on what they have written.
void attend(std::list<Child>& children) {
  std::vector<pollfd> streams;
  for (const Child& child : children)
    std::ranges::copy(child.streams(), std::back_inserter(streams));
  // A child that has closed its pipes is about to exit, and no stream will show that.
  const int milliseconds = std::ranges::any_of(children, &Child::is_silent) ? 1 : 20;
  poll(streams.data(), streams.size(), milliseconds);
  for (Child& child : children) child.exchange();
}

void cut_short(std::list<Child>& children) {
  const auto how = interrupt_requested ? Finished::How::interrupted : Finished::How::timed_out;
  for (const Child& child : children) {
    for (const int signal : {SIGTERM, SIGCONT}) child.signal(signal);
  }
  // The shell ends at once. Its children have ended when they no longer hold the pipes.
  const auto has_ended = [](const Child& child) { return child.is_silent() && child.has_exited(); };
  const auto last_moment = Deadline::Clock::now() + std::chrono::duration<double>(grace_seconds);
  while (Deadline::Clock::now() < last_moment && !std::ranges::all_of(children, has_ended))
    attend(children);
  for (Child& child : children) child.finish(how);
}

/// The shell of the last task reads a pipe, which closes when this program ends.
std::atomic<int> last_task_pipe{-1};
std::atomic<pid_t> last_task_shell{0};

}  // namespace

void run_processes(std::size_t at_once, const std::function<std::optional<Launch>()>& next) {
  std::list<Child> children;
  for (;;) {
    while (children.size() < at_once) {
      std::optional<Launch> launch = next();
      if (!launch) break;
      children.emplace_back(std::move(*launch));
    }
    if (children.empty()) return;
    attend(children);
    children.remove_if([](Child& child) {
      const bool has_exited = child.has_exited();
      if (has_exited) child.finish(Finished::How::exited);
      return has_exited;
    });
    if (Deadline::has_passed()) return cut_short(children);
  }
}

Finished run_process(const std::vector<std::string>& arguments, std::string_view input) {
  Finished finished{};
  std::string output;
  std::optional<Launch> only =
      Launch{arguments, input, [&](std::string_view text) { output += text; },
             [&](Finished end) { finished = std::move(end); }};
  run_processes(1, [&] { return std::exchange(only, std::nullopt); });
  finished.output = std::move(output);
  return finished;
}

int arrange_last_task(const std::string& script, const std::string& argument) {
  const std::scoped_lock lock(spawning);
  const Pipe pipe;
  const Descriptor nowhere(open("/dev/null", O_WRONLY | O_CLOEXEC));
  pid_t shell = 0;
  if (const int error =
          spawn(shell, {"/bin/sh", "-c", "trap '' INT TERM HUP; read _; " + script, "sh", argument},
                {pipe.read_end.get(), nowhere.get(), nowhere.get()}))
    return error;
  last_task_shell = shell;
  last_task_pipe = fcntl(pipe.write_end.get(), F_DUPFD_CLOEXEC, 0);
  return 0;
}

void do_last_task() {
  if (const int pipe = last_task_pipe.exchange(-1); pipe >= 0) close(pipe);
  if (const pid_t shell = last_task_shell; shell != 0) {
    while (waitpid(shell, nullptr, 0) < 0 && errno == EINTR) continue;
  }
}

}  // namespace nadir
