#include "job/formula_function.hpp"

#include "formula/functions/operation.hpp"
#include "formula/read/vocabulary.hpp"
#include "formula/tape/close_encloser.hpp"
#include "formula/tape/edges.hpp"
#include "formula/tape/separation.hpp"
#include "problem/expression.hpp"
#include "prove/proof.hpp"

namespace nadir {

FormulaFunction::FormulaFunction(Tape tape, Parameters& parameters)
    : tape_(std::move(tape)), parameters_(parameters), evaluator_(tape_) {
  const auto depends_on_arguments = [](const Node& node) {
    return node.op->can_enclose != nullptr;
  };
  may_be_unenclosable_ = std::ranges::any_of(tape_.repeated_nodes(), depends_on_arguments) ||
                         std::ranges::any_of(tape_.fixed, depends_on_arguments);
  const auto enclose_parameters = [&parameters](auto into) { parameters.enclose(into); };
  enclosers_ = std::make_unique<Enclosers>(
      Enclosers{FastEncloser(tape_, enclose_parameters), Encloser(tape_, enclose_parameters)});
}

FormulaFunction::~FormulaFunction() = default;

void FormulaFunction::refresh() {
  evaluator_.set_parameters(parameters_.values());
  enclosers_->fast.refresh(evaluator_.terms());
  enclosers_->wide.refresh(evaluator_.terms());
  if (may_be_unenclosable_) unenclosable_ = evaluator_.unenclosable();
  if (image_) image_->refresh();
}

CloseEncloser* FormulaFunction::close_encloser() {
  if (unenclosable_ != nullptr || !CloseEncloser::suits(tape_)) return nullptr;
  if (!close_) close_ = std::make_unique<CloseEncloser>(tape_);
  close_parameters_.resize(tape_.parameter_count);
  parameters_.enclose(std::span(close_parameters_));
  close_->set_parameters(0, close_parameters_);
  return close_.get();
}

std::optional<LoneVariable> FormulaFunction::lone_variable() const {
  const auto last = std::ranges::find(tape_.varying, tape_.result, &Node::out);
  if (last == tape_.varying.end() || last->op != &operators::subtract) return std::nullopt;
  if (last->a < tape_.variable_count) return LoneVariable{last->a, 1};
  if (last->b < tape_.variable_count) return LoneVariable{last->b, -1};
  return std::nullopt;
}

double FormulaFunction::fixed_point_image(double x) {
  if (!image_) {
    const Node& last = *std::ranges::find(tape_.varying, tape_.result, &Node::out);
    Tape other_side = tape_;
    other_side.result = last.a == 0 ? last.b : last.a;
    image_ = sibling(std::move(other_side));
  }
  return image_->value_at(x);
}

std::unique_ptr<Function> FormulaFunction::along_edge(std::span<const double> x,
                                                      std::span<const double> radii, double sign) {
  // The penalty must outweigh the pull across the edge, which may grow as the descent moves along
  // it. More than that only makes a curved crease harder to follow.
  constexpr double margin = 30;
  if (enclosers() == nullptr) return nullptr;
  std::vector<FastInterval> box;
  for (std::size_t i = 0; i < x.size(); ++i)
    box.push_back(FastInterval(-radii[i], radii[i]) + x[i]);
  enclosers_->fast.over_box(box, 0);
  const std::vector<Edge> edges = edges_in(enclosers_->fast);
  if (edges.empty()) return nullptr;
  const auto with_weight = [&](double weight) {
    return sibling(held_to_edges(tape_, edges, weight));
  };
  const double pull = with_weight(0)->enclosers_->fast.over_box(box, 0).f.value().width().hi();
  return std::isfinite(pull) ? with_weight(sign * margin * pull) : nullptr;
}

std::unique_ptr<Function> FormulaFunction::on_face(std::span<const double> x,
                                                   std::span<const std::size_t> free) {
  TapeBuilder builder(free.size(), tape_.parameter_count);
  std::vector<Slot> inputs;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const auto place = std::ranges::find(free, i);
    inputs.push_back(place != free.end() ? static_cast<Slot>(place - free.begin())
                                         : builder.number(x[i]));
  }
  return sibling(builder.finish(splice_into(builder, inputs, free.size())));
}

std::vector<Function::Part> FormulaFunction::independent_parts() {
  std::vector<Part> parts;
  for (TapePart& part : nadir::independent_parts(tape_))
    parts.push_back({sibling(std::move(part.tape)), std::move(part.uses)});
  return parts;
}

std::unique_ptr<Function> FormulaFunction::with_penalty(const std::vector<Relation>& relations,
                                                        std::span<const double> weights,
                                                        Penalty penalty) {
  const std::size_t n = tape_.variable_count;
  TapeBuilder builder(n, tape_.parameter_count);
  const auto slots = [](const std::vector<std::size_t>& places) {
    return std::vector<Slot>(places.begin(), places.end());
  };
  Slot sum = splice_into(builder, slots(first_places(n)), n);
  for (std::size_t i = 0; i < relations.size(); ++i) {
    const Relation& relation = relations[i];
    const Slot value = dynamic_cast<FormulaFunction&>(*relation.formula())
                           .splice_into(builder, slots(relation.uses()), n);
    Slot excess = relation.is_equality
                      ? value
                      : builder.emit(*find_function("max")->operation, builder.number(0),
                                     builder.emit(operators::multiply,
                                                  builder.number(-relation.sign()), value));
    if (penalty == Penalty::squared) {
      excess = builder.emit(operators::multiply, excess, excess);
    } else if (relation.is_equality) {
      excess = builder.emit(*find_function("abs")->operation, excess);
    }
    sum = builder.emit(operators::add, sum,
                       builder.emit(operators::multiply, builder.number(weights[i]), excess));
  }
  return sibling(builder.finish(sum));
}

Slot FormulaFunction::splice_into(TapeBuilder& builder, std::vector<Slot> variables,
                                  std::size_t variable_count) const {
  for (std::size_t i = 0; i < tape_.parameter_count; ++i)
    variables.push_back(static_cast<Slot>(variable_count + i));
  return builder.splice(tape_, variables);
}

std::unique_ptr<FormulaFunction> FormulaFunction::sibling(Tape tape) const {
  auto other = std::make_unique<FormulaFunction>(std::move(tape), parameters_);
  other->refresh();
  return other;
}

std::optional<double> FormulaFunction::proved_lowest_step(std::span<const double> x,
                                                          std::span<const double> direction,
                                                          double cap, double sign,
                                                          Evaluations& evaluations) {
  const Goal goal = sign < 0 ? Goal::maximum : Goal::minimum;
  const ProofResult proof =
      prove(enclosers_->along(x, direction, 1), {Claim::optimum, goal, 0.0, cap, {20'000, {}, {}}});
  evaluations += proof.evaluations;
  if (!proof.verdict.ok() || proof.results.front().is_hole) return std::nullopt;
  return proof.x;
}

}  // namespace nadir
