#include "job/digits.hpp"

namespace nadir {
namespace {

/// To the working precision, however much its formula cancels. What cancels in every precision is
/// 0.
Big typed_number(const std::string& text, const Parameters& parameters) {
  const int wanted = WorkingPrecision::bits();
  const auto enclose = [&](int bits) {
    const WorkingPrecision precision(bits);
    return enclose_typed(text, parameters);
  };
  for (int spare = WorkingPrecision::low;; spare *= 2) {
    const Interval x = enclose(wanted + spare);
    if (is_resolved(x, wanted)) return Big(x);
    if (spare < WorkingPrecision::highest) continue;
    // Infinity has no enclosure, and a jump such as floor(10*0.1) no narrow one.
    const bool cancels = x.holds_zero() && x.width() < Interval(smallest_normal);
    return cancels ? 0 : Quantity("precision", text, parameters.names()).value(parameters.values());
  }
}

}  // namespace

OptionsOf<Big> options_as_typed(const Problem& problem, const SolveOptions& options,
                                const Parameters& parameters) {
  const auto typed_list = [&](const Vector& values, const Names& texts) {
    std::vector<Big> all;
    for (std::size_t i = 0; i < values.size(); ++i)
      all.push_back(i < texts.size() ? typed_number(texts[i], parameters) : Big(values[i]));
    return all;
  };
  OptionsOf<Big> precise;
  static_cast<CommonOptions&>(precise) = options;
  const std::vector<Big> ends =
      typed_list({options.domain.lo, options.domain.hi}, problem.typed_ends);
  precise.domain = {min(ends[0], ends[1]), max(ends[0], ends[1])};
  precise.from = typed_list(options.from, problem.typed_point);
  precise.solution = typed_list(options.solution, problem.typed_solution);
  return precise;
}

void round_as_typed(const Problem& problem, SolveOptions& options, const Parameters& parameters) {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const OptionsOf<Big> precise = options_as_typed(problem, options, parameters);
  options.domain = as_double(precise.domain);
  for (std::size_t i = 0; i < options.from.size(); ++i)
    options.from[i] = as_double(precise.from[i]);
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
      const auto [from, to] = enclose_ends(problem, options.domain, parameters);
      x = (from * (last - k) + to * k) / last;
    } else {
      x = enclose_typed(problem.typed_point[static_cast<std::size_t>(index)], parameters);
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
