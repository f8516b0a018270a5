// A candidate is refined by Newton's method on residuals free of rounding error, and proved by
// Krawczyk's test. A small residual alone counts for nothing.
#include "verify/system.hpp"

#include "probe/nearness.hpp"
#include "verify/accept.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

/// Newton's method doubles the digits, so a few steps do where it converges at all.
constexpr int most_refinements = 8;
/// Without enclosures, Newton's step must be this small a share of the scale.
constexpr double sampled_step = 1e-10;

class SystemCheck {
 public:
  SystemCheck(const Relations& equations, ResidualField& residuals, const Vector& x,
              bool takes_hints)
      : equations_(equations),
        options_(residuals.options),
        checks_(residuals.field.meter.counts.checks),
        start_(x),
        scales_(residuals.field.scales(x)),
        reach_(scaled(nearness::same_solution, scales_)),
        moves_(takes_hints || !options_.tolerance.is_given()) {}

  DescentEnding verify() {
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Vector x = refined();
    if (const std::optional<ZeroBox> zero = enclosed(x)) return answer(x, *zero);
    const std::optional<Vector> limit = vanishing_point(equations_, start_, reach_, checks_);
    for (const Vector& point : {limit.value_or(start_), rounded(x), start_}) {
      if (!options_.bounds.exclude(point) && is_exact(point)) {
        return at(point, accept("every residual is exactly 0; the Jacobian does not show whether "
                                "other solutions lie close",
                                {}, {Proof::exists, 0.0}));
      }
    }
    if (!limit || options_.bounds.exclude(*limit)) return {no_solution_verdict};
    if (const std::optional<ZeroBox> zero = enclosed(*limit)) return answer(*limit, *zero);
    const double bound = 2 * eps * largest_component(*limit) + smallest_normal;
    return at(*limit,
              accept(equations_.size() > x.size()
                         ? "there are more equations than unknowns, and they agree to 100 digits"
                         : "the residuals vanish to 100 digits, but the Jacobian is singular: the "
                           "solution is multiple, or one of many",
                     {}, {Proof::possible, bound}));
  }

  /// Where a function has no enclosure: Newton's step is negligible, and the Jacobian holds over
  /// it.
  DescentEnding by_samples(ResidualField& residuals, const ResidualField::Point& candidate) const {
    const Residuals::Linear model = residuals.linear(candidate);
    Matrix jacobian = model.jacobian;
    jacobian.scale_columns(scales_);
    const Vector weights = row_balance(jacobian);
    jacobian.scale_rows(weights);
    if (!all_finite(jacobian.entries)) return {no_solution_verdict};
    const LeastSquares factors(jacobian, sqrt_eps);
    const Vector values = products(model.values, weights);
    const Vector probe(start_.size(), 1e3 * sampled_step);
    const Vector beside =
        products(residuals.at(moved(start_, 1, products(probe, scales_))).values, weights);
    const bool is_linear = length(moved(factors.solve(beside), -1, probe)) < length(probe) / 8;
    if (factors.rank() < start_.size() || !is_linear ||
        !(std::max(largest_component(values), largest_component(factors.solve(values))) <
          sampled_step))
      return {no_solution_verdict};
    return {accept("Newton's step from x is negligible")};
  }

 private:
  [[nodiscard]] Box values_at(const Vector& x) const {
    Box values;
    for (const Relation& equation : equations_) {
      const auto value = [&](const auto& box) {
        const auto found = equation.over(box, 0, checks_).f;
        return found.is_defined() ? as_fast(found.value()) : FastInterval::whole();
      };
      values.push_back(equation.formula()->enclosers()->is_costly()
                           ? value(Box(x.begin(), x.end()))
                           : value(std::vector<Interval>(x.begin(), x.end())));
    }
    return values;
  }

  [[nodiscard]] bool is_exact(const Vector& x) const {
    return std::ranges::all_of(values_at(x), &FastInterval::is_zero);
  }

  /// A variable that converges on 0 never gets there.
  [[nodiscard]] Vector rounded(Vector x, double share = sqrt_eps) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(x[i]) <= share * scales_[i]) x[i] = 0;
    }
    return x;
  }

  [[nodiscard]] Vector refined() const {
    Vector x = start_;
    if (equations_.size() != x.size()) return x;
    std::vector<Vector> rows;
    for (const Relation& equation : equations_) rows.push_back(equation.gradient(x));
    const Matrix inverted = inverse(Matrix::of_rows(rows, x.size()));
    for (int steps = 0; steps < most_refinements; ++steps) {
      const Vector next = options_.bounds.nearest(moved(x, -1, inverted * middles(values_at(x))));
      if (next == x || !(size_in(reach_, moved(next, -1, start_)) <= 1)) break;
      x = next;
    }
    const Vector plain = rounded(x, eps);
    return plain != x && length(middles(values_at(plain))) <= 2 * length(middles(values_at(x)))
               ? plain
               : x;
  }

  [[nodiscard]] std::optional<ZeroBox> enclosed(const Vector& x) const {
    if (equations_.size() != x.size()) return std::nullopt;
    const Box values = values_at(x);
    for (const auto over : {jacobian_over<FastInterval>, jacobian_over<Interval>}) {
      std::optional<ZeroBox> zero = enclose_zero(
          x, values, [&](const Box& box) { return over(equations_, box, checks_); }, x.size());
      // A wide box means that the bounds have kept x from the solution.
      if (zero && zero->bound <= nearness::enough_digits * largest_component(scales_)) return zero;
    }
    return std::nullopt;
  }

  [[nodiscard]] DescentEnding answer(const Vector& x, const ZeroBox& zero) const {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Range range = options_.bounds.of(i);
      if (!overlap(zero.box[i], FastInterval::widened(range.lo, range.hi)))
        return {no_solution_verdict};
    }
    if (!moves_) return at(x, accept("", {}, {Proof::exists, zero.bound}));
    return at(x, accept(zero.bound == 0 ? "every residual is exactly 0"
                                        : "every residual is 0 within {bound} of x",
                        {zero.bound}, {zero.is_alone ? Proof::unique : Proof::exists, zero.bound}));
  }

  /// A named method with a tolerance keeps its own iterate, if that is close enough.
  [[nodiscard]] DescentEnding at(const Vector& x, Verdict verdict) const {
    if (moves_) return {.verdict = verdict, .x = x};
    const Vector error = moved(x, -1, start_);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (std::abs(error[i]) > std::max(options_.tolerance.at(x[i]), sqrt_eps * scales_[i]))
        return {no_solution_verdict};
    }
    const Evidence& evidence = verdict.evidence();
    const double bound =
        (largest_component(error) + evidence.error_bound.value_or(0)) * (1 + 4 * eps);
    return {accept("a solution lies within {bound} of x", {bound}, {evidence.proof, bound})};
  }

  const Relations& equations_;
  const SolveOptions& options_;
  std::int64_t& checks_;
  Vector start_, scales_, reach_;
  bool moves_;
};

}  // namespace

template <AnyInterval I>
Box jacobian_over(const Relations& equations, const Box& box, std::int64_t& checks) {
  std::vector<I> sides;
  for (const FastInterval side : box) sides.emplace_back(side.lo(), side.hi());
  const std::size_t m = equations.size();
  Box jacobian(m * box.size());
  for (std::size_t i = 0; i < m; ++i) {
    const std::vector<I> row = equations[i].over(sides, 1, checks).gradient;
    if (row.empty()) return {};
    for (const std::size_t j : equations[i].uses()) jacobian[j * m + i] = as_fast(row[j]);
  }
  return jacobian;
}

template Box jacobian_over<FastInterval>(const Relations&, const Box&, std::int64_t&);

DescentEnding verify_solution(const Relations& equations, ResidualField& residuals,
                              const ResidualField::Point& candidate, bool takes_hints) {
  if (const double ftol = residuals.options.ftol;
      ftol > 0 && largest_component(candidate.values) <= ftol)
    return {accept("every residual is at most {0:g}", {ftol})};
  SystemCheck check(equations, residuals, candidate.x, takes_hints);
  return can_be_enclosed(equations) ? check.verify() : check.by_samples(residuals, candidate);
}

}  // namespace nadir
