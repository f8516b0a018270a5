#include "job/fit_model.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

/// Shorter names are all within a slip of each other.
constexpr std::size_t shortest_misspelt = 3;

Names sides_of(const std::string& model) {
  Names sides;
  const std::size_t equals = model.find('=');
  if (equals != std::string::npos)
    sides = {std::string(trimmed(model.substr(0, equals))), model.substr(equals + 1)};
  if (sides.size() != 2 || sides[0].empty() || trimmed(sides[1]).empty())
    refuse("a model has a column, '=' and a formula, as in \"y = a*exp(-b*x)\", not '{}'",
           printable(model));
  return sides;
}

/// An unused column that the name may have been meant for: `time (s)` or `tmie` for `time`.
std::optional<std::string> nearly_a_column(const std::string& name, const DataTable& data) {
  const std::string plain = lower_case(name);
  for (const std::string& header : data.headers) {
    const std::string title = lower_case(header);
    const bool is_used = std::ranges::any_of(
        data.names, [&](const std::string& one) { return lower_case(one) == title; });
    const bool has_a_suffix =
        title.size() > plain.size() && title.starts_with(plain) &&
        std::string_view(" ([/_,").find(title[plain.size()]) != std::string_view::npos;
    const bool is_misspelt = std::min(name.size(), title.size()) >= shortest_misspelt &&
                             likely_spelling(plain, std::array{title});
    if (!is_used && (has_a_suffix || is_misspelt)) return header;
  }
  return std::nullopt;
}

}  // namespace

FitModel::FitModel(const Problem& problem, Parameters& constants) : constants_(constants) {
  if (!problem.formula)
    refuse("the model is missing: type one in quotes, such as \"y = a*exp(-b*x)\"");
  if (!problem.data) refuse("fit needs --data FILE");
  const DataTable& data = *problem.data;
  const Names sides = sides_of(*problem.formula);
  const std::string sigma = problem.sigma.value_or("1");
  const std::string headers = printable(joined(data.headers), 200);
  FormulaContext context{
      .parameters = constants.names(),
      .variables = problem.variables.empty() ? problem.named_variables() : problem.variables,
      .parts = constants.parts(),
      .heading_allowed = false};
  context.parameters.insert(context.parameters.end(), data.names.begin(), data.names.end());
  for (const std::string& text : {sides[0], sigma}) {
    for (const std::string& name : names_used(text, context).free)
      refuse("there is no column {} in the data, which has {}", name, headers);
  }
  choose_parameters(problem, names_used(sides[1], context).free);

  FormulaContext columns_free = context;
  columns_free.parameters = constants.names();
  columns_free.variables.insert(columns_free.variables.end(), data.names.begin(), data.names.end());
  const Names read = names_used(sides[1], columns_free).free;
  for (std::size_t j = 0; j < data.names.size(); ++j) {
    if (has(read, data.names[j])) fit_.predictors.push_back(j);
  }
  if (fit_.predictors.empty() && parameters_.size() > 1)
    refuse("the model reads no column, so {} would all be parameters; the data has {}",
           printable(joined(parameters_)), headers);

  observed_ = sides[0];
  context.variables = parameters_;
  const std::string difference = fmt::format("({})-({})", sides[0], sides[1]);
  const std::string residual =
      problem.sigma ? fmt::format("({})/({})", difference, sigma) : difference;
  fit_.observed = read_formula(sides[0], context).tape;
  fit_.fitted = read_formula(sides[1], context).tape;
  fit_.residual = read_formula(residual, context).tape;
  sigma_ = read_formula(sigma, context).tape;
  fit_.data = context.data = problem.data;
  fit_.is_weighted = problem.sigma.has_value();
  context.parameters = constants.names();
  sum_of_squares_ = std::make_unique<FormulaFunction>(
      read_formula(fmt::format("sum(({})^2)", residual), context).tape, constants);
  fit_.sum_of_squares = sum_of_squares_.get();
}

void FitModel::choose_parameters(const Problem& problem, const Names& names) {
  const DataTable& data = *problem.data;
  const Names named = problem.named_variables();
  parameters_ = problem.variables.empty() ? names : problem.variables;
  if (names.empty())
    refuse("the model has no parameter to fit: each of its names is a column or has a value");
  for (const Names* stated : {&named, &problem.variables}) {
    for (const std::string& name : *stated) {
      if (!has(names, name))
        refuse("{} is no parameter of the model, which has {}", name, printable(joined(names)));
    }
  }
  for (const std::string& name : parameters_) {
    const bool is_stated = has(named, name) || !problem.variables.empty();
    if (const std::optional<std::string> column =
            is_stated ? std::nullopt : nearly_a_column(name, data))
      refuse(
          "{0} is no column, but '{1}' is: make the names agree, or to fit {0} name it in --vars "
          "or --from",
          name, printable(*column));
    const bool has_start = std::ranges::count(problem.named_start, name, &Assignment::name) > 0;
    fit_.is_started.push_back(has_start || !problem.options.from.empty());
  }
  if (parameters_.size() > data.rows)
    refuse("{} cannot fix {} parameters, {}; add rows, or use --set for some",
           counted(data.rows, "row"), parameters_.size(), printable(joined(parameters_)));
}

void FitModel::refresh() {
  fit_.constants.assign(constants_.values().begin(), constants_.values().end());
  sum_of_squares_->refresh();
  const DataTable& data = *fit_.data;
  const Vector x(parameters_.size());
  RowEvaluator left(fit_.observed, fit_.constants);
  RowEvaluator sigma(sigma_, fit_.constants);
  Vector lengths;
  Vector weighted;
  for (std::size_t first = 0; first < data.rows; first += RowEvaluator::block) {
    weighted.resize(std::min(RowEvaluator::block, data.rows - first));
    const auto values = left.values(x, data, first, weighted.size());
    const auto sigmas = sigma.values(x, data, first, weighted.size());
    for (std::size_t i = 0; i < weighted.size(); ++i) {
      if (!std::isfinite(values[i]))
        refuse("{} has no finite value in row {} of the data", printable(observed_), first + i + 1);
      if (!(sigmas[i] > 0 && sigmas[i] < infinity))
        refuse("--sigma must be positive, and is {} in row {} of the data", sigmas[i],
               first + i + 1);
      weighted[i] = values[i] / sigmas[i];
    }
    lengths.push_back(length(weighted));
  }
  fit_.observed_length = length(lengths);
}

}  // namespace nadir
