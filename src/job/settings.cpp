#include "job/settings.hpp"

#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "number/interval.hpp"

namespace nadir {
namespace {

constexpr std::array numeric_keys = {Key::in,       Key::from,      Key::at,      Key::direction,
                                     Key::xtol,     Key::rtol,      Key::ftol,    Key::gtol,
                                     Key::max_iter, Key::max_evals, Key::timeout, Key::solution,
                                     Key::epsilon,  Key::curvature, Key::step,    Key::max_step,
                                     Key::mu1,      Key::mu2,       Key::rho};

double required(Key key, double value, bool holds, const char* what) {
  if (!holds) refuse("--{} must be {}, not {}", spec_of(key).name, what, value);
  return value;
}

Range read_domain(const std::vector<double>& ends) {
  if (std::isinf(ends[0]) && ends[0] == ends[1]) refuse("--in holds no finite number");
  return spanning(ends[0], ends[1]);
}

void assign(SolveOptions& options, Key key, const std::vector<double>& values, bool percentage) {
  constexpr std::int64_t most = 1'000'000'000'000'000'000;
  const double value = values.front();
  const auto tolerance = [&] {
    return required(key, value, value >= 0 && value < infinity, "zero or more, and finite");
  };
  const auto positive = [&] {
    return required(key, value, value > 0 && value < infinity, "positive and finite");
  };
  const auto fraction = [&] {
    return required(key, value, value > 0 && value < 1, "between 0 and 1");
  };
  switch (key) {
    case Key::in: options.domain = read_domain(values); break;
    case Key::from:
    case Key::at:
      for (const double x : values) required(key, x, std::isfinite(x), "finite");
      options.from = values;
      break;
    case Key::direction: options.line.direction = values; break;
    case Key::solution: options.solution = values; break;
    case Key::xtol: options.tolerance.absolute = tolerance(); break;
    case Key::rtol: options.tolerance.relative = tolerance(); break;
    case Key::ftol: options.ftol = tolerance(); break;
    case Key::gtol: options.gtol = tolerance(); break;
    case Key::max_iter: options.budget.iterations = whole_number(key, value, 0, most); break;
    case Key::max_evals: options.budget.evaluations = whole_number(key, value, 1, most); break;
    case Key::timeout: options.budget.seconds = positive(); break;
    case Key::epsilon:
      if (percentage) required(key, value, value < 50, "under 50%");
      options.epsilon = {positive() / (percentage ? 100 : 1), percentage};
      break;
    case Key::curvature:
      // A maximum has negative curvature, and users give it with either sign.
      options.curvature = std::abs(
          required(key, value, std::isnormal(value) && (value > 0 || options.goal == Goal::maximum),
                   "positive"));
      break;
    case Key::step: options.line.step = positive(); break;
    case Key::max_step: options.line.max_step = required(key, value, value > 0, "positive"); break;
    case Key::mu1: options.line.mu1 = fraction(); break;
    case Key::mu2: options.line.mu2 = fraction(); break;
    default: options.line.rho = fraction();
  }
}

}  // namespace

bool is_numeric(Key key) { return std::count(numeric_keys.begin(), numeric_keys.end(), key) > 0; }

bool takes_a_list(Key key) {
  return key == Key::in || key == Key::from || key == Key::at || key == Key::direction ||
         key == Key::solution;
}

Names words_in_numbers(const Request& request) {
  Names texts;
  for (const Key key : numeric_keys) {
    for (std::string& item : split_list(request.text(key)))
      texts.push_back(item.substr(0, item.find('%')));
  }
  for (auto& [name, value] : assignments_in(request)) texts.push_back(std::move(value));
  Names words;
  for (const std::string& text : texts) {
    for (std::string& word : words_in(text)) {
      if (!has(words, word)) words.push_back(std::move(word));
    }
  }
  return words;
}

NumericOptions::NumericOptions(const Request& request, const Names& parameters) {
  for (const Key key : numeric_keys) {
    if (!request.has(key)) continue;
    const std::string_view name = spec_of(key).name;
    std::string_view text = trimmed(request.text(key));
    if (key == Key::epsilon && text.ends_with('%')) {
      epsilon_is_percentage_ = true;
      text.remove_suffix(1);
    }
    Entry entry{key, read_quantities(name, text, parameters), false};
    const std::size_t count = entry.quantities.size();
    if (key == Key::in ? count != 2 : count != 1 && !takes_a_list(key)) {
      refuse("--{} takes {}, but '{}' has {}{}", name,
             key == Key::in ? "two numbers, as in --in 0,1" : "one number", printable(text), count,
             count > 1 ? "; for a decimal comma write a point" : "");
    }
    entry.uses_parameters = std::any_of(entry.quantities.begin(), entry.quantities.end(),
                                        [](const Quantity& one) { return one.uses_parameters(); });
    uses_parameters_ = uses_parameters_ || entry.uses_parameters;
    entries_.push_back(std::move(entry));
  }
}

void NumericOptions::apply(SolveOptions& options, std::span<const double> parameters,
                           bool dependent) {
  for (Entry& entry : entries_) {
    if (entry.uses_parameters != dependent) continue;
    values_.clear();
    for (Quantity& quantity : entry.quantities) values_.push_back(quantity.value(parameters));
    assign(options, entry.key, values_, epsilon_is_percentage_);
  }
}

std::size_t NumericOptions::count(Key key) const {
  const auto found = std::find_if(entries_.begin(), entries_.end(),
                                  [key](const Entry& entry) { return entry.key == key; });
  return found == entries_.end() ? 0 : found->quantities.size();
}

std::pair<Interval, Interval> NumericOptions::domain_enclosure(const Parameters& parameters) {
  if (count(Key::in) == 0) return {Interval(-infinity, -largest), Interval(largest, infinity)};
  std::vector<Quantity>& ends = entries_.front().quantities;
  const WorkingPrecision precision(WorkingPrecision::high);
  std::vector<Interval> known(parameters.values().size());
  parameters.enclose(known);
  const auto enclose = [&](Quantity& end) {
    const double value = end.value(parameters.values());
    if (std::isinf(value))
      return value < 0 ? Interval(-infinity, -largest) : Interval(largest, infinity);
    const Interval exact = end.enclosure(known);
    return exact.is_bounded() ? exact : Interval(value);
  };
  const Interval first = enclose(ends[0]);
  const Interval second = enclose(ends[1]);
  return second < first ? std::pair(second, first) : std::pair(first, second);
}

}  // namespace nadir
