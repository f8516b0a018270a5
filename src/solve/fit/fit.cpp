#include "solve/fit/fit.hpp"

#include "base/text.hpp"
#include "solve/fit/anatomy.hpp"
#include "verify/fit.hpp"

namespace nadir {
namespace {

FitStatistics statistics_of(const FitProblem& problem, const Identification& found, double rss) {
  const std::size_t n = found.is_identified.size();
  FitStatistics statistics{static_cast<std::int64_t>(problem.data->rows - found.rank),
                           Vector(n, not_a_number), Vector(n * n, not_a_number)};
  const double scatter =
      problem.is_weighted ? 1 : std::sqrt(rss / static_cast<double>(statistics.degrees_of_freedom));
  const auto direction = [&](std::size_t j) {
    const Vector row = found.pseudo_inverse.row(j);
    return scaled(1 / length(row), row);
  };
  for (std::size_t i = 0; i < n; ++i) {
    if (!found.is_identified[i]) continue;
    if (std::isfinite(scatter))
      statistics.standard_errors[i] = scatter * length(found.pseudo_inverse.row(i));
    for (std::size_t j = 0; j < n; ++j) {
      if (found.is_identified[j])
        statistics.correlation[i * n + j] =
            i == j ? 1 : std::clamp(dot(direction(i), direction(j)), -1.0, 1.0);
    }
  }
  return statistics;
}

}  // namespace

DescentResult solve_fit(const FitProblem& problem, const Method& method,
                        const SolveOptions& options, const std::vector<std::string>& names,
                        Observer* observer) {
  FitResiduals rows(problem, *problem.data);
  const Anatomy anatomy(problem, *problem.data);
  std::vector<std::size_t> breakpoints;
  for (const Breakpoint& one : anatomy.breakpoints()) breakpoints.push_back(one.parameter);
  FitEnding last;
  const auto verify = [&](ResidualRun& run) {
    last = verify_fit(problem, run.residuals, run.here, breakpoints);
    return last.ending;
  };
  ResidualRun run(rows, options, observer, verify, ResidualRun::Shown::sum_of_squares,
                  method.is_auto());
  DescentResult result = run.result_of([&](ResidualRun& own) {
    FitRun fit{problem, rows, own};
    return std::get<FitSolver>(method.solver)(fit);
  });
  result.fx = square(result.fx);
  result.residuals.clear();
  if (!last.suspects.empty() && last.ending.verdict.status() == result.verdict.status())
    result.detail = " (" + joined(picked(names, last.suspects)) + ")";
  const std::size_t n = names.size();
  result.fit = result.verdict.ok()
                   ? statistics_of(problem, Identification(run.residuals.linear(run.here).jacobian),
                                   result.fx)
                   : FitStatistics{static_cast<std::int64_t>(problem.data->rows - n),
                                   Vector(n, not_a_number), Vector(n * n, not_a_number)};
  return result;
}

namespace fits {
Verdict gauss_newton(FitRun& fit) { return fit.run.follow(newton_strides()); }
Verdict levenberg_marquardt(FitRun& fit) { return fit.run.follow(marquardt_strides(false)); }
}  // namespace fits

}  // namespace nadir
