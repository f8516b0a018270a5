#include "formula/evaluator.hpp"

#include <algorithm>

#include "formula/operation.hpp"

namespace nadir {

Evaluator::Evaluator(const Tape& tape)
    : tape_(tape),
      fixed_(tape.fixed, 0),
      varying_(tape.varying, tape.result),
      slots_(tape.varies.size()) {
  for (const Literal& literal : tape.literals) slots_[literal.slot] = literal.value;
  fixed_.run(slots_.data(), slots_[0]);
}

void Evaluator::set_parameters(std::span<const double> values) {
  for (std::size_t i = 0; i < values.size(); ++i) slots_[tape_.variable_count + i] = values[i];
  if (!tape_.fixed.empty()) fixed_.run(slots_.data(), slots_[0]);
}

std::span<const double> Evaluator::parameters() const {
  return {slots_.data() + tape_.variable_count, tape_.parameter_count};
}

double Evaluator::linearise(std::span<const double> x) {
  const double f = value(x);
  sweeps_.nodes.clear();
  for (const Node& node : tape_.varying) {
    if (node.op == &operators::select) {
      const Slot taken = slots_[node.a] != 0 ? node.b : node.c;
      sweeps_.nodes.push_back({node.out, taken, taken, {.a = 1}});
      continue;
    }
    Partials<double> by = node.op->partials(slots_[node.a], slots_[node.b], slots_[node.out]);
    if (tape_.varies[node.a] == 0) by.a = by.aa = by.ab = 0;
    if (tape_.varies[node.b] == 0) by.b = by.bb = by.ab = 0;
    sweeps_.nodes.push_back({node.out, node.a, node.b, by});
  }
  return f;
}

Jet Evaluator::jet(double x) {
  const double f = linearise({&x, 1});
  if (std::isnan(f)) return {f, f, f};
  tangents_.assign(slots_.size(), 0);
  second_order_.assign(slots_.size(), 0);
  tangents_[0] = 1;
  for (const auto& [out, a, b, by] : sweeps_.nodes) {
    const double da = tangents_[a];
    const double db = tangents_[b];
    tangents_[out] = through(by.a, da) + through(by.b, db);
    // An infinite slope of an argument that is level here, as in sqrt(x^2) at 0, has no value.
    if (std::isinf(by.a) && da == 0 && second_order_[a] != 0) tangents_[out] = not_a_number;
    second_order_[out] = through(by.a, second_order_[a]) + through(by.b, second_order_[b]) +
                         through(through(by.aa, da), da) + 2 * through(through(by.ab, da), db) +
                         through(through(by.bb, db), db);
  }
  return {f, tangents_[tape_.result], second_order_[tape_.result]};
}

double Evaluator::gradient(std::span<const double> x, std::span<double> gradient) {
  const double f = linearise(x);
  sweeps_.sweep_back(tape_.result, slots_.size());
  for (std::size_t i = 0; i < x.size(); ++i) gradient[i] = std::isnan(f) ? f : sweeps_.by(i);
  return f;
}

void Evaluator::hessian(std::span<const double> x, std::span<double> matrix) {
  if (std::isnan(linearise(x))) return std::fill(matrix.begin(), matrix.end(), not_a_number);
  sweeps_.sweep_back(tape_.result, slots_.size());
  sweeps_.hessian(x.size(), matrix);
}

}  // namespace nadir
