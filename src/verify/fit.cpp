// The sum of squares is proved to have a minimum like any other formula. Where the rows are too
// many for that, or no theorem applies, the Jacobian must hold over a small step in each direction,
// and the Hessian that those steps give must be positive definite.
#include "verify/fit.hpp"

#include "base/chance.hpp"
#include "linear/symmetric.hpp"
#include "probe/nearness.hpp"
#include "verify/minimum.hpp"

namespace nadir {
namespace {

/// Gauss and Newton's step must promise to change the residuals by less than this share of their
/// scatter, or than so many roundings of the observations.
constexpr double settled_scatter = 1e-3, fit_roundings = 256;
/// A probe changes the residuals by this share of their scatter, or by so many roundings.
constexpr double probe_scatter = 1e-3, probe_roundings = 1e6;
/// The Jacobian holds over a probe if it changes by less than this share.
constexpr double most_bending = 0.1;
constexpr int generic_points = 6;

struct FitReport {
  FieldReport report;
  std::vector<std::size_t> suspects = {};
};

class FitCheck {
 public:
  FitCheck(const FitProblem& problem, ResidualField& residuals,
           const ResidualField::Point& candidate, std::span<const std::size_t> breakpoints)
      : problem_(problem),
        breakpoints_(breakpoints),
        residuals_(residuals),
        x_(candidate.x),
        model_(residuals.linear(candidate)),
        found_(model_.jacobian),
        scatter_(candidate.size() / std::sqrt(static_cast<double>(problem.data->rows))),
        rounding_(eps * problem.observed_length) {
    for (std::size_t j = 0; j < x_.size(); ++j) {
      const bool is_held =
          residuals.options.bounds.hold(x_, j, 0) && length(model_.jacobian.column(j)) == 0;
      if (!is_held) free_.push_back(j);
    }
  }

  FitReport verify() {
    if (!all_finite(model_.jacobian.entries) || !all_finite(model_.values))
      return {{{Refusal::model_undefined}}};
    const Vector step = found_.pseudo_inverse * model_.values;
    if (found_.rank < free_.size() && has_lost_rank())
      return {{.grounds = {Refusal::parameters_lost}, .is_final = true}, unidentified()};
    if (!(length(model_.jacobian * step) <= settled_scatter * scatter_ + fit_roundings * rounding_))
      return unsettled(step);
    if (std::optional<FitReport> proof = proved()) return *proof;
    return by_differences();
  }

 private:
  [[nodiscard]] bool is_on_bounds() const { return free_.size() < x_.size(); }

  [[nodiscard]] std::vector<std::size_t> unidentified() const {
    std::vector<std::size_t> some = free_;
    std::erase_if(some, [this](std::size_t j) { return found_.is_identified[j]; });
    return some;
  }

  /// Such a jump has no slope, and is none the worse for that.
  [[nodiscard]] bool is_jump_between_rows(std::size_t j) const {
    if (std::ranges::count(breakpoints_, j) == 0) return false;
    const auto size_at = [&](double way) {
      Vector y = x_;
      y[j] += way * (8 * eps * std::abs(y[j]) + smallest_normal);
      return residuals_.at(y).size();
    };
    return size_at(-1) == size_at(1);
  }

  /// In a*b*x the columns are dependent everywhere. In exp(-b*x) a large b only makes one vanish.
  [[nodiscard]] bool has_lost_rank() const {
    std::vector<std::size_t> idle = free_;
    std::erase_if(
        idle, [this](std::size_t j) { return std::isnormal(length(model_.jacobian.column(j))); });
    if (!std::ranges::all_of(idle, [this](std::size_t j) { return is_jump_between_rows(j); }))
      return true;
    if (found_.rank + idle.size() == free_.size()) return false;
    Chance chance(1);
    for (int k = 0; k < generic_points; ++k) {
      Vector y = x_;
      for (const std::size_t j : free_)
        y[j] = (y[j] == 0 || k == 0 ? 1 : y[j]) *
               std::pow(10.0, k * k * chance.between(-0.4, 0.1) - chance.between(0, 0.1));
      Matrix jacobian = residuals_.linear(residuals_.at(y)).jacobian;
      jacobian.scale_columns(with_components(Vector(x_.size()), free_, Vector(free_.size(), 1.0)));
      if (Identification(jacobian).rank > found_.rank) return true;
    }
    return false;
  }

  [[nodiscard]] FitReport unsettled(const Vector& step) const {
    std::vector<std::size_t> runaways = free_;
    std::erase_if(runaways,
                  [&](std::size_t j) { return !(std::abs(step[j]) > std::abs(x_[j]) / 100); });
    if (runaways.empty()) return {{{Refusal::no_least_squares}}};
    return {{{Refusal::parameters_run_off}}, runaways};
  }

  /// Nothing if it cannot be done.
  [[nodiscard]] std::optional<FitReport> proved() const {
    Function& whole = *problem_.sum_of_squares;
    if (whole.enclosers() == nullptr || whole.enclosers()->is_costly() ||
        found_.rank < free_.size())
      return std::nullopt;
    Vector reach = scaled(nearness::same_solution, x_);
    for (std::size_t j = 0; j < x_.size(); ++j)
      reach[j] = std::max(
          {std::abs(reach[j]), smallest_normal,
           length(found_.pseudo_inverse.row(j)) * (scatter_ + probe_roundings * rounding_)});
    const Programme programme(whole, 1, x_.size(), {}, residuals_.options.bounds);
    MinimumProver prover(programme, x_, residuals_.field.scales(x_),
                         residuals_.field.meter.counts.checks);
    const std::optional<ProvedMinimum> found = prover.nearby(reach);
    if (!found) return std::nullopt;
    return FitReport{{{is_on_bounds() ? Answer::least_squares_on_bounds : Answer::least_squares,
                       {},
                       found->certificate},
                      PointKind::minimum,
                      found->x}};
  }

  /// Steps that each change the residuals by a unit length, at right angles to each other.
  [[nodiscard]] std::vector<Vector> unit_steps() const {
    std::vector<Vector> steps;
    for (const std::size_t j : free_) {
      Vector step(x_.size());
      step[j] = 1 / length(model_.jacobian.column(j));
      for (int pass = 0; pass < 2; ++pass) {
        for (const Vector& earlier : steps)
          step = moved(step, -dot(model_.jacobian * earlier, model_.jacobian * step), earlier);
      }
      const double size = length(model_.jacobian * step);
      if (steps.size() < found_.rank && (found_.rank == free_.size() || size > sqrt_eps / 100))
        steps.push_back(scaled(1 / size, step));
    }
    return steps;
  }

  /// The longest multiple of a unit step over which the Jacobian holds, and the model there; 0 if
  /// even one that barely shows above rounding is too long.
  [[nodiscard]] std::pair<double, Residuals::Linear> probe_along(const Vector& step) const {
    constexpr double shortening = 100;
    const double least = probe_roundings * rounding_;
    for (double size = probe_scatter * scatter_;; size /= shortening) {
      const double h = (residuals_.options.bounds.exclude(moved(x_, size + least, step)) ? -1 : 1) *
                       (size + least);
      Residuals::Linear there = residuals_.linear(residuals_.at(moved(x_, h, step)));
      if (std::abs(length(there.jacobian * step) - 1) < most_bending) return {h, std::move(there)};
      if (!(size > least)) return {0, {}};
    }
  }

  [[nodiscard]] FitReport by_differences() const {
    const std::vector<Vector> steps = unit_steps();
    const std::size_t n = steps.size();
    const Matrix basis = Matrix::of_rows(steps, x_.size());
    const auto slopes = [&](const Residuals::Linear& model) {
      return basis * (model.jacobian.transposed() * model.values);
    };
    const Vector here = slopes(model_);
    Matrix hessian(n, n);
    for (std::size_t k = 0; k < n; ++k) {
      const auto [h, there] = probe_along(steps[k]);
      if (h == 0) return {{{Refusal::parameters_run_off}}, {free_[k]}};
      const Vector column = moved(slopes(there), -1, here);
      for (std::size_t j = 0; j < n; ++j) {
        hessian(j, k) += column[j] / h / 2;
        hessian(k, j) += column[j] / h / 2;
      }
    }
    const std::optional<Vector> newton =
        n == 0 ? Vector() : solve_if_definite(hessian, here, probe_scatter);
    if (!newton)
      return {{.grounds = {Refusal::saddle}, .point = PointKind::saddle, .is_final = true}};
    const Vector x = residuals_.options.bounds.nearest(moved(x_, -1, basis.transposed() * *newton));
    if (found_.rank < free_.size())
      return {{{.reason = Answer::least_squares_of_low_rank, .is_on_bounds = is_on_bounds()},
               PointKind::undetermined,
               x},
              unidentified()};
    return {{{.reason = Answer::least_squares_by_differences, .is_on_bounds = is_on_bounds()},
             PointKind::minimum,
             x}};
  }

  const FitProblem& problem_;
  std::span<const std::size_t> breakpoints_;
  ResidualField& residuals_;
  const Vector& x_;
  Residuals::Linear model_;
  Identification found_;
  double scatter_, rounding_;
  std::vector<std::size_t> free_;  ///< The parameters that no bound holds.
};

}  // namespace

FitEnding verify_fit(const FitProblem& problem, ResidualField& residuals,
                     const ResidualField::Point& candidate,
                     std::span<const std::size_t> breakpoints) {
  FitReport found = FitCheck(problem, residuals, candidate, breakpoints).verify();
  return {judged(std::move(found.report)), std::move(found.suspects)};
}

}  // namespace nadir
