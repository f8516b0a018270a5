#include "formula/tape/evaluator.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "formula/functions/operation.hpp"
#include "formula/tape/integral.hpp"
#include "formula/tape/loops.hpp"

namespace nadir {

Evaluator::Evaluator(const Tape& tape)
    : tape_(tape),
      fixed_(tape.fixed, 0),
      varying_(tape.varying, tape.result),
      slots_(tape.varies.size()) {
  for (const Literal& literal : tape.literals) slots_[literal.slot] = literal.value;
  if (tape.parameter_count == 0) run_fixed();
}

void Evaluator::set_parameters(std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) slots_[tape_.variable_count + i] = values[i];
  if (!tape_.fixed.empty() || !tape_.loops.empty()) run_fixed();
}

std::span<const double> Evaluator::parameters() const {
  return {slots_.data() + tape_.variable_count, tape_.parameter_count};
}

/// Each loop is measured before it is run, so that an endless one is refused at once.
void Evaluator::run_fixed() {
  if (tape_.loops.empty()) {
    fixed_.run(slots_.data(), slots_[0]);
    return;
  }
  terms_ = 0;
  for (const Node& node : tape_.fixed) {
    if (node.loop != nullptr) count_terms(node);
    CompiledNodes({node}, node.out).run(slots_.data(), slots_[0]);
  }
  for (const Node& node : tape_.varying) terms_ += node.loop != nullptr ? count_terms(node) : 0;
}

/// An inner loop is taken to be as long as it is in the first term or the last.
double Evaluator::count_terms(const Node& node) {
  // An integral is measured by one sample, since their number is not known beforehand.
  const std::optional<Counts> counts = node.op == &operators::integral
                                           ? Counts{0, 0}
                                           : counts_between(slots_[node.a], slots_[node.b]);
  if (!counts)
    refuse("the limits of a sum or a product must be whole numbers, not {} and {}", slots_[node.a],
           slots_[node.b]);
  double widest = 1;
  for (const std::int64_t k : {counts->last, counts->first}) {
    if (counts->size() == 0 || counts->size() > limits::terms) break;
    enter_term(*node.loop, k, slots_.data());
    double inner = 0;
    for (const Node& step : node.loop->body) {
      inner += step.loop != nullptr ? count_terms(step) : 0;
      if (tape_.varies[step.out] == 0)
        CompiledNodes({step}, step.out).run(slots_.data(), slots_[0]);
    }
    widest = std::max(widest, inner);
  }
  const double terms = counts->size() * widest;
  if (terms > limits::terms)
    refuse("a sum or a product has {:.0f} terms, and the limit is {:.0f}", terms, limits::terms);
  return terms;
}

const Operation* Evaluator::unenclosable() const {
  std::vector<Node> nodes = tape_.repeated_nodes();
  nodes.insert(nodes.end(), tape_.fixed.begin(), tape_.fixed.end());
  const auto constant = [this](Slot slot) {
    return tape_.varies[slot] != 0 ? not_a_number : slots_[slot];
  };
  for (const Node& node : nodes) {
    const auto can_enclose = node.op->can_enclose;
    if (can_enclose != nullptr &&
        !can_enclose({constant(node.a), constant(node.b), constant(node.c)}))
      return node.op;
  }
  return nullptr;
}

double Evaluator::linearise(std::span<const double> x, std::size_t order) {
  const double f = value(x);
  linearise(tape_.varying, order, sweeps_);
  return f;
}

void Evaluator::linearise(const std::vector<Node>& nodes, std::size_t order,
                          Sweeps<double>& sweeps) {
  sweeps.clear();
  const auto varies = [this](Slot slot) { return tape_.varies[slot] != 0; };
  for (const Node& node : nodes) {
    if (!varies(node.out)) continue;
    if (node.loop != nullptr) {
      sweeps.add(node.out, linearise_loop(node, order));
    } else if (node.op == &operators::select) {
      const Slot taken = slots_[node.a] != 0 ? node.b : node.c;
      sweeps.nodes.push_back({node.out, taken, taken, {.a = 1}});
    } else if (node.op->all_partials != nullptr) {
      std::vector<Slot> inputs = {node.a, node.b, node.c};
      inputs.resize(node.op->arity);
      sweeps.add(node.out,
                 {std::move(inputs),
                  node.op->all_partials({slots_[node.a], slots_[node.b], slots_[node.c]},
                                        {varies(node.a), varies(node.b), varies(node.c)})});
    } else {
      Partials<double> by = node.op->partials(slots_[node.a], slots_[node.b], slots_[node.out]);
      if (!varies(node.a)) by.a = by.aa = by.ab = 0;
      if (!varies(node.b)) by.b = by.bb = by.ab = 0;
      sweeps.nodes.push_back({node.out, node.a, node.b, by});
    }
  }
}

WideNode<double> Evaluator::linearise_loop(const Node& node, std::size_t order) {
  const Loop& loop = *node.loop;
  const CompiledNodes program(loop.body, loop.term);
  if (loop.reduction == Reduction::integral) {
    return integral_partials(node, program, slots_.data(), order,
                             [&](Sweeps<double>& body) { linearise(loop.body, order, body); });
  }
  const Counts counts = counts_between(slots_[node.a], slots_[node.b]).value_or(Counts{1, 0});
  LoopPartials<double> partials(loop, order);
  Sweeps<double> body;
  for (std::int64_t k = counts.first; k <= counts.last; ++k) {
    check_deadline_at(k);
    enter_term(loop, k, slots_.data());
    const double term = program.run(slots_.data(), slots_[0]);
    linearise(loop.body, order, body);
    partials.add(term, body, slots_.size());
  }
  return partials.result(counts.size());
}

Jet Evaluator::jet(double x) {
  const double f = linearise({&x, 1}, 2);
  if (std::isnan(f)) return {f, f, f};
  if (!sweeps_.wide_nodes.empty()) {
    sweeps_.sweep_back(tape_.result, slots_.size());
    return {f, sweeps_.by(0), sweeps_.second_by(0)[0]};
  }
  // Those of a slot that does not vary stay 0.
  tangents_.resize(slots_.size());
  second_order_.resize(slots_.size());
  tangents_[0] = 1;
  for (const Linearised<double>& node : sweeps_.nodes) {
    const Partials<double>& by = node.by;
    const double da = tangents_[node.a];
    const double db = tangents_[node.b];
    const double sa = second_order_[node.a];
    const double sb = second_order_[node.b];
    const auto chained = [&](auto times) {
      return std::pair(times(by.a, da) + times(by.b, db) + 0.0,
                       times(by.a, sa) + times(by.b, sb) + times(times(by.aa, da), da) +
                           2 * times(times(by.ab, da), db) + times(times(by.bb, db), db) + 0.0);
    };
    // Plain products differ from those of `through` only where they are NaN.
    auto [first, second] = chained(std::multiplies());
    if (std::isnan(first + second)) {
      std::tie(first, second) = chained(through<double>);
      // An infinite slope of an argument that is level here, as in sqrt(x^2) at 0, has no value.
      if (std::isinf(by.a) && da == 0 && sa != 0) first = not_a_number;
    }
    tangents_[node.out] = first;
    second_order_[node.out] = second;
  }
  return {f, tangents_[tape_.result], second_order_[tape_.result]};
}

double Evaluator::gradient(std::span<const double> x, std::span<double> gradient) {
  const double f = linearise(x, 1);
  sweeps_.sweep_back(tape_.result, slots_.size());
  for (std::size_t i = 0; i < x.size(); ++i) gradient[i] = std::isnan(f) ? f : sweeps_.by(i);
  return f;
}

void Evaluator::hessian(std::span<const double> x, std::span<double> matrix) {
  if (std::isnan(linearise(x, 2))) return std::fill(matrix.begin(), matrix.end(), not_a_number);
  sweeps_.sweep_back(tape_.result, slots_.size());
  sweeps_.hessian(x.size(), matrix);
}

}  // namespace nadir
