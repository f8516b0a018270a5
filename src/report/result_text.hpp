// A result for people to read.
#pragma once

#include "job/job.hpp"
#include "report/layout.hpp"

namespace nadir {

/// Labelled lines, wrapped to the page.
class Listing {
 public:
  explicit Listing(const Style& style) : style_(style) {}

  void add(std::string_view label, std::string_view text);
  void add_status(Status status, std::string_view message);
  void add_rate(const std::optional<Convergence>& convergence, int decimals = 2);
  [[nodiscard]] std::string number(double x) const { return with_digits(x, style_.digits); }
  [[nodiscard]] std::string numbers(std::span<const double> values) const;
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  const Style& style_;
  std::string text_;
};

/// What follows the trace in a table.
std::string result_text(const Job& job, const Outcome& outcome, const Style& style);

/// For -q: a line for each point, with its values separated by commas.
std::string bare_answer(const Job& job, const Outcome& outcome, const Style& style);

/// For -q in `eval`.
std::string value_text(const Job& job, const Inspection& point, const Style& style);

}  // namespace nadir
