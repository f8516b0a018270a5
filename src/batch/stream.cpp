#include "batch/stream.hpp"

#include <sched.h>

#include <thread>

#include "base/interrupt.hpp"
#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "report/markup.hpp"

namespace nadir {

TableReader open_table(const FileOptions& options, std::string_view path, HeaderRule rule) {
  TableReader table(TextInput(path, options.encoding), options, std::move(rule));
  if (options.is_verbose) tell(table.description());
  return table;
}

void protect_input(const TableReader& table, const Output& output) {
  if (output.is_same_file(table.input().descriptor())) {
    refuse("the output would overwrite the input, {}; write to another file", table.input().name());
  }
}

std::size_t thread_count(const RowOptions& options) {
  std::int64_t cores = std::max(std::thread::hardware_concurrency(), 1U);
#ifdef __linux__
  // A scheduler may have given this process only some of them.
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    cores = CPU_COUNT(&allowed);
#endif
  return options.jobs.value_or(static_cast<std::size_t>(std::min(cores, limits::jobs)));
}

RowStream::RowStream(Output& output, const Style& style, Command command,
                     const std::optional<std::string>& header)
    : output_(output),
      prints_(header.has_value()),
      as_document_(prints_ && style.format == Format::json && !style.quiet),
      end_(prints_ && !style.quiet ? table_end(style) : "") {
  if (as_document_)
    output.write(fmt::format("{{\n  \"command\": \"{}\",\n  \"results\": [", name_of(command)));
  if (header && !style.quiet) output.write(*header);
}

void RowStream::deliver(Piece& piece) {
  rows_ += piece.rows;
  failed_ += piece.failed;
  for (std::string& complaint : piece.complaints) {
    if (complaints_.size() < most_complaints) complaints_.push_back(std::move(complaint));
  }
  conversions_.merge(piece.conversions);
  if (lost_key_.empty()) lost_key_ = piece.lost_key;
  if (prints_ && !piece.text.empty()) {
    if (output_.is_terminal()) progress_.clear();
    // Every row of a JSON array comes with a comma before it, which the first must lose.
    output_.write(std::string_view(piece.text).substr(as_document_ && !has_text_ ? 1 : 0));
    output_.flush();
    has_text_ = true;
  }
  if (progress_.is_due()) progress_.show(fmt::format("{} rows done, {} failed", rows_, failed_));
}

bool RowStream::finish() {
  progress_.clear();
  const bool ok = failed_ == 0 && !interrupt_requested;
  if (as_document_) {
    output_.write(fmt::format("\n  ],\n  \"rows\": {},\n  \"failed\": {},\n  \"ok\": {}\n}}\n",
                              rows_, failed_, ok));
  }
  output_.write(end_);
  if (prints_) output_.flush();
  for (const std::string& complaint : complaints_) tell(complaint);
  if (!lost_key_.empty()) {
    tell(fmt::format(
        "the key '{}' is not in the first rows, so it has no column; -f jsonl keeps every key",
        printable(lost_key_)));
  }
  if (failed_ > 0)
    tell(fmt::format("{} of {} failed", failed_, counted(static_cast<std::size_t>(rows_), "row")));
  if (interrupt_requested) tell("interrupted; the rows printed are all that were done");
  return ok;
}

}  // namespace nadir
