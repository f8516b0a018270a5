// What `auto` tries for a fit.
#include "problem/enclosures.hpp"
#include "solve/descent/descent.hpp"
#include "solve/fit/staged.hpp"
#include "strategy/attempts.hpp"
#include "strategy/heights.hpp"

namespace nadir::fits {
namespace {

class FitSearch : public Search<Verdict> {
 public:
  explicit FitSearch(FitRun& fit)
      : problem_(fit.problem), run_(fit.run), staged_(fit), unstarted_(staged_.nonlinear()) {
    std::erase_if(unstarted_, [this](std::size_t j) { return problem_.is_started[j]; });
  }

  std::optional<Verdict> from_start() {
    return staged_.follow(
        unstarted_.empty() ? run_.options.from : staged_.find_start(problem_.is_started), "start");
  }

  /// Projection ignores the given values of the linear parameters, which may be what shows the way.
  std::optional<Verdict> without_projection() {
    constexpr int most_steps = 5000;
    if (!depends_on_given_start() || !staged_.reads_all_rows()) return std::nullopt;
    return run_.follow(marquardt_strides(false), run_.options.from, "restart", most_steps);
  }

  /// The best place for a break in a model made of pieces may be on a row, where no slope is 0.
  std::optional<Verdict> at_kink() {
    Function& sum = *problem_.sum_of_squares;
    if (staged_.nonlinear().empty() || !sum.has_pieces() || sum.enclosers() == nullptr ||
        sum.enclosers()->is_costly())
      return std::nullopt;
    SolveOptions options = run_.options;
    options.from = run_.best.x;
    const DescentResult found = descend(sum, default_method(Family::descent), options);
    run_.meter.counts += found.evaluations;
    if (!found.verdict.ok()) return std::nullopt;
    run_.move_to({run_.residuals.at(found.x), std::nullopt, "kink"});
    return found.verdict;
  }

  std::optional<Verdict> from_own_start() {
    if (!depends_on_given_start()) return std::nullopt;
    return staged_.follow(staged_.find_start(std::vector<bool>(problem_.is_started.size())),
                          "restart");
  }

  /// A search that ends where parameters run off has often missed a narrow valley. Only a clearly
  /// better start is followed, since the best fit may truly lie at infinity.
  std::optional<Verdict> from_other_draws() {
    constexpr double clearly_lower = 0.99;
    if (unstarted_.empty()) return std::nullopt;
    const Vector x = staged_.find_start(problem_.is_started, static_cast<std::uint32_t>(1 + tries));
    if (!(run_.residuals.at(x).size() < clearly_lower * run_.best.size())) return std::nullopt;
    return staged_.follow(x, "restart");
  }

  /// The first attempt only goes down from the start, and is spared a pass over the rows.
  bool withdraw_if_worse_than_start(const Verdict& /*answer*/) {
    if (!failure || !depends_on_given_start()) return false;
    const Iterate start = run_.residuals.at(run_.options.from);
    return beats_answer(run_.meter, {start.x, start.size()}, {run_.here.x, run_.here.size()},
                        run_.options.tolerance);
  }

 private:
  [[nodiscard]] bool depends_on_given_start() const {
    return unstarted_.empty() && !staged_.nonlinear().empty();
  }

  const FitProblem& problem_;
  ResidualRun& run_;
  StagedFit staged_;
  std::vector<std::size_t> unstarted_;  ///< The nonlinear parameters that the user gave no start.
};

constexpr auto attempts = std::to_array<Attempt<FitSearch>>({
    {&FitSearch::from_start, Role::main},
    {&FitSearch::without_projection, Role::main},
    {&FitSearch::at_kink, Role::fallback},
    {&FitSearch::from_own_start, Role::main},
    {&FitSearch::from_other_draws, Role::main, 2},
});

}  // namespace

Verdict automatic(FitRun& fit) { return run_attempts(FitSearch(fit), attempts); }

}  // namespace nadir::fits
