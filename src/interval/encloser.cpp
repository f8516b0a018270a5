#include "interval/encloser.hpp"

#include <algorithm>

#include "formula/evaluator.hpp"
#include "interval/elementary.hpp"

namespace nadir {
namespace {

void run_node(const Node& node, std::vector<Enclosure>& slots) {
  slots[node.out] = enclose(node.op, slots[node.a], slots[node.b], slots[node.c]);
}

/// How many leading terms of u and v are both exactly zero at the point.
std::size_t common_zeros(const Enclosure& u, const Enclosure& v) {
  std::size_t count = 0;
  while (u.is_smooth() && v.is_smooth() && count < v.series.order && u.series[count].is_zero() &&
         v.series[count].is_zero())
    ++count;
  return count;
}

/// u/v, where both vanish `shift` times at a point of the box. Dividing each by that power of the
/// distance from the point shifts its series, and nothing is known of the last terms.
std::optional<Enclosure> ratio_through_zero(const Enclosure& u, const Enclosure& v,
                                            std::size_t shift) {
  if (shift == 0 || !u.is_smooth() || !v.is_smooth() || v.series[shift].holds_zero())
    return std::nullopt;
  const auto shifted = [shift](const Taylor& series) {
    Taylor rest{{}, series.order};
    for (std::size_t k = shift; k <= series.order + shift; ++k)
      rest.terms.push_back(k <= series.order ? series[k] : Interval::whole());
    return rest;
  };
  return Enclosure{shifted(u.series) / shifted(v.series)};
}

}  // namespace

Encloser::Encloser(const Tape& tape, std::vector<Interval> parameters)
    : tape_(tape), parameters_(std::move(parameters)) {
  for (const Node& node : tape.varying) {
    const bool special = node.op >= Op::erf && node.op <= Op::lgamma;
    const bool elementary = (node.op >= Op::sqrt && node.op < Op::erf) || node.op == Op::power;
    cost_ += special ? 100 : elementary ? 3 : 0.5;
  }
}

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

double Encloser::in_doubles(double x) const {
  std::vector<double> values;
  for (const Interval& parameter : parameters_) values.push_back(parameter.nearest());
  Evaluator evaluator(tape_);
  evaluator.set_parameters(values);
  return evaluator.value(x);
}

std::optional<Encloser::Patched> Encloser::over_hole(const Interval& x, double point) {
  constexpr std::size_t order = 7;
  const auto can_make_a_hole = [this](const Node& node) {
    return node.op == Op::multiply ||
           ((node.op == Op::divide || node.op == Op::power) && tape_.varies[node.b] != 0);
  };
  if (std::none_of(tape_.varying.begin(), tape_.varying.end(), can_make_a_hole))
    return std::nullopt;
  Slots at_point = prepare(point, order);
  Slots& slots = prepare(x, order);
  for (const Node& node : tape_.varying) {
    run_node(node, at_point);
    run_node(node, slots);
    if (slots[node.out].is_continuous()) continue;
    if (node.op != Op::divide) {
      bound_logarithm(node, slots, at_point);
      continue;
    }
    const std::size_t shift = common_zeros(at_point[node.a], at_point[node.b]);
    const std::optional<Enclosure> over_box =
        ratio_through_zero(slots[node.a], slots[node.b], shift);
    const std::optional<Enclosure> at_hole =
        ratio_through_zero(at_point[node.a], at_point[node.b], shift);
    if (over_box && at_hole) {
      slots[node.out] = *over_box;
      at_point[node.out] = *at_hole;
    }
  }
  return Patched{result(slots), result(at_point)};
}

void Encloser::bound_logarithm(const Node& node, Slots& slots, const Slots& at_point) const {
  // u log w = (u/w) (w log w), and w log w falls from 0 as w grows to 1/e.
  const auto times_log = [&](Slot u, Slot w) -> std::optional<Interval> {
    const std::optional<Enclosure> factor =
        ratio_through_zero(slots[u], slots[w], common_zeros(at_point[u], at_point[w]));
    const Interval top = slots[w].value().upper();
    if (!factor || !at_point[w].value().is_zero() || top.sign() <= 0 || !(top < 0.25))
      return std::nullopt;
    return factor->value() * hull(top * log(top), 0.0);
  };
  std::optional<Interval> bound;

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
