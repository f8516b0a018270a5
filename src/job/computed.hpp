#pragma once

#include "job/options.hpp"
#include "job/parameters.hpp"

namespace nadir {

/// The names that computed options, constraints and the values of --set use.
Names words_in_numbers(const Problem& problem);

/// The options whose numbers are formulas. They are compiled once, and computed again for each row
/// of a sweep if they depend on its parameters.
class ComputedOptions {
 public:
  ComputedOptions() = default;
  ComputedOptions(const Problem& problem, const Names& parameters);

  enum class Which { constant, by_parameters };
  /// Refuses a value out of range.
  void apply(SolveOptions& options, std::span<const double> parameters, Which which);
  [[nodiscard]] bool use_parameters() const { return use_parameters_; }

 private:
  struct Entry {
    const Option* option;
    std::vector<Quantity> quantities;
    Which kind;
  };

  std::vector<Entry> entries_;
  std::vector<double> values_;
  bool use_parameters_ = false;
};

/// The number of an option, at the working precision. It has been read once, so it is valid.
Interval enclose_typed(const std::string& number, const Parameters& parameters);
/// The ends of the interval as they were typed, the lower first.
std::pair<Interval, Interval> enclose_ends(const Problem& problem, Range domain,
                                           const Parameters& parameters);

}  // namespace nadir
