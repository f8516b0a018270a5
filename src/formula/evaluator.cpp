#include "formula/evaluator.hpp"

#include <algorithm>

namespace nadir {
namespace {

/// A product in which zero beats infinity and NaN, so that a branch not taken, or a variable
/// that a term lacks, cannot spoil a derivative.
double through(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

}  // namespace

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
  locals_.clear();
  for (const Node& node : tape_.varying) {
    if (node.op == Op::select) {
      const Slot taken = slots_[node.a] != 0 ? node.b : node.c;
      locals_.push_back({node.out, taken, taken, {.a = 1}});
      continue;
    }
    Partials by = partials(node.op, slots_[node.a], slots_[node.b], slots_[node.out]);
    if (tape_.varies[node.a] == 0) by.a = by.aa = by.ab = 0;
    if (tape_.varies[node.b] == 0) by.b = by.bb = by.ab = 0;
    locals_.push_back({node.out, node.a, node.b, by});
  }
  return f;
}

Jet Evaluator::jet(double x) {
  const double f = linearise({&x, 1});
  if (std::isnan(f)) return {f, f, f};
  tangents_.assign(slots_.size(), 0);
  second_order_.assign(slots_.size(), 0);
  tangents_[0] = 1;
  for (const auto& [out, a, b, by] : locals_) {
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

void Evaluator::sweep_adjoints() {
  adjoints_.assign(slots_.size(), 0);
  adjoints_[tape_.result] = 1;
  for (std::size_t i = locals_.size(); i-- > 0;) {
    const auto& [out, a, b, by] = locals_[i];
    adjoints_[a] += through(adjoints_[out], by.a);
    adjoints_[b] += through(adjoints_[out], by.b);
  }
}

double Evaluator::gradient(std::span<const double> x, std::span<double> gradient) {
  const double f = linearise(x);
  sweep_adjoints();
  for (std::size_t i = 0; i < x.size(); ++i) gradient[i] = std::isnan(f) ? f : adjoints_[i];
  return f;
}

void Evaluator::hessian_column(std::size_t variable, std::span<double> column) {
  tangents_.assign(slots_.size(), 0);
  second_order_.assign(slots_.size(), 0);
  tangents_[variable] = 1;
  for (const auto& [out, a, b, by] : locals_) {
    tangents_[out] = through(by.a, tangents_[a]) + through(by.b, tangents_[b]);
  }
  for (std::size_t i = locals_.size(); i-- > 0;) {
    const auto& [out, a, b, by] = locals_[i];
    const double da = tangents_[a];
    const double db = tangents_[b];
    if (da == 0 && db == 0 && second_order_[out] == 0) continue;
    second_order_[a] += through(second_order_[out], by.a) +
                        through(adjoints_[out], through(by.aa, da) + through(by.ab, db));
    second_order_[b] += through(second_order_[out], by.b) +
                        through(adjoints_[out], through(by.ab, da) + through(by.bb, db));
  }
  std::copy_n(second_order_.begin(), column.size(), column.begin());
}

void Evaluator::hessian(std::span<const double> x, std::span<double> matrix) {
  const std::size_t n = x.size();
  if (std::isnan(linearise(x))) {
    std::fill(matrix.begin(), matrix.end(), not_a_number);
    return;
  }
  sweep_adjoints();
  for (std::size_t i = 0; i < n; ++i) {
    hessian_column(i, matrix.subspan(i * n, n));
    for (std::size_t j = 0; j < i; ++j) matrix[j * n + i] = matrix[i * n + j];
  }
}

double Evaluator::rounding_error(std::span<const double> x) {
  linearise(x);
  sweep_adjoints();
  double error = 0;
  for (const Node& node : tape_.varying) {
    if (node.op != Op::negate) error += std::abs(through(adjoints_[node.out], slots_[node.out]));
  }
  return std::isfinite(error) ? eps * error : 0;
}

bool Evaluator::is_on_seam(std::span<const double> x) {
  value(x);
  return std::any_of(tape_.varying.begin(), tape_.varying.end(), [this](const Node& node) {
    const double a = slots_[node.a];
    const double b = slots_[node.b];
    if (node.op == Op::abs || node.op == Op::sign) return a == 0;
    if (node.op == Op::floor || node.op == Op::ceil) return a == std::floor(a);
    if (node.op == Op::hypot) return a == 0 && b == 0;
    return node.op >= Op::min && node.op <= Op::not_equal && a == b;
  });
}

}  // namespace nadir
