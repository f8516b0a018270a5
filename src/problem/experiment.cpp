#include "problem/experiment.hpp"

namespace nadir {
namespace {

/// The variables and then the outputs, which is what an outer formula takes.
Vector inputs_of(const Observation& at) {
  Vector inputs = at.x;
  inputs.insert(inputs.end(), at.outputs.begin(), at.outputs.end());
  return inputs;
}

Quadric through(Function& outer, double sign, const Observation& at, const Chart& chart,
                const std::vector<Quadric>& outputs) {
  const Vector inputs = inputs_of(at);
  const std::size_t n = chart.size();
  Vector slopes(inputs.size());
  Vector bends(inputs.size() * inputs.size());
  const double value = outer.gradient(inputs, slopes);
  outer.hessian(inputs, bends);
  Matrix jacobian(inputs.size(), n);
  Matrix hessian(n, n);
  for (std::size_t i = 0; i < n; ++i) {
    const Jet variable = chart.variable(at.x, i);
    jacobian(chart.place(i), i) = variable.df;
    hessian(i, i) = slopes[chart.place(i)] * variable.d2f;
    for (std::size_t k = 0; k < outputs.size(); ++k)
      jacobian(at.x.size() + k, i) = outputs[k].gradient[i];
  }
  for (std::size_t k = 0; k < outputs.size(); ++k)
    hessian = moved(hessian, slopes[at.x.size() + k], outputs[k].hessian);
  // A formula such as sqrt(y) has no derivatives at the edge of its domain, where a bound may hold
  // y.
  for (Vector* numbers : {&slopes, &bends, &hessian.entries})
    std::ranges::replace_if(
        *numbers, [](double x) { return !std::isfinite(x); }, 0);
  const Quadric own =
      Quadric{value, slopes, Matrix::square(bends)}.seen_from(Vector(inputs.size()), jacobian);
  return {sign * value, scaled(sign, own.gradient),
          moved(Matrix(n, n), sign, moved(hessian, 1, own.hessian))};
}

}  // namespace

Experiment::Experiment(Meter& its_meter, Function* objective, const Relations& its_relations,
                       const SolveOptions& its_options)
    : meter(its_meter),
      relations(its_relations),
      options(its_options),
      objective_(objective),
      program_(objective != nullptr ? objective : relations.front().formula()) {
  if (objective != nullptr) parts_.push_back({objective->outer(), meter.sign()});
  for (const Relation& relation : relations)
    parts_.push_back({relation.formula()->outer(), relation.sign()});
}

const Observation& Experiment::at(const Vector& x) {
  if (const auto found = known_.find(x); found != known_.end()) return *found->second;
  if (!program_->remembers(x)) meter.charge_value();
  Observation seen{x, program_->outputs(x), {}, false};
  if (objective_ != nullptr) seen.values.push_back(meter.sign() * objective_->value(x));
  for (const Relation& relation : relations) seen.values.push_back(relation.value(x));
  if (program_->outer() == nullptr) seen.outputs = seen.values;
  if (is_system()) seen.values.insert(seen.values.begin(), dot(seen.values, seen.values));
  seen.has_failed = !all_finite(seen.values) || !all_finite(seen.outputs);
  return *(known_[x] = &history_.emplace_back(std::move(seen)));
}

void Experiment::run_all(std::span<const Vector> points) {
  std::vector<Vector> fresh;
  for (const Vector& x : points) {
    if (!has_run(x) && std::ranges::count(fresh, x) == 0) fresh.push_back(x);
  }
  const std::int64_t left =
      options.budget.evaluations.value_or(meter.counts.f + std::ssize(fresh)) - meter.counts.f;
  if (options.jobs > 1)
    program_->prepare(
        std::span(fresh).first(static_cast<std::size_t>(std::min(left, std::ssize(fresh)))));
  for (const Vector& x : fresh) at(x);
}

std::vector<Quadric> Experiment::composed(const Observation& at, const Chart& chart,
                                          const std::vector<Quadric>& outputs) const {
  std::vector<Quadric> models;
  for (const auto& [outer, sign] : parts_)
    models.push_back(outer != nullptr ? through(*outer, sign, at, chart, outputs)
                                      : outputs[models.size()]);
  if (!is_system()) return models;
  // Gauss and Newton's model, since the residuals that weigh their curvatures should vanish.
  const std::size_t n = chart.size();
  std::vector<Vector> rows;
  rows.reserve(models.size());
  for (const Quadric& residual : models) rows.push_back(residual.gradient);
  const Vector residuals(at.values.begin() + 1, at.values.end());
  const Quadric squares{at.values[0], scaled(2, residuals), Matrix::diagonal(rows.size(), 2)};
  models.insert(models.begin(), squares.seen_from(Vector(rows.size()), Matrix::of_rows(rows, n)));
  return models;
}

Vector Experiment::rounding_in(const Observation& at) const {
  // Half a unit of the last printed digit, or the rounding of a short sum.
  const auto error_in = [precision = program_->precision()](double y) {
    const double unit =
        y == 0 ? 0 : precision * std::pow(10.0, std::floor(std::log10(std::abs(y))) + 1);
    return precision > eps ? unit / 2 : 8 * eps * std::abs(y);
  };
  Vector errors(is_system() ? 1 : 0);
  for (const auto& [outer, sign] : parts_) {
    const double value = at.values[errors.size()];
    errors.push_back(outer == nullptr ? error_in(value) : 8 * eps * std::abs(value));
    if (outer == nullptr) continue;
    const Vector inputs = inputs_of(at);
    Vector slopes(inputs.size());
    outer->gradient(inputs, slopes);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      if (std::isfinite(slopes[k]))
        errors.back() += std::abs(slopes[k]) *
                         (k < at.x.size() ? eps * std::abs(inputs[k]) : error_in(inputs[k]));
    }
  }
  for (std::size_t i = 1; i < errors.size() && is_system(); ++i)
    errors[0] += errors[i] * (errors[i] + 2 * std::abs(at.values[i]));
  return errors;
}

}  // namespace nadir
