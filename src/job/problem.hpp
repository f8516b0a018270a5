// What is asked. The command line, a row of a batch and the library each build one.
#pragma once

#include "base/text.hpp"
#include "exec/recipe.hpp"
#include "formula/read/formula.hpp"
#include "job/command.hpp"
#include "problem/function.hpp"

namespace nadir {

class Option;

/// An option whose numbers are formulas, as in `--in M-1,M+1`. They are computed for each row.
struct ComputedOption {
  const Option* option;
  Names formulas;
};

struct Problem {
  Command command = Command::min;

  // One of these is what is solved, or a formula of what `exec` prints.
  std::optional<std::string> formula;
  std::optional<std::string> exec;
  Function* black_box = nullptr;

  std::optional<std::string> cache;  ///< The path of the file that keeps the values of `exec`.
  std::optional<InputTemplate> input_template;
  std::optional<OnFailure> on_failure;

  Names variables;  ///< Empty if the formula is to say.
  std::vector<Assignment> assignments;
  std::vector<Assignment> named_start, named_bounds;  ///< --from x=1 and --in x=0,1.
  Names whole;                                        ///< The variables of --integer.
  Names constraints;
  std::shared_ptr<const DataTable> data;
  std::optional<std::string> sigma;  ///< Of each row of a fit: a formula of the columns.
  double confidence = 0.95;          ///< The level of a fit's intervals.
  /// Only `compare` and `batch` take more than one of each; none means the default.
  Names methods, line_searches;
  /// `Job::use_method` will supply each method, so options are not yet checked against one.
  bool leaves_method_open = false;
  std::optional<std::string> exact_method;
  std::optional<std::string> until;  ///< A condition on the columns of the trace.
  std::optional<Derivatives> derivatives;
  bool is_exhaustive = false;  ///< `--global` or `--all`.
  std::int64_t points = 11;

  SolveOptions options;  ///< With the numbers that were plain. A computed list has its length.
  std::vector<ComputedOption> computed;
  bool has_interval = false;
  /// For proofs and `--precision`, which do not round them. The ends are in either order.
  Names typed_ends, typed_point, typed_solution;
  bool finds_solution = false;  ///< `--solution auto`.

  [[nodiscard]] std::string method() const {
    return methods.empty() ? "auto" : joined(methods, ",");
  }
  /// True if only values can be had, though a formula may combine them.
  [[nodiscard]] bool is_black_box() const { return exec || black_box != nullptr; }
  /// The names in braces, in the command and its template.
  [[nodiscard]] Names placeholders() const {
    return exec ? Recipe{*exec, input_template}.placeholders() : Names();
  }
  [[nodiscard]] bool asks_for_a_proof() const {
    const bool searches_whole_numbers =
        !whole.empty() && !is_black_box() && command != Command::root && method() == "auto" &&
        !leaves_method_open && derivatives.value_or(Derivatives::exact) == Derivatives::exact;
    return is_exhaustive || searches_whole_numbers || command == Command::stationary;
  }

  /// Those that --from and --in name.
  [[nodiscard]] Names named_variables() const {
    Names names;
    for (const auto* given : {&named_start, &named_bounds}) {
      for (const Assignment& one : *given) {
        if (!has(names, one.name)) names.push_back(one.name);
      }
    }
    return names;
  }
};

}  // namespace nadir
