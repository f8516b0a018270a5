#pragma once

#include <vector>

#include "job/parameters.hpp"
#include "problem/options.hpp"

namespace nadir {

/// True for an option whose value is one or more numbers.
bool is_numeric(Key key);
bool takes_a_list(Key key);

/// The names that numeric options and the values of --set use.
Names words_in_numbers(const Request& request);

/// The numeric options of a request. They are read once, and applied again for each row of a sweep
/// if they depend on its parameters.
class NumericOptions {
 public:
  NumericOptions(const Request& request, const Names& parameters);

  /// Applies the options that do, or that do not, use parameters. Refuses a value out of range.
  void apply(SolveOptions& options, std::span<const double> parameters, bool dependent);

  [[nodiscard]] bool uses_parameters() const { return uses_parameters_; }
  /// How many values the option has.
  [[nodiscard]] std::size_t count(Key key) const;
  /// The ends of --in as typed, the lower first.
  [[nodiscard]] std::pair<Interval, Interval> domain_enclosure(const Parameters& parameters);

 private:
  struct Entry {
    Key key;
    std::vector<Quantity> quantities;
    bool uses_parameters;
  };

  std::vector<Entry> entries_;
  std::vector<double> values_;
  bool epsilon_is_percentage_ = false;
  bool uses_parameters_ = false;
};

}  // namespace nadir
