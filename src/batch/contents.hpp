// What the rows of a table show of their decimal mark, and of which columns hold dates.
#pragma once

#include "batch/reading.hpp"

namespace nadir {

class Contents {
 public:
  /// The arguments must outlive it.
  Contents(const Dialect& dialect, const Names& columns, const HeaderRule& rule,
           std::optional<DateOrder> order);

  /// A malformed row shows nothing.
  void learn(std::string_view row);

  /// False while a column that is wanted could have its day or its month first.
  [[nodiscard]] bool are_dates_settled() const;
  /// Empty if no column holds dates or times.
  [[nodiscard]] std::vector<std::optional<Timeline>> timelines() const;
  /// False, with nothing changed, if no number so far has a point or a comma.
  bool settle_mark(Dialect& dialect) const;

 private:
  struct Seen {
    bool is_wanted, shows_marks;
    bool has_a_value = false;
    std::optional<Timeline> timeline = {};
  };
  struct Marks {
    bool point = false, comma = false;
  };

  const Dialect& dialect_;
  const Names& columns_;
  std::optional<DateOrder> order_;
  std::vector<Seen> seen_;
  Marks sure_, doubtful_;
  Record record_;
};

}  // namespace nadir
