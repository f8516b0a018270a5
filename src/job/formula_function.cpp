#include "job/formula_function.hpp"

#include "problem/enclosures.hpp"
#include "prove/proof.hpp"

namespace nadir {

FormulaFunction::FormulaFunction(Tape tape, Parameters& parameters)
    : tape_(std::move(tape)), parameters_(parameters), evaluator_(tape_) {
  const auto enclose_parameters = [&parameters](auto into) { parameters.enclose(into); };
  enclosers_ = std::make_unique<Enclosers>(
      Enclosers{FastEncloser(tape_, enclose_parameters), Encloser(tape_, enclose_parameters)});
}

FormulaFunction::~FormulaFunction() = default;

void FormulaFunction::refresh() {
  evaluator_.set_parameters(parameters_.values());
  enclosers_->fast.refresh();
  enclosers_->wide.refresh();
}

std::optional<double> FormulaFunction::proved_lowest_step(std::span<const double> x,
                                                          std::span<const double> direction,
                                                          double cap, double sign,
                                                          Evaluations& evaluations) {
  Encloser phi = enclosers_->wide;
  phi.restrict_to_line(x, direction);
  const Goal goal = sign < 0 ? Goal::maximum : Goal::minimum;
  const ProofResult proof =
      prove(std::move(phi), {Claim::optimum, goal, 0.0, cap, {20'000, {}, {}}});
  evaluations += proof.evaluations;
  if (!proof.verdict.ok()) return std::nullopt;
  return proof.x;
}

}  // namespace nadir
