#include "job/formula_function.hpp"

#include "formula/edges.hpp"
#include "formula/operation.hpp"
#include "problem/enclosures.hpp"
#include "prove/proof.hpp"

namespace nadir {

FormulaFunction::FormulaFunction(Tape tape, Parameters& parameters)
    : tape_(std::move(tape)), parameters_(parameters), evaluator_(tape_) {
  const auto is_doubtful = [](const Node& node) { return node.op->can_enclose != nullptr; };
  may_be_unenclosable_ = std::ranges::any_of(tape_.repeated_nodes(), is_doubtful) ||
                         std::ranges::any_of(tape_.fixed, is_doubtful);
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

int FormulaFunction::fixed_point_side() const {
  const auto last = std::ranges::find(tape_.varying, tape_.result, &Node::out);
  if (last == tape_.varying.end() || last->op != &operators::subtract) return 0;
  return last->a == 0 ? 1 : last->b == 0 ? -1 : 0;
}

double FormulaFunction::fixed_point_image(double x) {
  if (!image_) {
    const Node& last = *std::ranges::find(tape_.varying, tape_.result, &Node::out);
    Tape other_side = tape_;
    other_side.result = last.a == 0 ? last.b : last.a;
    image_ = std::make_unique<FormulaFunction>(std::move(other_side), parameters_);
    image_->refresh();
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
    auto held = std::make_unique<FormulaFunction>(held_to_edges(tape_, edges, weight), parameters_);
    held->refresh();
    return held;
  };
  const double pull = with_weight(0)->enclosers_->fast.over_box(box, 0).f.value().width().hi();
  return std::isfinite(pull) ? with_weight(sign * margin * pull) : nullptr;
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
