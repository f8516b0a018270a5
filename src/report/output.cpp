#include "report/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>

#include <cstdio>
#include <cstdlib>

#include "base/text.hpp"

namespace nadir {

Output::Output(std::string_view path) : path_(path == "-" ? "" : path) {
  if (path_.empty()) return;
  for (const char* extension : {".xlsx", ".xls", ".ods"}) {
    if (lower_case(path_).ends_with(extension))
      tell(fmt::format("{} will hold text, not a spreadsheet; a spreadsheet opens a .csv",
                       printable(path_, 200)));
  }
  file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  created_ = file_.is_open();
  if (!created_) file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666));
  if (!file_.is_open()) fail();
}

Output::~Output() {
  if (created_ && !started_) unlink(path_.c_str());
}

void Output::fail() const {
  if (errno == EPIPE) throw ClosedPipe();
  const std::string reason = system_message();
  throw OutputError(fmt::format("cannot write {}: {}",
                                path_.empty() ? "the output" : printable(path_, 200), reason));
}

void Output::write(std::string_view text) {
  constexpr std::size_t block = 1 << 15;
  if (pending_.size() + text.size() < block) {
    pending_ += text;
    return;
  }
  flush();
  send(text);
}

void Output::flush() {
  send(pending_);
  pending_.clear();
}

void Output::send(std::string_view text) {
  if (!std::exchange(started_, true) && is_same_file(file_.get()) && ftruncate(file_.get(), 0) != 0)
    fail();
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor(), text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd ready{descriptor(), POLLOUT, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void Output::finish() {
  flush();
  if (!file_.close()) fail();
}

bool Output::is_terminal() const { return isatty(descriptor()) != 0; }

bool Output::wants_colour() const {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return is_terminal() && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool Output::is_same_file(int other) const {
  struct stat ours {};
  struct stat theirs {};
  return fstat(descriptor(), &ours) == 0 && fstat(other, &theirs) == 0 && S_ISREG(ours.st_mode) &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

void tell(std::span<const std::string> messages) {
  for (const std::string& message : messages) tell(message);
}

void tell(std::string_view message) {
  std::fputs(fmt::format("nadir: {}\n", message).c_str(), stderr);
}

}  // namespace nadir
