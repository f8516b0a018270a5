// The user's own program, which is run once for each point, unless that fails and may be retried.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "exec/cache.hpp"
#include "exec/process.hpp"
#include "exec/recipe.hpp"
#include "result/verdict.hpp"

namespace nadir {

class ExternalCommand {
 public:
  using Values = std::vector<double>;

  struct Settings {
    Names variables, parameters;
    Names outputs;  ///< That every run must print.
    OnFailure on_failure;
    std::size_t jobs;
  };

  /// Refuses a template that the command does not use.
  ExternalCommand(Recipe recipe, Settings settings);

  /// Keeps every run in this file, and takes from it those that it has.
  void use_cache(const std::string& path);
  void set_parameters(std::span<const double> values);
  /// Starts the count anew. Points already known are still not run again.
  void begin_solve();

  /// They are NaN if the run failed and is skipped. Otherwise a failure throws `Stop`.
  Values outputs(std::span<const double> x);
  /// True if this solve has asked for `outputs(x)`.
  [[nodiscard]] bool remembers(std::span<const double> x) const;
  /// Runs several at once, if it may. What came of a run is told only by `outputs`.
  void prepare(std::span<const Values> points);
  /// The relative error of the outputs so far, from the digits that they came with.
  [[nodiscard]] double precision() const;

  /// How many points this solve has asked for.
  [[nodiscard]] std::size_t runs() const { return runs_; }
  /// How many more runs it has made, at points that had failed.
  [[nodiscard]] std::int64_t retries() const { return retries_; }
  /// Tells of the failed runs of this solve, if there are any.
  [[nodiscard]] std::optional<std::string> skipped() const;

  struct Failure {
    std::string text;  ///< Follows "the command".
    enum class Cause { the_point, no_such_program, the_system } cause = Cause::the_point;
  };
  struct Known {
    Values outputs;
    std::optional<Failure> failure = {};
    int solve = -1;  ///< The last that asked for it.
  };
  [[nodiscard]] const std::map<Values, Known>& known() const { return known_; }

 private:
  [[nodiscard]] Names names() const;
  [[nodiscard]] Values with_parameters(Values x) const;
  [[nodiscard]] Known failed(Failure failure) const;
  /// True if the point is known now.
  bool recall(const Values& x);
  void run(std::span<const Values> points);
  Launch launch_at(const Values& x);
  void record(const Values& x, const std::string& circumstances, const Finished& end,
              OutputReader& reader);
  [[nodiscard]] bool deserves_a_retry(const Values& x) const;
  void skip_or_stop(const Failure& failure);

  Recipe recipe_;
  Settings settings_;
  Values parameters_;
  std::map<Values, Known> known_;
  std::optional<RunCache> cache_;
  bool cache_has_a_success_ = false;
  std::string last_words_;  ///< Of a run that was out of time.

  int solve_ = 0;
  std::size_t runs_ = 0, failures_ = 0;  ///< Of this solve.
  std::int64_t retries_ = 0;
  std::string last_failure_;
  int digits_ = 6;  ///< The most that a value has had; programs print six unless told otherwise.
};

}  // namespace nadir
