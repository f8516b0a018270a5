#include "solve/fit/staged.hpp"

#include "solve/fit/anatomy.hpp"
#include "solve/fit/breakpoints.hpp"
#include "solve/fit/starts.hpp"

namespace nadir::fits {
namespace {

/// The descent from a start reads at most this many rows.
constexpr std::size_t descent_rows = 10'000;
constexpr int projected_steps = 500, finishing_steps = 100;
constexpr double projected_gain = 1e-13;

/// Gauss and Newton's steps while they help, and Marquardt's after. It stops where the verifier's
/// Newton step will give the remaining digits.
StrideRule finishing_strides(std::size_t rows) {
  return [rows, marquardt = marquardt_strides(false), is_bold = true](
             ResidualField& residuals, const Iterate& here) mutable -> std::optional<Stride> {
    constexpr double settled_scatter = 5e-4;
    const auto [values, jacobian] = residuals.linear(here);
    if (!all_finite(jacobian.entries)) return std::nullopt;
    const Vector step = Identification(jacobian).pseudo_inverse * values;
    if (length(jacobian * step) * std::sqrt(static_cast<double>(rows)) <
        settled_scatter * here.size())
      return std::nullopt;
    if (is_bold) {
      Iterate next = residuals.at(moved(here.x, -1, step));
      if (next.size() < here.size()) return Stride{std::move(next), 1, "newton"};
      is_bold = false;
    }
    return marquardt(residuals, here);
  };
}

DataTable rows_of(const RowGroup& group, const DataTable& data) {
  DataTable rows{data.names, std::vector<Vector>(data.columns.size())};
  for (std::size_t i = 0; i < data.rows; ++i) {
    if (data.columns[group.column][i] != group.code) continue;
    for (std::size_t j = 0; j < data.columns.size(); ++j)
      rows.columns[j].push_back(data.columns[j][i]);
    ++rows.rows;
  }
  return rows;
}

Vector start_with(Vector start, const Vector& found, const std::vector<bool>& kept) {
  for (std::size_t j = 0; j < start.size(); ++j) {
    if (!kept[j]) start[j] = found[j];
  }
  return start;
}

}  // namespace

StagedFit::StagedFit(FitRun& fit)
    : problem_(fit.problem),
      run_(fit.run),
      sample_(sample_of(*problem_.data, descent_rows)),
      sample_meter_(fit.rows, unlimited_),
      descent_(problem_, sample_, meter_for(sample_), run_.options) {}

/// Only a pass over all the rows is an evaluation.
Meter& StagedFit::meter_for(const DataTable& rows) {
  return rows.rows == problem_.data->rows ? run_.meter : sample_meter_;
}

Vector StagedFit::find_start(const std::vector<bool>& kept, std::uint32_t seed) {
  const DataTable few = sample_of(sample_, search_rows);
  // A search in all the groups' parameters at once would grow with their square, so each group
  // finds its own from its own rows. The shared ones are then sought from all.
  SolveOptions options = run_.options;
  std::vector<bool> settled = kept;
  for (const RowGroup& group : problem_.groups) {
    for (const std::size_t j : group.parameters) settled[j] = true;
  }
  for (const RowGroup& group : problem_.groups) {
    const auto is_sought = [&](std::size_t j) {
      return !kept[j] && std::ranges::count(nonlinear(), j) > 0;
    };
    if (std::ranges::none_of(group.parameters, is_sought)) continue;
    const DataTable own = sample_of(rows_of(group, *problem_.data), search_rows);
    std::vector<bool> others = settled;
    for (const std::size_t j : group.parameters) others[j] = kept[j];
    options.from = start_with(
        options.from, search_for_start(problem_, own, meter_for(own), options, others, seed).x,
        others);
  }
  return search_for_start(problem_, few, meter_for(few), options, settled, seed).x;
}

Vector StagedFit::with_jumps_placed(Vector x) const {
  const Anatomy anatomy(problem_, sample_);
  for (const Breakpoint& one : anatomy.breakpoints()) {
    const std::size_t j = one.parameter;
    const bool has_slope = FitResiduals(problem_, sample_).factor(x, std::array{j})(0, 0) != 0;
    if (!has_slope) x = slide_jump(problem_, x, one, run_.options.bounds.of(j));
  }
  return x;
}

Verdict StagedFit::follow(const Vector& x, std::string_view kind) {
  Iterate start = descent_.at(x);
  std::function<void(const Stride&)> show;
  if (reads_all_rows() && !nonlinear().empty()) {
    run_.move_to({start, std::nullopt, std::exchange(kind, "finish")});
    show = [this](const Stride& stride) {
      run_.trail.check_budget(false);
      run_.move_to(stride);
    };
  }
  start = descent_.descend(std::move(start), projected_steps, projected_gain, show);
  return run_.follow(finishing_strides(problem_.data->rows), with_jumps_placed(start.x), kind,
                     finishing_steps);
}

}  // namespace nadir::fits
