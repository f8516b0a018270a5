#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/descriptor.hpp"

namespace nadir {

/// The reader of our output has gone, which is no error.
struct ClosedPipe : std::exception {};

struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Standard output or a file, where every failure to write is reported.
class Output {
 public:
  /// An empty path or `-` is standard output. A file is opened at once, so that a bad path fails
  /// before the work, but it keeps its contents until there is something to put in their place.
  explicit Output(std::string_view path = {});
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  /// Removes a file that this made and never wrote to.
  ~Output();

  void write(std::string_view text);
  void flush();
  void finish();

  [[nodiscard]] bool is_terminal() const;
  /// On a terminal, unless NO_COLOR is set.
  [[nodiscard]] bool wants_colour() const;
  /// True if both are the same regular file.
  [[nodiscard]] bool is_same_file(int other) const;
  [[nodiscard]] int descriptor() const { return file_.is_open() ? file_.get() : STDOUT_FILENO; }

 private:
  void send(std::string_view text);
  [[noreturn]] void fail() const;

  std::string path_;
  Descriptor file_;
  std::string pending_;
  bool created_ = false, started_ = false;
};

/// A line on stderr, after the program's name.
void tell(std::string_view message);
void tell(std::span<const std::string> messages);

}  // namespace nadir
