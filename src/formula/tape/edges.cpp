#include "formula/tape/edges.hpp"

#include <numeric>

#include "base/text.hpp"
#include "formula/functions/operation.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {

std::vector<Edge> edges_in(const FastEncloser& f) {
  std::vector<Edge> edges;
  if (!f.tape().loops.empty()) return edges;  // each term of a sum has its own
  for (const Node& node : f.tape().varying) {
    const EnclosureOf<FastInterval>& argument = f.parts()[node.a];
    if (f.parts()[node.out].regularity != Regularity::clipped || !argument.is_continuous() ||
        !f.parts()[node.b].is_continuous())
      continue;
    const Range domain = node.op == &operators::power ? Range{0, infinity} : node.op->domain.range;
    const double at = argument.value().holds(domain.lo) ? domain.lo : domain.hi;
    if (std::isfinite(at)) edges.push_back({node.out, node.a, at, argument.value().width().hi()});
  }
  return edges;
}

Tape held_to_edges(const Tape& tape, std::span<const Edge> edges, double weight) {
  TapeBuilder builder(tape.variable_count, tape.parameter_count);
  std::vector<Slot> inputs(tape.variable_count + tape.parameter_count);
  std::iota(inputs.begin(), inputs.end(), 0);
  Slot penalty = builder.number(0);
  const auto hold = [&](const Node& node, Slot argument) {
    const auto edge = std::ranges::find(edges, node.out, &Edge::node);
    if (edge == edges.end()) return argument;
    const Slot distance =
        builder.emit(*find_function("abs")->operation,
                     builder.emit(operators::subtract, argument, builder.number(edge->at)));
    penalty = builder.emit(
        operators::add, penalty,
        builder.emit(operators::multiply, builder.number(weight / edge->variation), distance));
    return builder.number(edge->at);
  };
  const Slot held = builder.splice(tape, inputs, hold);
  return builder.finish(builder.emit(operators::add, held, penalty));
}

}  // namespace nadir
