// A problem made ready to run: checked, parsed once, and run for one row or for many.
#pragma once

#include <memory>
#include <variant>

#include "exec/external.hpp"
#include "job/computed.hpp"
#include "job/fit_model.hpp"
#include "job/placement.hpp"
#include "job/statement.hpp"
#include "prove/box/proof.hpp"
#include "solve/descent/descent.hpp"
#include "solve/inspect.hpp"
#include "solve/roots/equation.hpp"

namespace nadir {

/// A descent is any path in several variables: to a minimum, a system's solution or a fit.
enum class Task { scalar, descent, line, proof, check, eval };

struct EvalOutcome : Summary {
  std::vector<Inspection> points;  ///< Empty if they went to an observer.
  std::int64_t undefined = 0;      ///< How many have no value.
};

using Outcome = std::variant<ScalarResult, DescentResult, LineResult, ProofResult, CheckResult,
                             EvalOutcome, BoxProofResult>;

inline const Summary& summary_of(const Outcome& outcome) {
  return std::visit([](const Summary& summary) -> const Summary& { return summary; }, outcome);
}

class Job {
 public:
  enum class MethodChoice { now, later };

  /// Refuses bad input. With `row_parameters`, call `set_row` before each run.
  explicit Job(Problem asked, const Names& row_parameters = {},
               MethodChoice choice = MethodChoice::now);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  /// Refuses values that make an option invalid.
  void set_row(std::span<const double> values, std::span<const TypedNumber> typed = {});
  /// Another method of the same family. Refuses one that the options do not suit.
  void use_method(const Method& method, const Method* line_search);

  Outcome run(Observer* observer = nullptr, Labels labels = Labels::with);

  /// Any claim about the formula, over `--in`.
  ProofResult run_proof(Claim claim, const Budget& budget, Observer* observer = nullptr);
  BoxProofResult run_box_proof(Claim claim, const Budget& budget, Observer* observer = nullptr);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] Task task() const { return task_; }
  [[nodiscard]] const Names& variables() const { return variables_; }
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  /// Null for a task that has no methods.
  [[nodiscard]] const Method* method() const { return method_; }
  [[nodiscard]] std::string_view method_name() const;
  /// True for min, max, root and stationary, whose results have a proof.
  [[nodiscard]] bool seeks_a_point() const {
    return task_ == Task::scalar || task_ == Task::descent || task_ == Task::proof;
  }
  /// True for a proof of the global optimum.
  [[nodiscard]] bool is_global() const {
    return problem_.is_exhaustive && options_.goal != Goal::root;
  }
  /// True for a task that has a status: all but `check` and `eval`.
  [[nodiscard]] bool is_a_search() const { return seeks_a_point() || task_ == Task::line; }
  [[nodiscard]] Voice voice() const {
    return {options_.goal, method_ != nullptr && method_->is_auto()};
  }
  /// The formula, or the command.
  [[nodiscard]] std::string_view subject() const;
  [[nodiscard]] bool is_over_a_box() const { return task_ == Task::proof && placement_; }
  [[nodiscard]] bool is_system() const { return is_system_; }
  /// Null but for a fit.
  [[nodiscard]] const FitModel* fit() const { return fit_.get(); }
  /// True where the method makes residuals small.
  [[nodiscard]] bool has_residuals() const { return is_system_ || fit_; }
  /// The equations of a system, or the constraints.
  [[nodiscard]] const Relations& relations() const { return relations_.all(); }
  [[nodiscard]] bool has_constraints() const { return !is_system_ && !relations().empty(); }
  /// Null under --exec, and for a system or a fit.
  [[nodiscard]] FormulaFunction* formula() const { return formula_.get(); }
  [[nodiscard]] const ExternalCommand* external() const { return external_.get(); }

 private:
  void read_subject();
  [[nodiscard]] std::vector<Statement> statements() const;
  [[nodiscard]] FormulaContext context(const std::vector<Statement>& statements) const;
  [[nodiscard]] Family family() const;
  void choose_task();
  void choose_methods();
  void check_options() const;
  void apply_row(std::span<const double> values, std::span<const TypedNumber> typed);
  Function& function();
  Outcome run_once(Observer* observer, Labels labels);
  DescentResult run_descent(Observer* observer);
  ScalarResult run_scalar(Observer* observer, Labels labels);
  ScalarResult run_precisely(Observer* observer);
  /// For `--solution auto`.
  void find_solution();
  void check_precision() const;
  void refuse_what_needs_enclosures() const;
  EvalOutcome evaluate(Observer* observer);

  Problem problem_;
  Parameters parameters_;
  ComputedOptions computed_;
  SolveOptions options_;
  Names variables_;
  Task task_ = Task::scalar;
  const Method* method_ = nullptr;
  std::vector<double> all_starts_;
  std::shared_ptr<const PreciseAnswer> found_solution_;
  std::unique_ptr<FormulaFunction> formula_;
  std::unique_ptr<ExternalCommand> external_;
  std::unique_ptr<FitModel> fit_;
  CompiledRelations relations_;
  bool is_system_ = false;
  std::optional<Placement> placement_;
};

/// What the methods are compared on: x, or the step of a line search.
Vector answer_of(const Outcome& outcome);

}  // namespace nadir
