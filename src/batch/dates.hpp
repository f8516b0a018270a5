// Dates and clock times in cells.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "job/request.hpp"

namespace nadir {

/// A date, a time of day, or both.
struct Moment {
  /// Since 1970, under each `DateOrder` that gives a real date.
  std::array<std::optional<double>, date_orders> days = {};
  double seconds = 0;
  bool has_date = false;
  bool is_hours_and_minutes = false;  ///< 12:30, which could also be minutes and seconds.
};

std::optional<Moment> read_moment(std::string_view text);
/// 10/2023 or 2023-10.
bool is_month_and_year(std::string_view text);

/// A column of moments. Dates count days, and times of day count seconds, from its first.
class Timeline {
 public:
  Timeline(const Moment& first, std::optional<DateOrder> stated);

  /// Gives up the orders under which this is no date, unless that leaves none.
  void learn(const Moment& moment);
  [[nodiscard]] bool is_settled() const;
  [[nodiscard]] bool has_dates() const { return first_.has_date; }
  /// Nothing if it is of another kind, or no real date. Throws `Ambiguity` if the orders disagree.
  [[nodiscard]] std::optional<double> count(const Moment& moment, std::string_view text) const;

 private:
  Moment first_;  ///< With no days under an order that is given up.
};

}  // namespace nadir
