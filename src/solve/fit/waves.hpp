// The sum of squares has a narrow valley for each cycle of a wave over the data, so a frequency is
// found from a periodogram rather than by descent.
#pragma once

#include "solve/fit/anatomy.hpp"
#include "solve/fit/projection.hpp"

namespace nadir {

/// Retunes one wave of a model. Its speed is the number of cycles that it makes over the data.
class WaveTuner {
 public:
  /// All must outlive it. `data` may be a sample of the problem's.
  WaveTuner(const Wave& wave, const Anatomy& anatomy, ProjectedDescent& descent,
            const FitProblem& problem, const DataTable& data)
      : wave_(wave), anatomy_(anatomy), descent_(descent), problem_(problem), data_(data) {}

  /// `x` with the wave tuned to each of the strongest frequencies in its residuals.
  std::vector<Iterate> at_strongest_frequencies(const Vector& x);
  /// The slowest wave that the rows cannot tell from that of `best`.
  Iterate slowest_alias(const Iterate& best);

 private:
  /// The turns of the angle in each row, from the least.
  [[nodiscard]] Vector turns(const Vector& x) const;
  [[nodiscard]] double cycles(const Vector& x) const { return largest_component(turns(x)); }
  [[nodiscard]] double most_cycles(Vector places) const;
  Iterate tuned(Vector x, double wanted_cycles);

  const Wave& wave_;
  const Anatomy& anatomy_;
  ProjectedDescent& descent_;
  const FitProblem& problem_;
  const DataTable& data_;
};

}  // namespace nadir
