// The user's own program as the function to solve.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "exec/cache.hpp"
#include "problem/function.hpp"

namespace nadir {

/// Every name that the command has in braces, other than the shell's own ${name}.
Names placeholders_in(std::string_view command);

/// The placeholders that are variables, in order. Refuses a parameter without a value.
Names command_variables(std::string_view command, const FormulaContext& context);

class ExternalCommand final : public Function {
 public:
  ExternalCommand(std::string command, Names variables, const Names& parameters);

  /// Keeps every value in this file, and takes from it those that it has.
  void use_cache(const std::string& path) { cache_.emplace(path, names_, command_); }
  void set_parameters(std::span<const double> values);
  /// Starts the count anew. Values already known are still not run again.
  void begin_run() { ++run_; }

  /// Throws `Stop` if the command fails.
  double value(std::span<const double> x) override;
  [[nodiscard]] bool remembers(std::span<const double> x) const override;

  [[nodiscard]] double precision() const override;

  struct Known {
    double value;
    int run;  ///< The last that asked for it.
  };
  [[nodiscard]] const std::map<std::vector<double>, Known>& known() const { return known_; }

 private:
  [[nodiscard]] std::string filled_in(std::span<const double> x) const;
  double recall_or_execute(std::span<const double> x);
  [[nodiscard]] double execute(const std::string& command) const;

  std::string command_;
  Names names_;  ///< The variables, then the parameters.
  std::vector<double> parameters_;
  std::map<std::vector<double>, Known> known_;
  std::optional<ValueCache> cache_;

  int run_ = 0;
  int digits_ = 6;  ///< The most that a value has had; programs print six unless told otherwise.
};

}  // namespace nadir
