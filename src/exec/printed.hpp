// The numbers in a command's output.
#pragma once

#include <map>

#include "formula/read/formula.hpp"

namespace nadir {

/// As the name of an output, it stands for the number on the last line.
inline constexpr std::string_view last_line_output;

struct Printed {
  std::optional<double> last;  ///< On the last line that is not blank, perhaps after a label.
  std::map<std::string, double, std::less<>> named;  ///< The last value of each `name = value`.

  [[nodiscard]] std::optional<double> find(std::string_view name) const;
  /// Nothing if one is missing.
  [[nodiscard]] std::optional<std::vector<double>> find_all(const Names& names) const;
};

/// Reads an output of any length as it comes, in bounded memory.
class OutputReader {
 public:
  /// The `wanted` names are kept however many others there are. They must outlive it.
  explicit OutputReader(const Names& wanted) : wanted_(wanted) {}

  void read(std::string_view piece);
  Printed finish();
  /// After `finish`: says which wanted output is missing, as in "printed nothing".
  [[nodiscard]] std::string complaint() const;

 private:
  void end_line();
  void read_pairs(std::string_view line);

  const Names& wanted_;
  Printed printed_;
  std::string line_, last_line_;
  bool has_lost_its_start_ = false;
};

}  // namespace nadir
