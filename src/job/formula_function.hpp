#pragma once

#include <memory>

#include "formula/tape/evaluator.hpp"
#include "job/parameters.hpp"
#include "number/ball.hpp"
#include "problem/function.hpp"

namespace nadir {

/// A formula as a solver sees it: doubles for speed, and intervals for evidence.
class FormulaFunction final : public Function {
 public:
  /// The parameters must outlive it.
  FormulaFunction(Tape tape, Parameters& parameters);
  ~FormulaFunction() override;

  /// Call after the parameters have changed.
  void refresh();

  double value(std::span<const double> x) override { return evaluator_.value(x); }
  double value_at(double x) override { return evaluator_.value(x); }
  Enclosers* enclosers() override { return unenclosable_ == nullptr ? enclosers_.get() : nullptr; }
  CloseEncloser* close_encloser() override;
  bool has_exact_derivatives() override { return true; }
  /// What keeps it from being enclosed; null if nothing does.
  [[nodiscard]] const Operation* unenclosable() const { return unenclosable_; }
  [[nodiscard]] const Tape& tape() const { return tape_; }
  /// Of a slot that does not vary.
  [[nodiscard]] double constant(Slot slot) const { return evaluator_.slot(slot); }
  Jet jet(double x) override { return evaluator_.jet(x); }
  double gradient(std::span<const double> x, std::span<double> gradient) override {
    return evaluator_.gradient(x, gradient);
  }
  void hessian(std::span<const double> x, std::span<double> matrix) override {
    evaluator_.hessian(x, matrix);
  }
  [[nodiscard]] bool has_pieces() const override { return tape_.has_pieces(); }
  [[nodiscard]] std::optional<LoneVariable> lone_variable() const override;
  double fixed_point_image(double x) override;
  std::unique_ptr<Function> along_edge(std::span<const double> x, std::span<const double> radii,
                                       double sign) override;
  std::unique_ptr<Function> on_face(std::span<const double> x,
                                    std::span<const std::size_t> free) override;
  std::vector<Part> independent_parts() override;
  std::unique_ptr<Function> with_penalty(const std::vector<Relation>& relations,
                                         std::span<const double> weights, Penalty penalty) override;
  std::optional<double> proved_lowest_step(std::span<const double> x,
                                           std::span<const double> direction, double cap,
                                           double sign, Evaluations& evaluations) override;

 private:
  /// Copies this formula in, with the builder's parameters after its `variable_count` variables.
  Slot splice_into(TapeBuilder& builder, std::vector<Slot> variables,
                   std::size_t variable_count) const;
  [[nodiscard]] std::unique_ptr<FormulaFunction> sibling(Tape tape) const;

  Tape tape_;
  Parameters& parameters_;
  Evaluator evaluator_;
  std::unique_ptr<Enclosers> enclosers_;
  std::unique_ptr<CloseEncloser> close_;  ///< Once it has been asked for.
  std::vector<Ball> close_parameters_;
  const Operation* unenclosable_ = nullptr;
  bool may_be_unenclosable_ = false;
  std::unique_ptr<FormulaFunction> image_;  ///< The g of x = g(x), once it has been asked for.
};

}  // namespace nadir
