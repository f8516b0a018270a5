// What a kind of job supplies: its checks, its run and its output. Each has a file in kinds/.
#pragma once

#include "job/result_columns.hpp"

namespace nadir {

class Job;

/// What the rows are that a run shows as it goes.
enum class Trace {
  none,
  steps,
  steps_for_scripts,  ///< A table leaves them out.
  progress,           ///< They come slowly, and a script wants the results in their place.
  results,            ///< They are the whole result.
};

enum class Figure { values, iterates, line, path, fit, points_on_curve, points_on_map };

struct KindTraits {
  bool seeks_a_point = false;    ///< A root, an optimum or a stationary point.
  bool lists_points = false;     ///< There may be any number of them.
  bool takes_bounds = false;     ///< For each variable, by name.
  bool takes_precision = false;  ///< In one variable.
};

/// How several methods are shown side by side.
struct ComparedColumns {
  Columns answer;  ///< Those of `Outcome::answer`, and then that of the value.
  Columns trace;   ///< The method's name, and then the trace's own.
};

/// A constructor refuses a problem that does not suit its kind.
class JobKind {
 public:
  JobKind(Job& its_job, KindTraits its_traits) : traits(its_traits), job(its_job) {}
  JobKind(const JobKind&) = delete;
  JobKind& operator=(const JobKind&) = delete;
  virtual ~JobKind() = default;

  /// Follows each change of the parameters.
  virtual void refresh() {}
  /// Refuses options that contradict each other or the method.
  virtual void check_options() const {}
  /// False if an option with this setting has no effect.
  [[nodiscard]] virtual bool reads(Setting setting) const;

  /// `outcome` holds the last run's, so that its memory serves again.
  virtual void run(Observer* observer, Labels labels, const Style* style, Outcome& outcome) = 0;
  /// What a brief proof can add to an answer, such as a better one.
  virtual std::optional<std::string> hint(const Outcome& /*outcome*/) { return std::nullopt; }

  [[nodiscard]] virtual std::string_view method_name() const;
  /// What JSON shows before the run, after the method.
  [[nodiscard]] virtual Fields settings() const { return {}; }
  [[nodiscard]] virtual Trace trace() const { return Trace::steps; }
  [[nodiscard]] virtual Columns trace_columns() const { return {}; }
  /// Those that follow the point.
  [[nodiscard]] virtual ResultColumns result_columns() const = 0;
  [[nodiscard]] virtual ComparedColumns compared_columns() const;
  /// Refuses a problem that cannot be drawn.
  [[nodiscard]] virtual Figure figure() const { return Figure::values; }

  const KindTraits traits;

 protected:
  /// Refuses the option `flag` unless it has a value for each variable.
  void require_a_point(std::string_view flag, std::string_view who_needs) const;
  /// Inserts a column for each variable.
  [[nodiscard]] Columns with_variables(Columns columns, std::size_t at, int rank) const;
  void add_proof(Listing& lines, const Outcome& outcome) const;
  /// A method does not see these, but they are evaluations too.
  [[nodiscard]] std::int64_t retried_runs() const;
  void add_rate(Listing& lines, const Outcome& outcome) const;
  /// Adds to the message of a run that found no value, if an integral may be why.
  void name_an_undefined_integral(Outcome& outcome) const;

  Job& job;
};

/// A kind whose solver gives a `Result`, which is a `Summary` and more.
template <class Result>
class KindOf : public JobKind {
 public:
  using JobKind::JobKind;

  virtual Result solve(Observer* observer, Labels labels) = 0;

  void run(Observer* observer, Labels labels, const Style* style, Outcome& outcome) final {
    const Result result = solve(observer, labels);
    static_cast<Summary&>(outcome) = static_cast<const Summary&>(result);
    outcome.evaluations.f += retried_runs();
    if (!outcome.verdict.ok()) name_an_undefined_integral(outcome);
    if (outcome.convergence)
      outcome.convergence = if_supported(outcome.convergence, outcome.theory);
    ResultRow& row = outcome.rows.empty() ? outcome.rows.emplace_back() : outcome.rows[0];
    row.fx = result.fx;
    row.point = result.point;
    row.error_bound = result.verdict.evidence().error_bound;
    if (traits.seeks_a_point) row.proof = result.verdict.evidence().proof;
    record(result, outcome);
    if (style == nullptr) return;
    if (style->is_json()) outcome.fields = fields(result, outcome);
    if (style->format == Format::table)
      describe(result, outcome, outcome.listing = Listing(*style));
  }

 private:
  /// Completes the outcome, which has the summary, and a first row from it. What it sets in one
  /// run, it must set in all.
  virtual void record(const Result& result, Outcome& outcome) const = 0;
  [[nodiscard]] virtual Fields fields(const Result& result, const Outcome& outcome) const = 0;
  virtual void describe(const Result& result, const Outcome& outcome, Listing& lines) const = 0;
};

std::unique_ptr<JobKind> kind_for(Job& job);

// The lines and the fields that kinds share.
void add_verdict(Listing& lines, const Outcome& outcome);
void add_cost(Listing& lines, const Outcome& outcome);
Fields verdict_fields(const Outcome& outcome);
Fields evidence_fields(const Summary& result);
Fields cost_fields(const Summary& result);
/// All the fields of a local search. `labels` follow the evidence for the `answer`.
Fields search_fields(const Outcome& outcome, Fields answer, Fields labels = {});
Fields constraint_fields(const std::vector<ConstraintState>& constraints);
NamedValue point_field(const Summary& result);
NamedValue convergence_field(const std::optional<Convergence>& convergence,
                             std::optional<double> theory = {});

}  // namespace nadir
