#include "formula/tape/holes.hpp"

#include <algorithm>

#include "formula/functions/operation.hpp"

namespace nadir {
namespace {

using Slots = Encloser::Slots;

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

/// True for a test of equality whose sides meet at the point, and nowhere else in the box.
bool is_guard(const Node& node, const Slots& slots, const Slots& at_point) {
  if (node.op != &operators::equal && node.op != &operators::not_equal) return false;
  return slots[node.a].is_smooth() && slots[node.b].is_smooth() &&
         (at_point[node.a].value() - at_point[node.b].value()).is_zero() &&
         !(slots[node.a].series[1] - slots[node.b].series[1]).holds_zero();
}

void bound_logarithm(const Tape& tape, const Node& node, Slots& slots, const Slots& at_point) {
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

  if (node.op == &operators::power && slots[node.a].value().lower().sign() == 0) {
    if (const auto exponent = times_log(node.b, node.a)) bound = exp(*exponent);
  }
  for (const Node& inner : tape.varying) {
    const bool is_log = inner.op->nature == Nature::logarithm;
    if (node.op != &operators::multiply || !is_log || (inner.out != node.a && inner.out != node.b))
      continue;
    bound = times_log(inner.out == node.a ? node.b : node.a, inner.a);
    const Enclosure e{Taylor::constant(Interval::literal("e"), 0)};
    if (bound) bound = *bound * inner.op->enclose(e, e, e).value();
  }
  Interval& value = slots[node.out].series.terms[0];
  if (bound && overlap(value, *bound)) value = intersection(value, *bound);
}

}  // namespace

std::optional<Patched> over_hole(Encloser& f, const Interval& x, double point) {
  constexpr std::size_t order = 7;
  const Tape& tape = f.tape();
  const auto can_make_a_hole = [&](const Node& node) {
    return node.op == &operators::multiply ||
           ((node.op == &operators::divide || node.op == &operators::power) &&
            tape.varies[node.b] != 0);
  };
  if (std::none_of(tape.varying.begin(), tape.varying.end(), can_make_a_hole)) return std::nullopt;
  Slots at_point = f.prepare(point, order);
  Slots& slots = f.prepare(x, order);
  for (const Node& node : tape.varying) {
    Encloser::run(node, at_point);
    Encloser::run(node, slots);
    if (slots[node.out].is_continuous()) continue;
    if (is_guard(node, slots, at_point)) {
      slots[node.out] = at_point[node.out] = {Taylor::constant(node.op->value(0, 1, 0), order)};
      continue;
    }
    if (node.op != &operators::divide) {
      bound_logarithm(tape, node, slots, at_point);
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
  return Patched{f.result(slots), f.result(at_point), point};
}

}  // namespace nadir
