// One problem solved by several methods.
#pragma once

#include <memory>

#include "job/job.hpp"

namespace nadir {

struct Contestant {
  const Method* method;
  const Method* line_search;  ///< In a descent.
  std::string name;
};

class Comparison {
 public:
  /// The problem's method and line search may each be a list. Refuses bad input.
  explicit Comparison(const Problem& problem);

  [[nodiscard]] const std::vector<Contestant>& contestants() const { return contestants_; }
  /// The job, set up for one contestant.
  Job& job_for(const Contestant& contestant);
  [[nodiscard]] const Job& job() const { return *job_; }

  /// The best known answer: --solution, or else that of the best run. Empty if no run succeeded.
  [[nodiscard]] Vector reference(std::span<const Outcome> outcomes) const;

  /// Under `--precision`, the first answer with all its digits; null if there is none.
  [[nodiscard]] static const PreciseAnswer* precise_reference(std::span<const Outcome> outcomes,
                                                              const Vector& reference);

 private:
  void enter(const Method& method, const Method* line_search, bool by_name);

  std::unique_ptr<Job> job_;
  std::vector<Contestant> contestants_;
};

}  // namespace nadir
