#include "job/reference.hpp"

#include "job/digits.hpp"
#include "result/deadline.hpp"
#include "solve/scalar.hpp"

namespace nadir {
namespace {

/// phi(t) = f(origin + t direction).
class AlongRay final : public Function {
 public:
  AlongRay(Function& f, const Vector& origin, const Vector& direction)
      : f_(f), origin_(origin), direction_(direction) {}

  double value(std::span<const double> t) override { return f_.value(point(t[0])); }
  bool has_exact_derivatives() override { return true; }

  Jet jet(double t) override {
    const std::size_t n = origin_.size();
    const Vector x = point(t);
    Vector gradient(n);
    Vector hessian(n * n);
    const double phi = f_.gradient(x, gradient);
    f_.hessian(x, hessian);
    double bend = 0;
    for (std::size_t at = 0; at < n * n; ++at)
      bend += direction_[at / n] * hessian[at] * direction_[at % n];
    return {phi, dot(gradient, direction_), bend};
  }

 private:
  [[nodiscard]] Vector point(double t) const { return moved(origin_, t, direction_); }

  Function& f_;
  const Vector& origin_;
  const Vector& direction_;
};

/// The bottom of the dip of phi that the step is in.
Reference exact_step(Job& job, const Ray& ray) {
  if (ray.direction.empty() || !(ray.step > 0)) return {};
  AlongRay phi(job.function(), job.options().from, ray.direction);
  SolveOptions options;
  options.goal = job.options().goal;
  options.domain = {0, job.options().line.max_step};
  options.from = {ray.step};
  const ScalarResult bottom =
      solve_scalar(phi, default_method(Family::minimum), options, nullptr, Labels::without);
  return bottom.verdict.ok() ? Reference{Reference::Source::refined, {bottom.x}} : Reference();
}

Reference given_solution(const Job& job) {
  const SolveOptions& options = job.options();
  Reference given{Reference::Source::given, options.solution};
  if (options.digits) {
    const WorkingPrecision precision(bits_needed(*job.method(), options));
    const Big x = options_as_typed(job.problem(), options, job.parameters()).solution.front();
    given.precise = std::make_shared<PreciseAnswer>(PreciseAnswer{x, not_a_number});
  }
  return given;
}

}  // namespace

std::optional<double> Reference::error_of(const Vector& point) const {
  if (point.size() != x.size() || (source == Source::best_run && point == x)) return std::nullopt;
  return length(moved(point, -1, x));
}

std::optional<Big> Reference::error_of(const Big& point) const {
  return precise ? std::optional(abs(point - precise->x)) : std::nullopt;
}

std::string_view name_of(Reference::Source source) {
  switch (source) {
    case Reference::Source::given: return "given";
    case Reference::Source::refined: return "refined";
    case Reference::Source::best_run: return "best_run";
    case Reference::Source::none: break;
  }
  return "";
}

Reference reference_for(Job& job, const Outcome& run) {
  if (!job.problem().finds_solution && !job.options().solution.empty()) return given_solution(job);
  if (job.problem().is_black_box()) return {};
  const Deadline deadline(job.options().budget.seconds);
  if (run.ray) return exact_step(job, *run.ray);
  const Outcome solution = job.refined(run);
  if (!solution.verdict.ok()) return {};
  return {Reference::Source::refined, solution.x(), solution.precise};
}

}  // namespace nadir
