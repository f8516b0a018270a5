#include "exec/cache.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>

#include "base/limits.hpp"
#include "base/real.hpp"
#include "base/refuse.hpp"
#include "base/spreadsheet.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

class FileLock {
 public:
  explicit FileLock(const Descriptor& file) : file_(file.get()) { flock(file_, LOCK_EX); }
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock() { flock(file_, LOCK_UN); }

 private:
  int file_;
};

/// The inside of a quoted cell, on one line, so that a cut-off row is always a cut-off line.
std::string as_cell(std::string_view command) {
  std::string cell = needs_guard(command) ? "'" : "";
  for (const char c : command)
    cell += c == '"' ? "\"\"" : c == '\n' ? "\\n" : c == '\r' ? "\\r" : std::string(1, c);
  return cell;
}

std::optional<double> number_in_cell(std::string_view text) {
  if (text == "nan") return not_a_number;
  if (text == "inf" || text == "-inf") return text == "inf" ? infinity : -infinity;
  return plain_number(text);
}

}  // namespace

ValueCache::ValueCache(std::string path, const Names& names, std::string_view command)
    : path_(std::move(path)),
      header_(joined(names, ",") + ",fx,command"),
      command_(as_cell(command)),
      columns_(names.size()),
      file_(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0666)) {
  struct stat about {};
  if (!file_.is_open() || fstat(file_.get(), &about) != 0) fail("open");
  if (!S_ISREG(about.st_mode)) refuse("--cache: {} is not a regular file", printable(path_, 200));
  load();
}

void ValueCache::load() {
  const FileLock lock(file_);
  std::string line;
  std::int64_t lines = 0;
  off_t whole_lines = 0;  // in bytes
  const auto is_ours = [&] {
    std::string_view text = trimmed(line);
    if (lines == 0 && text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    return lines == 0 ? text == header_ : text.empty() || read_row(text);
  };
  const auto refuse_line = [&] {
    refuse("--cache: {} is not this command's cache, since line {} is '{}'; name another file",
           printable(path_, 200), lines + 1, printable(trimmed(line), 100));
  };
  std::array<char, 1 << 16> buffer;
  for (ssize_t count = 0; (count = read(file_.get(), buffer.data(), buffer.size())) != 0;) {
    if (count < 0) fail("read");
    for (const char c : std::span(buffer).first(static_cast<std::size_t>(count))) {
      line += c;
      if (c != '\n' && line.size() <= limits::line_length + command_.size()) continue;
      if (!is_ours()) refuse_line();
      ++lines;
      whole_lines += std::ssize(line);
      line.clear();
    }
  }
  if (!line.empty() && is_ours()) return append("\n");
  // What is left was cut off as it was written, if it is the start of what would have been.
  const std::size_t quote = std::min(line.find('"'), line.size());
  const bool is_cut_off = lines == 0 ? header_.starts_with(line)
                                     : ('"' + command_ + '"').starts_with(line.substr(quote)) &&
                                           line.find_first_not_of("0123456789+-.,einaf") >= quote;
  if (!is_cut_off) refuse_line();
  if (!line.empty() && ftruncate(file_.get(), whole_lines) != 0) fail("write");
  if (lines == 0) append(header_ + "\n");
}

bool ValueCache::read_row(std::string_view line) {
  std::vector<double> numbers;
  while (numbers.size() <= columns_) {
    const std::size_t comma = line.find(',');
    const std::optional<double> number = number_in_cell(line.substr(0, comma));
    if (comma == std::string_view::npos || !number) return false;
    numbers.push_back(*number);
    line.remove_prefix(comma + 1);
  }
  // A spreadsheet saves a cell without the quotes that it does not need.
  if (line != command_ && line != '"' + command_ + '"') return false;
  const double value = numbers.back();
  numbers.pop_back();
  if (std::ranges::any_of(numbers, [](double x) { return std::isnan(x); })) return false;
  values_[numbers] = value;
  return true;
}

std::optional<double> ValueCache::find(const std::vector<double>& point) const {
  const auto found = values_.find(point);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

void ValueCache::add(const std::vector<double>& point, double value) {
  values_[point] = value;
  std::string row;
  for (const double x : point) row += number_text(x) + ',';
  const FileLock lock(file_);
  append(fmt::format("{}{},\"{}\"\n", row, number_text(value), command_));
}

void ValueCache::append(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t count = write(file_.get(), text.data(), text.size());
    if (count < 0 && errno != EINTR) fail("write");
    text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
}

void ValueCache::fail(std::string_view doing) const {
  refuse("--cache: cannot {} {}: {}", doing, printable(path_, 200), system_message());
}

}  // namespace nadir
