#include "job/digits.hpp"

namespace nadir {
namespace {

/// `value` as it was typed, if `text` is what gave it.
Interval enclose_typed(double value, const std::string& text, const Parameters& parameters) {
  Quantity typed("precision", text, parameters.names());
  if (!std::isfinite(value) || typed.value(parameters.values()) != value) return value;
  std::vector<Interval> known(parameters.values().size());
  parameters.enclose(known);
  return typed.enclosure(known);
}

Interval typed_item(const Vector& values, const Names& texts, std::size_t i,
                    const Parameters& parameters) {
  return i < texts.size() ? enclose_typed(values[i], texts[i], parameters) : Interval(values[i]);
}

Interval typed_end(const Problem& problem, double end, const Parameters& parameters) {
  if (!problem.typed_ends) return end;
  const Interval first = enclose_typed(end, (*problem.typed_ends)[0], parameters);
  return first.is_point() ? enclose_typed(end, (*problem.typed_ends)[1], parameters) : first;
}

}  // namespace

OptionsOf<Big> options_as_typed(const Problem& problem, const SolveOptions& options,
                                const Parameters& parameters) {
  OptionsOf<Big> precise;
  static_cast<CommonOptions&>(precise) = options;
  precise.domain = {Big(typed_end(problem, options.domain.lo, parameters)),
                    Big(typed_end(problem, options.domain.hi, parameters))};
  for (std::size_t i = 0; i < options.from.size(); ++i)
    precise.from.emplace_back(typed_item(options.from, problem.typed_point, i, parameters));
  if (!options.solution.empty())
    precise.solution.emplace_back(
        typed_item(options.solution, problem.typed_solution, 0, parameters));
  return precise;
}

std::optional<Big> precise_value(const Problem& problem, const SolveOptions& options,
                                 const Parameters& parameters, Enclosers& formula,
                                 std::int64_t index) {
  constexpr int spare_bits = 16;
  const int wanted = bits_for(options.digits.value_or(0)) + spare_bits;
  for (int bits = wanted + WorkingPrecision::low;; bits *= 2) {
    const WorkingPrecision precision(bits);
    Interval x;
    if (options.from.empty()) {
      const auto last = static_cast<double>(std::max<std::int64_t>(problem.points - 1, 1));
      const auto k = static_cast<double>(index);
      x = (typed_end(problem, options.domain.lo, parameters) * (last - k) +
           typed_end(problem, options.domain.hi, parameters) * k) /
          last;
    } else {
      x = typed_item(options.from, problem.typed_point, static_cast<std::size_t>(index),
                     parameters);
    }
    const bool is_last_try = bits > 2 * wanted + WorkingPrecision::highest;
    const Enclosure at = is_last_try ? formula.wide.at_ties(x) : formula.wide.over(x, 0);
    if (at.is_defined() && is_resolved(at.value(), wanted)) return Big(at.value());
    if (!at.is_undefined() && !is_last_try) continue;
    const bool cancels = (at.is_defined() || at.regularity == Regularity::clipped) &&
                         at.value().holds_zero() &&
                         at.value().width() < times_power_of_two(Big(1), -wanted).as_interval();
    return cancels ? std::optional(Big(0)) : std::nullopt;
  }
}

}  // namespace nadir
