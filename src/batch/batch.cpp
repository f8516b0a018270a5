#include "batch/batch.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/row_problem.hpp"
#include "batch/stream.hpp"

namespace nadir {
namespace {

HeaderRule header_rule(const Problem& problem) {
  // A title may well hold words such as "a" or "in", so the formula's column decides if it can.
  const bool needs_formula = !problem.formula && !problem.exec;
  return {[needs_formula](std::string_view header) {
            const std::optional<std::string> option = option_column(header);
            return needs_formula ? option == "formula" : option.has_value();
          },
          needs_formula ? "the name 'formula', and there is no --formula"
                        : "the name of an option, such as in or from; for columns of parameters, "
                          "use --params with root or min",
          [](std::string_view header) {
            const Option* option = find_option(option_column(header).value_or(""));
            return option != nullptr && (option->takes_a_list() || !option->is_numeric());
          },
          true};
}

/// A mistake on the command line is refused once, not reported in every row.
void check_defaults(const Problem& problem) {
  for (const std::string& name : problem.methods) {
    const auto is_named = [&name](const Method& method) {
      return method.family != Family::fit && find_method(method.family, name) == &method;
    };
    if (std::ranges::none_of(all_methods(), is_named))
      refuse("there is no method '{}'; choose from {}", printable(name),
             joined(methods_for(Command::batch)));
  }
  SolveOptions options = problem.options;
  ComputedOptions(problem, words_in_numbers(problem))
      .apply(options, {}, ComputedOptions::Which::constant);
}

}  // namespace

class Batch::Solver final : public Worker {
 public:
  explicit Solver(const Batch& batch)
      : batch_(batch), table_(batch.table_), writer_(*batch.writer_) {
    for (const std::string& header : table_.columns()) options_.push_back(option_column(header));
  }

  void solve(const Chunk& chunk, Piece& piece) override {
    for (const Lines::Entry& entry : chunk.lines.entries) {
      if (interrupt_requested) return;
      std::optional<RowProblem> row;
      std::string fault;
      try {
        record_.read(chunk.lines[entry], *chunk.lines.dialect, table_.columns());
        row = row_problem(batch_.defaults_, record_, options_, *chunk.lines.dialect);
      } catch (const InputError& error) {
        fault = error.what();
      }
      record_.cells.resize(options_.size());
      if (batch_.method_column_) writer_.input(*batch_.method_column_) = {};
      writer_.set_inputs(record_);
      row ? solve_with_each_method(std::move(*row), piece, entry.line)
          : writer_.add_refusal(piece, fault, entry.line);
    }
    piece.conversions = record_.conversions;
  }

 private:
  void solve_with_each_method(RowProblem row, Piece& piece, std::int64_t line) {
    const bool profiles = batch_.request_.rows.profiles;
    for (const std::string& method :
         row.problem.methods.empty() ? Names{"auto"} : row.problem.methods) {
      row.problem.methods = {method};
      if (batch_.method_column_) writer_.input(*batch_.method_column_) = method;
      MethodRun run{lower_case(method), row.identity, false, 0};
      try {
        Job job(row.problem);
        const Outcome& outcome = writer_.run(piece, job, line);
        run = {std::string(outcome.method), run.problem, outcome.verdict.ok(),
               total(outcome.evaluations)};
      } catch (const InputError& error) {
        writer_.add_refusal(piece, error.what(), line);
      }
      if (profiles) piece.method_runs.push_back(std::move(run));
    }
  }

  const Batch& batch_;
  const TableReader& table_;
  RowWriter writer_;
  std::vector<std::optional<std::string>> options_;
  Record record_;
};

Batch::Batch(const Request& request, std::span<const Given> defaults, std::string_view path)
    : request_(request),
      defaults_(defaults),
      row_style_(request.style),
      threads_(thread_count(request.rows)),
      table_(open_table(request.files, path, header_rule(request.problem))) {
  check_defaults(request.problem);
  Columns inputs = input_columns(table_);
  Names options;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    Column& input = inputs[i];
    const std::optional<std::string> option = option_column(table_.titles()[i]);
    if (!option) continue;
    if (has(options, *option))
      refuse("{} has two columns for {}; remove one", table_.input().name(), *option);
    options.push_back(*option);
    if (lower_case(input.name) == *option) input.name = *option;
    if (*option == "formula" || *option == "method") input.rank = 0;
    if (*option == "a" || *option == "b") input.rank = 4;  // shown together, or not at all
  }
  if (!has(options, "command") && !request.rows.command) {
    refuse("{} has no 'command' column; add one, or give --command root, min or another",
           table_.input().name());
  }
  const bool several_methods = request.problem.methods.size() > 1;
  if (several_methods && !has(options, "method")) inputs.push_back({"method", Look::text, 0, 12});
  const auto method = std::find_if(inputs.begin(), inputs.end(),
                                   [](const Column& input) { return input.name == "method"; });
  if (method != inputs.end()) method_column_ = method - inputs.begin();
  if (request.rows.profiles) {
    static_cast<void>(
        Layout(Profile::columns(), request.style));  // refuses bad --columns before the work
    row_style_.columns = {"status"};
  }
  writer_.emplace(std::move(inputs), batch_columns(), row_style_);
}

bool Batch::run(Output& output) {
  const Style& style = request_.style;
  const bool profiles = request_.rows.profiles;
  RowStream stream(output, style, Command::batch,
                   profiles ? std::nullopt : std::optional(writer_->header()));
  const auto deliver = [&](Piece& piece) {
    stream.deliver(piece);
    for (const MethodRun& run : piece.method_runs) profile_.add(run);
  };
  run_in_order({[this](Chunk& chunk, std::size_t most) { return table_.next(chunk.lines, most); },
                [this] { return std::make_unique<Solver>(*this); }, deliver},
               threads_);
  tell(table_.notes(stream.conversions()));
  const bool ok = stream.finish();
  if (profiles) {
    const std::string rows = render(Profile::columns(), profile_.rows(), style);
    output.write(style.format != Format::json ? rows
                                              : json_document({{"command", name_of(Command::batch)},
                                                               {"ok", ok},
                                                               {"profile", as_json(rows)}}));
  }
  return ok;
}

}  // namespace nadir
