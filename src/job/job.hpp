// A problem made ready to run: checked, parsed once, and run for one row or for many.
#pragma once

#include "job/computed.hpp"
#include "job/kind.hpp"
#include "job/subject.hpp"

namespace nadir {

class Job {
 public:
  /// Refuses bad input. With `row_parameters`, call `set_row` before each run.
  explicit Job(Problem asked, const Names& row_parameters = {});
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Refuses values that make an option invalid.
  void set_row(std::span<const double> values, std::span<const TypedNumber> typed = {});
  /// The same, but it leaves the checks to the `use_method` that must follow.
  void set_row_before_method(std::span<const double> values, std::span<const TypedNumber> typed);
  /// Another method of the same family. Refuses one that the options do not suit.
  void use_method(const Method& method, const Method* line_search);

  /// The outcome lasts until the next run. With a `style`, it has the whole result in the form that
  /// the style's format prints.
  const Outcome& run(Observer* observer = nullptr, Labels labels = Labels::with,
                     const Style* style = nullptr);
  /// For a formula: the solution that a run of the present method approaches, as `auto` finds it
  /// with no tolerance. It is not ok if there is none.
  [[nodiscard]] Outcome refined(const Outcome& run);

  [[nodiscard]] JobKind& kind() const { return *kind_; }
  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] const Names& variables() const { return subject_.variables; }
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  /// Null for a kind that has no methods.
  [[nodiscard]] const Method* method() const { return method_; }
  /// The formula, or the command.
  [[nodiscard]] std::string_view subject() const;
  /// What is known before the run: the command, the formula, the variables and the method.
  [[nodiscard]] Fields heading() const;
  [[nodiscard]] ResultColumns result_columns() const;

  /// Null under --exec, and for a system or a fit.
  [[nodiscard]] FormulaFunction* formula() const { return subject_.formula.get(); }
  [[nodiscard]] const Simulation* external() const { return subject_.external.get(); }
  /// Null but for a fit.
  [[nodiscard]] const FitModel* model() const { return subject_.model.get(); }
  /// The equations of a system, or the constraints.
  [[nodiscard]] const Relations& relations() const {
    return subject_.external ? subject_.external->relations() : subject_.relations.all();
  }
  [[nodiscard]] bool is_system() const { return subject_.is_system; }
  [[nodiscard]] bool has_constraints() const { return !is_system() && !relations().empty(); }

  // The rest is for its kind.
  SolveOptions& options() { return options_; }
  void choose_method(Family family);
  /// The objective, or the one equation.
  Function& function();
  /// Refuses a formula that intervals cannot enclose with the present parameters.
  void require_enclosures(std::string_view who_needs) const;
  /// What `--solution auto` found under `--precision`; otherwise null.
  [[nodiscard]] const PreciseAnswer* found_solution() const { return found_solution_.get(); }

 private:
  void set_method(const Method* method);
  void choose_line_search();
  void check_precision() const;
  void check_command_options() const;
  void check_options() const;
  void apply_row(std::span<const double> values, std::span<const TypedNumber> typed);
  void find_solution();

  Problem problem_;
  Parameters parameters_;
  Subject subject_;
  ComputedOptions computed_;
  SolveOptions options_;
  const Method* method_ = nullptr;
  std::vector<double> all_starts_;
  std::shared_ptr<const PreciseAnswer> found_solution_;
  std::unique_ptr<JobKind> kind_;
  std::unique_ptr<StoppingRule> until_;
  Outcome outcome_;
};

}  // namespace nadir
