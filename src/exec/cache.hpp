// The --cache file: a CSV of each point at which a command has run.
#pragma once

#include <map>

#include "base/descriptor.hpp"
#include "exec/printed.hpp"

namespace nadir {

/// Several solves may share one file at once.
class RunCache {
 public:
  enum class Layout {
    last_line,  ///< Version 1: the names, `fx` and `command`.
    named       ///< Version 2: with `outputs` before `command`. It serves for either.
  };

  /// Makes the file if there is none. Refuses one that is not this command's, and leaves it whole.
  RunCache(std::string path, const Names& names, std::string_view command, Layout needed);

  [[nodiscard]] bool keeps_names() const { return layout_ == Layout::named; }
  /// A run that failed has printed nothing.
  [[nodiscard]] const std::map<std::vector<double>, Printed>& runs() const { return runs_; }
  /// The row is in the file when this returns.
  void add(const std::vector<double>& point, const Printed& printed);

 private:
  [[nodiscard]] std::string header(Layout layout) const;
  /// Reads what has been added, and removes a last line that was cut off. The file must be locked.
  void catch_up();
  /// False if the line is not this command's.
  bool read_line(std::string_view line);
  bool read_row(std::string_view line);
  [[nodiscard]] bool is_cut_off(std::string_view line) const;
  void append(std::string_view text) const;
  [[noreturn]] void refuse_line(std::string_view line) const;
  [[noreturn]] void fail(std::string_view doing) const;

  std::string path_, names_, command_;
  std::size_t columns_;
  Layout layout_;
  Descriptor file_;
  std::int64_t lines_ = 0;  ///< That have been read.
  off_t bytes_ = 0;         ///< In those lines.
  std::map<std::vector<double>, Printed> runs_;
};

}  // namespace nadir
