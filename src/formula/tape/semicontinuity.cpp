// A step function of a continuous operand is semicontinuous as it is itself. A continuous function
// keeps the semicontinuity of an operand in which it rises, and turns that of one in which it
// falls.
#include "formula/tape/semicontinuity.hpp"

#include "formula/functions/operation.hpp"

namespace nadir {
namespace {

constexpr Semicontinuity continuous{true, true};

/// A condition, or a staircase whose steps are at whole numbers or at halves.
bool is_stepwise(const Operation& op) {
  return op.nature == Nature::piecewise && op.partials == level && op.arity < 3;
}

/// By the value at the step, or for a condition where its sides are equal.
Semicontinuity of_step(const Node& node, const Encloser::Slots& parts) {
  const Interval& u = parts[node.a].value();
  const double step = node.op->arity == 1 ? std::round(2 * u.nearest()) / 2 : 0;
  if (node.op->arity == 1 && !(abs(u - step) < 0.5)) return {};
  const Interval there = node.op->value(step, step, step);
  return {there <= parts[node.out].value(), parts[node.out].value() <= there};
}

Semicontinuity along(const Interval& slope, Semicontinuity operand) {
  return Interval(0.0) <= slope ? operand : slope <= 0.0 ? operand.negated() : Semicontinuity{};
}

Semicontinuity both(Semicontinuity a, Semicontinuity b) {
  return {a.lower && b.lower, a.upper && b.upper};
}

}  // namespace

Semicontinuity semicontinuity_of(const Encloser& formula) {
  const Encloser::Slots& parts = formula.parts();
  std::vector<Semicontinuity> known(parts.size(), continuous);
  std::vector<bool> is_whole(parts.size());
  const auto of = [&](const Node& node) -> Semicontinuity {
    const std::array operands = {node.a, node.b, node.c};
    const auto jumps = [&](Slot slot) { return !parts[slot].is_continuous(); };
    if (!jumps(node.out)) return continuous;
    if (!parts[node.out].is_defined() || node.loop != nullptr) return {};
    if (is_stepwise(*node.op))
      return std::ranges::any_of(operands, jumps) ? Semicontinuity{} : of_step(node, parts);
    if (node.op == &operators::select) {
      const Interval& condition = parts[node.a].value();
      if (condition.sign() != 0 || condition.is_zero())
        return known[condition.is_zero() ? node.c : node.b];
      // For a condition t of 0 or 1, it is c + t (b - c).
      if (!is_whole[node.a] || !Interval(0, 1).holds(condition)) return {};
      return both(along(parts[node.b].value() - parts[node.c].value(), known[node.a]),
                  both(known[node.b], known[node.c]));
    }
    Semicontinuity all = std::ranges::any_of(operands, jumps) ? continuous : Semicontinuity{};
    for (const Slot moving : operands) {
      if (!jumps(moving)) continue;
      const auto operand = [&](Slot slot) {
        const Interval& range = parts[slot].value();
        return Enclosure{slot == moving ? Taylor::variable(range, 1) : Taylor::constant(range, 1)};
      };
      const Enclosure over = node.op->enclose(operand(node.a), operand(node.b), operand(node.c));
      all =
          both(all, over.is_continuous() ? along(over.series[1], known[moving]) : Semicontinuity{});
    }
    return all;
  };
  for (const Node& node : formula.tape().varying) {
    known[node.out] = of(node);
    is_whole[node.out] = is_stepwise(*node.op);
  }
  const Semicontinuity result = known[formula.tape().result];
  return formula.is_negated() ? result.negated() : result;
}

}  // namespace nadir
