#pragma once

#include "solve/fit/projection.hpp"

namespace nadir::fits {

/// Variable projection, on a sample of the rows if they are many, and then steps in all the
/// parameters over all the rows.
class StagedFit {
 public:
  explicit StagedFit(FitRun& fit);

  /// `kind` names the first row.
  Verdict follow(const Vector& x, std::string_view kind);
  /// The given start, with values that suit the data for the parameters that are not `kept`.
  Vector find_start(const std::vector<bool>& kept, std::uint32_t seed = 1);

  [[nodiscard]] const std::vector<std::size_t>& nonlinear() const { return descent_.nonlinear(); }
  [[nodiscard]] bool reads_all_rows() const { return sample_.rows == problem_.data->rows; }

 private:
  Meter& meter_for(const DataTable& rows);
  [[nodiscard]] Vector with_jumps_placed(Vector x) const;

  const FitProblem& problem_;
  ResidualRun& run_;
  DataTable sample_;
  SolveOptions unlimited_;
  Meter sample_meter_;
  ProjectedDescent descent_;
};

}  // namespace nadir::fits
