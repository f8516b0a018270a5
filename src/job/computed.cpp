#include "job/computed.hpp"

#include <algorithm>

#include "number/interval.hpp"

namespace nadir {

Names words_in_numbers(const Problem& problem) {
  Names words;
  const auto add_words = [&](const std::string& formula) { add_new(words, words_in(formula)); };
  for (const ComputedOption& one : problem.computed) std::ranges::for_each(one.formulas, add_words);
  for (const auto* given : {&problem.assignments, &problem.named_start, &problem.named_bounds}) {
    for (const Assignment& assignment : *given) add_words(assignment.value);
  }
  std::ranges::for_each(problem.constraints, add_words);
  if (problem.sigma) add_words(*problem.sigma);
  return words;
}

ComputedOptions::ComputedOptions(const Problem& problem, const Names& parameters) {
  for (const auto& [option, formulas] : problem.computed) {
    Entry& entry = entries_.emplace_back(Entry{option, {}, Which::constant});
    for (const std::string& formula : formulas) {
      if (entry.quantities.emplace_back(option->name, formula, parameters).uses_parameters())
        entry.kind = Which::by_parameters;
    }
    use_parameters_ = use_parameters_ || entry.kind == Which::by_parameters;
  }
}

void ComputedOptions::apply(SolveOptions& options, std::span<const double> parameters,
                            Which which) {
  for (Entry& entry : entries_) {
    if (entry.kind != which) continue;
    values_.clear();
    for (Quantity& quantity : entry.quantities) values_.push_back(quantity.value(parameters));
    entry.option->reader.assign(options, *entry.option, values_);
  }
}

Interval enclose_typed(const std::string& number, const Parameters& parameters) {
  std::vector<Interval> known(parameters.values().size());
  parameters.enclose(known);
  return Quantity("in", number, parameters.names()).enclosure(known);
}

std::pair<Interval, Interval> enclose_ends(const Problem& problem, Range domain,
                                           const Parameters& parameters) {
  const WorkingPrecision precision(std::max(WorkingPrecision::high, WorkingPrecision::bits()));
  const auto exactly = [](double end) {
    return !std::isinf(end) ? Interval(end)
           : end < 0        ? Interval(-infinity, -largest)
                            : Interval(largest, infinity);
  };
  if (problem.typed_ends.empty()) return {exactly(domain.lo), exactly(domain.hi)};
  const auto enclose = [&](const std::string& text) {
    const Interval typed = enclose_typed(text, parameters);
    return typed.is_bounded()
               ? typed
               : exactly(Quantity("in", text, parameters.names()).value(parameters.values()));
  };
  const Interval first = enclose(problem.typed_ends[0]);
  const Interval second = enclose(problem.typed_ends[1]);
  return second < first ? std::pair(second, first) : std::pair(first, second);
}

}  // namespace nadir
