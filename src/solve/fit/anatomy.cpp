#include "solve/fit/anatomy.hpp"

#include <numbers>

#include "formula/functions/functions.hpp"
#include "formula/functions/operation.hpp"

namespace nadir {
namespace {

/// How a slot depends on one parameter and on the columns.
struct Dependence {
  bool on_parameter = false, on_row = false;
  bool is_mixed = false;  ///< Its slope by the parameter differs from row to row.
};

bool is_sum(const Node& node) {
  return node.op == &operators::add || node.op == &operators::subtract;
}
bool is_product(const Node& node) {
  return node.op == &operators::multiply || node.op == &operators::divide;
}
bool is_comparison(const Node& node) {
  return node.op == &operators::less || node.op == &operators::less_equal;
}

std::vector<Dependence> dependences(const FitProblem& problem, const std::vector<Node>& nodes,
                                    std::size_t parameter) {
  const Tape& tape = problem.residual;
  std::vector<Dependence> all(tape.varies.size());
  all[parameter].on_parameter = true;
  for (std::size_t k = problem.constants.size(); k < tape.parameter_count; ++k)
    all[tape.variable_count + k].on_row = true;
  for (const Node& node : nodes) {
    const Dependence a = all[node.a];
    const Dependence b = all[node.b];
    const Dependence c = all[node.c];
    Dependence& out = all[node.out];
    out = {a.on_parameter || b.on_parameter || c.on_parameter, a.on_row || b.on_row || c.on_row,
           a.is_mixed || b.is_mixed};
    if (is_product(node))
      out.is_mixed = out.is_mixed || (a.on_parameter && b.on_row) || (a.on_row && b.on_parameter);
    else if (!is_sum(node) && node.op != &operators::negate)
      out.is_mixed = out.on_parameter && out.on_row;
  }
  return all;
}

std::optional<std::size_t> column_compared(const FitProblem& problem, const Node& node,
                                           std::size_t parameter) {
  const std::size_t first = problem.residual.variable_count + problem.constants.size();
  const std::size_t other = std::max(node.a, node.b);
  if (std::min(node.a, node.b) != parameter || other >= first + problem.data->columns.size())
    return std::nullopt;
  return other - first;
}

/// The period of a sine or a cosine.
std::optional<double> turn_of(const Node& node) {
  for (const NamedFunction& function : named_functions()) {
    if (function.operation != node.op) continue;
    if (function.name() == "sin" || function.name() == "cos") return 2 * std::numbers::pi;
    if (function.name() == "sind" || function.name() == "cosd") return 360;
  }
  return std::nullopt;
}

void add_levers(const Node& node, const std::vector<Dependence>& on, std::vector<Lever>& levers) {
  const bool is_first = on[node.a].on_parameter;
  const bool is_second = on[node.b].on_parameter;
  if (is_sum(node) || (node.op->nature == Nature::piecewise && node.op->arity == 2)) {
    if (is_first != is_second)
      levers.push_back(is_first ? Lever{node.a, node.b} : Lever{node.b, node.a});
  } else if (node.op->nature != Nature::arithmetic || node.op == &operators::power) {
    if (is_first) levers.push_back({node.a, std::nullopt});
    if (is_second && node.b != node.a) levers.push_back({node.b, std::nullopt});
  }
}

}  // namespace

Anatomy::Anatomy(const FitProblem& problem, const DataTable& data)
    : problem_(problem),
      data_(data),
      nodes_(problem.residual.fixed),
      levers_(problem.residual.variable_count) {
  nodes_.insert(nodes_.end(), problem.residual.varying.begin(), problem.residual.varying.end());
  std::erase_if(nodes_, [](const Node& node) { return node.loop != nullptr; });
  std::vector<std::vector<Dependence>> on;
  on.reserve(levers_.size());
  for (std::size_t j = 0; j < levers_.size(); ++j) on.push_back(dependences(problem, nodes_, j));
  for (const Node& node : nodes_) {
    std::vector<std::size_t> frequencies;
    std::vector<std::size_t> phases;
    for (std::size_t j = 0; j < on.size(); ++j) {
      add_levers(node, on[j], levers_[j]);
      if (is_comparison(node) && on[j][node.out].is_mixed &&
          std::ranges::count(breakpoints_, j, &Breakpoint::parameter) == 0)
        breakpoints_.push_back({j, column_compared(problem, node, j)});
      if (on[j][node.a].on_parameter) (on[j][node.a].is_mixed ? frequencies : phases).push_back(j);
    }
    if (const std::optional<double> turn = turn_of(node)) {
      for (const std::size_t j : frequencies) waves_.push_back({node.a, *turn, j, phases});
    }
  }
}

/// What a loop gives is left NaN.
Vector Anatomy::slots(const Vector& x, std::size_t row) const {
  Vector all = x;
  all.insert(all.end(), problem_.constants.begin(), problem_.constants.end());
  for (const Vector& column : data_.columns) all.push_back(column[row]);
  all.resize(problem_.residual.varies.size(), not_a_number);
  for (const Literal& number : problem_.residual.literals) all[number.slot] = number.value;
  for (const Node& node : nodes_)
    all[node.out] = node.op->value(all[node.a], all[node.b], all[node.c]);
  return all;
}

Vector Anatomy::values(Slot slot, const Vector& x) const {
  Vector all(data_.rows);
  for (std::size_t row = 0; row < data_.rows; ++row) all[row] = slots(x, row)[slot];
  return all;
}

double Anatomy::period(const Wave& wave, std::size_t phase, Vector x) const {
  x[phase] = 0;
  const double at_zero = slots(x, 0)[wave.angle];
  x[phase] = 1;
  return wave.turn / std::abs(slots(x, 0)[wave.angle] - at_zero);
}

std::optional<double> Anatomy::balance(const Lever& lever, std::size_t j, Vector x,
                                       std::size_t row) const {
  constexpr double least_power = 0.2, most_power = 8;
  const double size = x[j] = x[j] == 0 ? 1 : std::abs(x[j]);
  const Vector here = slots(x, row);
  x[j] *= 2;
  const double power = std::log2(slots(x, row)[lever.term] / here[lever.term]);
  const double wanted = lever.counterweight ? here[*lever.counterweight] : 1;
  const double found = size * std::pow(std::abs(wanted / here[lever.term]), 1 / power);
  if (std::abs(power) > least_power && std::abs(power) < most_power && std::isnormal(found))
    return found;
  return std::nullopt;
}

}  // namespace nadir
