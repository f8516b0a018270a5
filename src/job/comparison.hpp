// One problem solved by several methods, for each value of a sweep.
#pragma once

#include <memory>

#include "job/reference.hpp"

namespace nadir {

/// One point of a sweep.
struct SweptValues {
  Vector values;
  Names typed;  ///< A formula for each value that is not the shortest decimal of its double.
};

/// One run.
struct Contestant {
  const Method* method;
  const Method* line_search;  ///< In a descent.
  std::string name;           ///< Of those two.
  std::size_t row;            ///< Of the sweep.
  Vector start;

  // Once it has run.
  Outcome outcome = {};
  Reference reference = {};
  double reach = 0;  ///< Another run that ends within this distance has found the same solution.
};

class Comparison {
 public:
  /// The problem's method and line search may each be a list. With no sweep there is one row, of no
  /// values. Refuses bad input.
  Comparison(const Problem& problem, Names swept, std::vector<SweptValues> rows);
  static void require_room_for(std::int64_t runs);

  /// Row by row.
  [[nodiscard]] const std::vector<Contestant>& contestants() const { return contestants_; }
  /// The job, set up for one contestant.
  Job& job_for(const Contestant& contestant);
  [[nodiscard]] const Job& job() const { return *job_; }

  [[nodiscard]] const Names& swept() const { return swept_; }
  [[nodiscard]] const Vector& values_of(const Contestant& one) const {
    return rows_[one.row].values;
  }
  [[nodiscard]] bool has_one_method() const { return has_one_method_; }
  /// What tells a run from the others, as in "newton, a = 2".
  [[nodiscard]] std::string label(const Contestant& contestant) const;

  void run(std::size_t contestant, Observer* observer, const Style& style);
  /// After the last run. One that has no reference takes that of the nearest good run.
  void settle_references();
  /// True if runs on the same function reached different solutions.
  [[nodiscard]] bool has_several_solutions() const { return has_several_solutions_; }
  /// The best run of each row; null where none has an answer.
  [[nodiscard]] std::vector<const Contestant*> winners() const;

 private:
  void use_row(std::size_t row);
  void enter_methods(const Problem& problem, std::size_t row);
  void enter(const Method& method, const Method* line_search, std::size_t row, bool by_name);
  void share_references(std::span<Contestant> runs);

  Names swept_;
  std::vector<SweptValues> rows_;
  std::unique_ptr<Job> job_;
  std::optional<std::size_t> row_;  ///< That the job is set up for.
  std::vector<TypedNumber> typed_;  ///< Of that row.
  std::vector<Contestant> contestants_;
  bool has_one_method_ = false, has_several_solutions_ = false;
};

/// True if any of these parameters changes the function or its constraints, and not only where and
/// how it is searched.
bool shape_the_function(const Names& parameters, const Problem& problem);

}  // namespace nadir
