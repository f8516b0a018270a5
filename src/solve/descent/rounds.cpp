#include "solve/descent/rounds.hpp"

#include "problem/objective.hpp"

namespace nadir::descents {
namespace {

/// f along a line, which keeps its lowest point.
class Section final : public Function {
 public:
  Section(Field& field, const Position& from, Vector direction)
      : lowest{0, from.f}, field_(field), from_(from), direction_(std::move(direction)) {}

  double value(std::span<const double> t) override {
    const Vector x = point(t[0]);
    const double f = x == from_.x ? from_.f : field_.value(x);
    if (f < lowest.y) lowest = {t[0], f};
    return f;
  }

  [[nodiscard]] Vector point(double t) const {
    return field_.bounds().project(from_.x, std::abs(t), scaled(sign_of(t), direction_));
  }

  Point lowest;

 private:
  Field& field_;
  const Position& from_;
  Vector direction_;
};

}  // namespace

Vector axis(std::size_t i, std::size_t n) {
  Vector direction(n);
  direction[i] = 1;
  return direction;
}

double minimise_along(Descent& descent, const Vector& direction, std::string_view kind) {
  descent.check_iteration_budget();
  const Position from = descent.here;
  // In these units a step of 1 moves some variable by its own size.
  const double unit = 1 / size_in(descent.field.scales(from.x), direction);
  Section section(descent.field, from, scaled(unit, direction));
  SolveOptions options;
  options.derivatives = Derivatives::none;
  options.domain = descent.options.bounds.steps_along(from.x, scaled(unit, direction));
  options.from = {0};
  options.tolerance = {.absolute = 4 * eps, .relative = sqrt_eps};
  if (width(options.domain) > 0) {
    const ScalarResult result =
        solve_scalar(section, default_method(Family::minimum), options, nullptr, Labels::without);
    const Status status = result.verdict.status();
    if (status == Status::interrupted || status == Status::command_failed ||
        (status == Status::limit &&
         (Deadline::has_passed() || !descent.field.meter.can_afford_a_value())))
      throw Stop(result.verdict, result.detail);
  }
  const double step = section.lowest.x * unit;
  descent.move_to({section.point(section.lowest.x), section.lowest.y, {}}, step, kind, direction);
  return step;
}

Verdict follow_rounds(Descent& descent, const std::function<void()>& round) {
  /// After a refusal, a round must be this many times shorter before the next proposal.
  constexpr double proposal_ratio = 16;
  descent.move_to({descent.options.from, descent.field.value(descent.options.from), {}},
                  std::nullopt, "start");
  if (!std::isfinite(descent.here.f))
    return {Status::not_finite, "f has no finite value at the start; change <--from>"};
  for (double short_round = infinity;;) {
    const Position before = descent.here;
    round();
    const Vector move = moved(descent.here.x, -1, before.x);
    if (descent.has_run_away())
      return descent.verifier.verify_runaway(descent.field.at(descent.here.x), move);
    const bool is_spent = !(before.f - descent.here.f > least_noise(before.f));
    bool is_short = length(move) < short_round;
    for (std::size_t i = 0; i < move.size(); ++i)
      is_short =
          is_short && std::abs(move[i]) <= descent.options.tolerance.at(descent.here.x[i]) +
                                               4 * eps * descent.field.scale(descent.here.x, i);
    if (!is_spent && !is_short) continue;
    const DescentEnding ending =
        descent.propose_without_gradient(is_spent ? Halt::stuck : Halt::short_step);
    if (ending.verdict.ok() || ending.is_final || is_spent) return ending.verdict;
    short_round = length(move) / proposal_ratio;
  }
}

}  // namespace nadir::descents
