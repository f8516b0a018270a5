#include "batch/sweep.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/columns.hpp"
#include "batch/stream.hpp"

namespace nadir {

class Sweep::Solver final : public Worker {
 public:
  Solver(const Sweep& sweep, bool keeps_points)
      : sweep_(sweep),
        job_(sweep.problem_, sweep.parameters_),
        writer_(*sweep.writer_),
        values_(sweep.parameters_.size()),
        typed_(values_.size()),
        swept_formulas_(sweep.grid_.names().size()),
        keeps_points_(keeps_points) {}

  void solve(const Chunk& chunk, Piece& piece) override {
    if (!sweep_.table_) return solve_points(chunk, piece, 0, {});
    for (const Lines::Entry& entry : chunk.lines.entries) {
      if (interrupt_requested) return;
      const std::string fault = read(chunk.lines[entry], *chunk.lines.dialect);
      writer_.set_inputs(record_);
      solve_points(chunk, piece, entry.line, fault);
    }
    piece.conversions = record_.conversions;
  }

 private:
  /// Returns what is wrong with the record, if anything is.
  std::string read(std::string_view text, const Dialect& dialect) {
    const TableReader& table = *sweep_.table_;
    try {
      record_.read(text, dialect, table.columns());
      for (std::size_t i = 0; i < sweep_.parameter_columns_.size(); ++i) {
        values_[i] = record_.number(sweep_.parameter_columns_[i], dialect, sweep_.parameters_[i],
                                    &typed_[i]);
      }
      for (std::size_t i = 0; i < record_.cells.size(); ++i) {
        if (!record_.cells[i].is_number) record_.use_decimal_point(i, dialect);
      }
      return {};
    } catch (const InputError& error) {
      record_.cells.resize(table.columns().size());
      return error.what();
    }
  }

  void solve_points(const Chunk& chunk, Piece& piece, std::int64_t line, const std::string& fault) {
    const std::span<double> swept = std::span(values_).subspan(sweep_.parameter_columns_.size());
    for (std::int64_t index = chunk.first; index < chunk.last && !interrupt_requested; ++index) {
      if (!swept.empty()) sweep_.grid_.point(index, swept, swept_formulas_);
      for (std::size_t i = 0; i < swept.size(); ++i) {
        const std::string& text = swept_formulas_[i];
        typed_[sweep_.parameter_columns_.size() + i] = {text, !text.empty() && !plain_number(text)};
        writer_.input(record_.cells.size() + i) = swept[i];
      }
      try {
        if (!fault.empty()) throw InputError(fault);
        job_.set_row(values_, typed_);
        const Outcome& outcome = writer_.run(piece, job_, line);
        if (keeps_points_) keep_points(piece, outcome);
      } catch (const InputError& error) {
        writer_.add_refusal(piece, error.what(), line);
      }
    }
  }

  void keep_points(Piece& piece, const Outcome& outcome) const {
    for (const ResultRow& row : outcome.rows) {
      const bool known = outcome.verdict.is_done() && !row.x.empty();
      piece.points.push_back({values_, !known                  ? not_a_number
                                       : sweep_.keeps_values() ? row.fx
                                                               : row.x[0]});
      if (sweep_.tabulates()) piece.points.back().parameters.push_back(row.x[0]);
      if (job_.variables().size() != 2) continue;
      piece.points.back().start = job_.options().from;
      if (outcome.verdict.ok()) piece.points.back().solution = row.x;
    }
  }

  const Sweep& sweep_;
  Job job_;
  RowWriter writer_;
  Record record_;
  std::vector<double> values_;
  std::vector<TypedNumber> typed_;
  Names swept_formulas_;
  bool keeps_points_;
};

Sweep::Sweep(Request& request)
    : problem_(request.problem),
      style_(request.style),
      threads_(thread_count(request.rows)),
      grid_(request.rows.sweeps) {
  if (!problem_.formula && !problem_.exec)
    refuse("the formula is missing: type one in quotes, such as \"x^2-a\"");
  grid_.require_use_in(problem_);
  if (!request.rows.params) {
    prepare({});
    return;
  }
  Names words = column_words(problem_);
  // x is the variable, even if the file has a column of earlier answers.
  if (problem_.variables.empty()) std::erase(words, "x");
  if (problem_.data)
    std::erase_if(words,
                  [this](const std::string& word) { return has(problem_.data->names, word); });
  if (words.empty()) refuse("--params: the problem has no parameter for a column to set");
  HeaderRule rule = header_with_any_of(words);
  rule.is_streamed = true;
  const TableReader& table =
      table_.emplace(open_table(request.files, *request.rows.params, std::move(rule)));
  spell_as_columns(request.problem, table);
  // A column such as `t (s)` passes through if the problem is whole without it, as when t is its
  // variable.
  const Binding plain = bind_columns(table, words, Units::part_of_name);
  try {
    if (!plain.names.empty()) {
      prepare(plain);
      return;
    }
  } catch (const InputError&) {
    if (bind_columns(table, words, Units::ignored).names == plain.names) throw;
  }
  prepare(bind_columns(table, words, Units::ignored));
}

void Sweep::prepare(const Binding& binding) {
  Columns inputs = table_ ? input_columns(*table_) : Columns();
  parameters_ = binding.names;
  parameter_columns_ = binding.places;
  for (std::size_t i = 0; i < parameters_.size(); ++i) {
    inputs[parameter_columns_[i]].name = parameters_[i];
    inputs[parameter_columns_[i]].look = Look::number;
  }
  for (const std::string& name : grid_.names()) {
    if (has(parameters_, name))
      refuse("{} is given both by --sweep and by a column; keep one", name);
    parameters_.push_back(name);
    inputs.push_back({name, Look::number, 0, 12});
  }
  job_.emplace(problem_, parameters_);
  writer_.emplace(std::move(inputs), job_->result_columns(), style_);
}

bool Sweep::tabulates() const {
  return job_->kind().trace() == Trace::results && problem_.has_interval;
}

bool Sweep::keeps_values() const {
  return job_->kind().trace() == Trace::results || job_->variables().size() > 1;
}

Names Sweep::point_names() const {
  Names names = parameters_;
  if (tabulates()) names.push_back(job_->variables()[0]);
  return names;
}

bool Sweep::next(Chunk& chunk, std::size_t most) {
  if (table_ && grid_.size() == 1) return table_->next(chunk.lines, most);
  if (table_ && (next_point_ == grid_.size() || current_.entries.empty())) {
    if (!table_->next(current_, 1)) return false;
    next_point_ = 0;
  }
  chunk = {current_, next_point_,
           std::min(grid_.size(), next_point_ + static_cast<std::int64_t>(most))};
  next_point_ = chunk.last;
  return chunk.first < chunk.last;
}

bool Sweep::run(Output& output, std::vector<SweepPoint>* points) {
  RowStream stream(output, style_, problem_.command, writer_->header());
  const auto deliver = [&](Piece& piece) {
    stream.deliver(piece);
    if (points == nullptr) return;
    if (std::ssize(*points) > limits::points)
      refuse("--plot: the sweep has more than the limit of {} points", limits::points);
    points->insert(points->end(), piece.points.begin(), piece.points.end());
  };
  run_in_order({[this](Chunk& chunk, std::size_t most) { return next(chunk, most); },
                [&] { return std::make_unique<Solver>(*this, points != nullptr); }, deliver},
               threads_);
  if (table_) tell(table_->notes(stream.conversions()));
  return stream.finish();
}

}  // namespace nadir
