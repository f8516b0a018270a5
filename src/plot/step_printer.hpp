#pragma once

#include "job/job.hpp"
#include "job/trace_rows.hpp"
#include "plot/picture.hpp"
#include "report/layout.hpp"

namespace nadir {

/// Sets the rows of a run as its printed table has them, whatever the format of the output.
class StepPrinter final : public TraceRows {
 public:
  StepPrinter(const Job& job, const Style& style)
      : TraceRows(job.options().digits), layout_(job.kind().trace_columns(), as_table(style)) {
    table.header = without_end(layout_.header());
  }

  StepTable table;

 private:
  static Style as_table(Style style) {
    style.format = Format::table;
    style.header = true;
    style.colour = false;
    if (style.summary || style.quiet) style.columns.clear();  // they are those of the result
    return style;
  }

  static std::string without_end(std::string line) {
    line.pop_back();
    return line;
  }

  void take(Row cells) override {
    std::string line;
    layout_.append(line, layout_.with_lags(std::move(cells)));
    table.rows.push_back(without_end(std::move(line)));
  }

  Layout layout_;
};

}  // namespace nadir
