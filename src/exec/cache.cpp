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

/// In place of `fx`, for a run that failed.
constexpr std::string_view failed_cell = "failed";

/// Removes the first cell from `line`. Nothing if it is the last.
std::optional<std::string_view> take_cell(std::string_view& line) {
  const std::size_t comma = line.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const std::string_view cell = line.substr(0, comma);
  line.remove_prefix(comma + 1);
  return cell;
}

/// False if the cell is not of the form `cost=2 stress=3`.
bool read_named(std::string_view cell, Printed& printed) {
  if (cell.empty()) return true;
  for (const std::string_view pair : split(cell, ' ')) {
    const std::size_t equals = pair.find('=');
    const std::optional<double> value = number_in_cell(pair.substr(equals + 1));
    if (equals == std::string_view::npos || !value) return false;
    printed.named[std::string(pair.substr(0, equals))] = *value;
  }
  return true;
}

}  // namespace

RunCache::RunCache(std::string path, const Names& names, std::string_view command, Layout needed)
    : path_(std::move(path)),
      names_(joined(names, ",")),
      command_(as_cell(command)),
      columns_(names.size()),
      layout_(needed),
      file_(open(path_.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0666)) {
  struct stat about {};
  if (!file_.is_open() || fstat(file_.get(), &about) != 0) fail("open");
  if (!S_ISREG(about.st_mode)) refuse("--cache: {} is not a regular file", printable(path_, 200));
  const FileLock lock(file_);
  catch_up();
  if (lines_ == 0) append(header(layout_) + "\n");
}

std::string RunCache::header(Layout layout) const {
  return names_ + (layout == Layout::last_line ? ",fx,command" : ",fx,outputs,command");
}

void RunCache::catch_up() {
  std::string line;
  std::array<char, 1 << 16> buffer;
  for (;;) {
    const ssize_t count =
        pread(file_.get(), buffer.data(), buffer.size(), bytes_ + std::ssize(line));
    if (count < 0) fail("read");
    if (count == 0) break;
    for (const char c : std::span(buffer).first(static_cast<std::size_t>(count))) {
      line += c;
      if (c != '\n' && line.size() <= limits::line_length + command_.size()) continue;
      if (!read_line(line)) refuse_line(line);
      ++lines_;
      bytes_ += std::ssize(line);
      line.clear();
    }
  }
  if (line.empty()) return;
  if (read_line(line)) {
    append("\n");
    ++lines_;
    bytes_ += std::ssize(line) + 1;
    return;
  }
  if (!is_cut_off(line)) refuse_line(line);
  if (ftruncate(file_.get(), bytes_) != 0) fail("write");
}

/// True if it is the start of what would have been written.
bool RunCache::is_cut_off(std::string_view line) const {
  if (lines_ == 0)
    return header(Layout::last_line).starts_with(line) || header(Layout::named).starts_with(line);
  const std::size_t quote = std::min(line.find('"'), line.size());
  return ('"' + command_ + '"').starts_with(line.substr(quote)) &&
         (layout_ == Layout::named || line.find_first_not_of("0123456789+-.,einafld") >= quote);
}

void RunCache::refuse_line(std::string_view line) const {
  refuse(
      "--cache: {} is not this command's cache, since line {} is '{}'; name another file for each "
      "command and for each text of a template",
      printable(path_, 200), lines_ + 1, printable(trimmed(line), 100));
}

bool RunCache::read_line(std::string_view line) {
  line = trimmed(line);
  if (lines_ > 0) return line.empty() || read_row(line);
  if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  if (line == header(Layout::named)) layout_ = Layout::named;
  if (layout_ == Layout::named && line == header(Layout::last_line)) {
    refuse(
        "--cache: {} was made without named outputs, and has only the number on each run's last "
        "line; name another file",
        printable(path_, 200));
  }
  return line == header(layout_);
}

bool RunCache::read_row(std::string_view line) {
  std::vector<double> point;
  while (point.size() < columns_) {
    const std::optional<double> x = number_in_cell(take_cell(line).value_or(""));
    if (!x || std::isnan(*x)) return false;
    point.push_back(*x);
  }
  const std::optional<std::string_view> fx = take_cell(line);
  if (!fx) return false;
  Printed printed{number_in_cell(*fx), {}};
  if (!printed.last && fx != failed_cell && !(layout_ == Layout::named && fx->empty()))
    return false;
  if (layout_ == Layout::named) {
    const std::optional<std::string_view> outputs = take_cell(line);
    if (!outputs || !read_named(*outputs, printed)) return false;
  }
  // A spreadsheet saves a cell without the quotes that it does not need.
  if (line != command_ && line != '"' + command_ + '"') return false;
  runs_[point] = std::move(printed);
  return true;
}

void RunCache::add(const std::vector<double>& point, const Printed& printed) {
  std::string row;
  for (const double x : point) row += number_text(x) + ',';
  Names pairs;
  if (layout_ == Layout::named) {
    for (const auto& [name, value] : printed.named)
      pairs.push_back(name + '=' + number_text(value));
  }
  row += printed.last ? number_text(*printed.last) : std::string(pairs.empty() ? failed_cell : "");
  if (layout_ == Layout::named) row += ',' + joined(pairs, " ");
  // Of two commands that began on one new file, the first to write a row keeps it.
  const FileLock lock(file_);
  catch_up();
  append(fmt::format("{},\"{}\"\n", row, command_));
  catch_up();
}

void RunCache::append(std::string_view text) const {
  while (!text.empty()) {
    const ssize_t count = write(file_.get(), text.data(), text.size());
    if (count < 0 && errno != EINTR) fail("write");
    text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
}

void RunCache::fail(std::string_view doing) const {
  refuse("--cache: cannot {} {}: {}", doing, printable(path_, 200), system_message());
}

}  // namespace nadir
