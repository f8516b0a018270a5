#include "interval/encloser.hpp"

#include <algorithm>
#include <optional>

#include "interval/elementary.hpp"

namespace nadir {
namespace {

void run_node(const Node& node, std::vector<Enclosure>& slots) {
  slots[node.out] = enclose(node.op, slots[node.a], slots[node.b], slots[node.c]);
}

/// u/v over a box, where both are exactly zero at a point of it. Dividing each by the same power
/// of the distance from that point shifts its series.
std::optional<Interval> ratio_through_zero(const Enclosure& u, const Enclosure& v,
                                           const Enclosure& u_at_point,
                                           const Enclosure& v_at_point) {
  if (!u.is_smooth() || !v.is_smooth()) return std::nullopt;
  std::size_t shift = 0;
  while (shift < v.series.order && u_at_point.series[shift].is_zero() &&
         v_at_point.series[shift].is_zero()) {
    ++shift;
  }
  if (shift == 0 || v.series[shift].holds_zero()) return std::nullopt;
  return u.series[shift] / v.series[shift];
}

}  // namespace

Encloser::Encloser(const Tape& tape, std::vector<Interval> parameters)
    : tape_(tape), parameters_(std::move(parameters)) {}

void Encloser::restrict_to_line(std::vector<double> origin, std::vector<double> direction) {
  origin_ = std::move(origin);
  direction_ = std::move(direction);
}

Encloser::Slots& Encloser::prepare(const Interval& x, std::size_t order) {
  Slots& slots = slots_by_precision_[WorkingPrecision::bits()];
  if (slots.empty()) {
    slots.resize(tape_.varies.size(), {Taylor::constant(0.0, 0)});
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      slots[tape_.variable_count + i].series.terms[0] = parameters_[i];
    }
    for (const Literal& literal : tape_.literals)
      slots[literal.slot].series.terms[0] = Interval::literal(literal.text);
    for (const Node& node : tape_.fixed) {
      run_node(node, slots);
      // However uncertain its value, a constant neither jumps nor slopes.
      if (slots[node.out].is_defined()) slots[node.out].regularity = Regularity::smooth;
    }
  }
  for (Enclosure& slot : slots) slot.series.order = order;
  const Taylor t = Taylor::variable(x, order);
  for (std::size_t i = 0; i < tape_.variable_count; ++i) {
    slots[i].series = origin_.empty() ? t : Taylor::constant(origin_[i], order) + direction_[i] * t;
  }
  return slots;
}

Enclosure Encloser::result(const Slots& slots) const {
  const Enclosure& f = slots[tape_.result];
  return negated_ ? Enclosure{-f.series, f.regularity} : f;
}

Enclosure Encloser::over(const Interval& x, std::size_t order) {
  // Without a slope, nothing would tell a variable from a constant.
  Slots& slots = prepare(x, x.is_point() ? order : std::max<std::size_t>(order, 1));
  for (const Node& node : tape_.varying) run_node(node, slots);
  return result(slots);
}

Enclosure Encloser::over_hole(const Interval& x, double point) {
  constexpr std::size_t order = 5;
  over(point, order);
  const Slots at_point = slots_by_precision_[WorkingPrecision::bits()];
  Slots& slots = prepare(x, order);
  for (const Node& node : tape_.varying) {
    run_node(node, slots);
    if (!slots[node.out].is_continuous() && !slots[node.out].is_undefined())
      bound_hole(node, slots, at_point);
  }
  return result(slots);
}

void Encloser::bound_hole(const Node& node, Slots& slots, const Slots& at_point) const {
  const auto ratio = [&](Slot u, Slot v) {
    return ratio_through_zero(slots[u], slots[v], at_point[u], at_point[v]);
  };
  // u log w = (u/w) (w log w), and w log w falls from 0 as w grows to 1/e.
  const auto times_log = [&](Slot u, Slot w) -> std::optional<Interval> {
    const std::optional<Interval> factor = ratio(u, w);
    const Interval top = slots[w].value().upper();
    if (!factor || !at_point[w].value().is_zero() || top.sign() <= 0 || !(top < 0.25))
      return std::nullopt;
    return *factor * hull(top * log(top), 0.0);
  };
  std::optional<Interval> bound;
  if (node.op == Op::divide) bound = ratio(node.a, node.b);
  if (node.op == Op::power && slots[node.a].value().lower().sign() == 0) {
    if (const auto exponent = times_log(node.b, node.a)) bound = exp(*exponent);
  }
  for (const Node& inner : tape_.varying) {
    const bool is_log = inner.op == Op::log || inner.op == Op::log2 || inner.op == Op::log10;
    if (node.op != Op::multiply || !is_log || (inner.out != node.a && inner.out != node.b))
      continue;
    bound = times_log(inner.out == node.a ? node.b : node.a, inner.a);
    if (bound && inner.op != Op::log) bound = *bound / log(inner.op == Op::log2 ? 2.0 : 10.0);
  }
  Interval& value = slots[node.out].series.terms[0];
  if (bound && overlap(value, *bound)) value = intersection(value, *bound);
}

Interval enclose_constant(const Tape& tape, std::vector<Interval> parameters) {
  const WorkingPrecision precision(WorkingPrecision::high);
  return Encloser(tape, std::move(parameters)).over(0.0, 0).value();
}

}  // namespace nadir
