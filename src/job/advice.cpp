#include "job/advice.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "formula/read/vocabulary.hpp"
#include "job/kinds/proof.hpp"
#include "job/variables.hpp"
#include "problem/enclosures.hpp"

namespace nadir {
namespace {

/// Values that agree this well are a tie, of which a user need not hear.
constexpr double tied_values = 1e-9;

/// A point this share of the box, or of its own size, away is no mere improvement on the answer.
constexpr double another_valley = 1e-3;

/// Of a search over a box: a few milliseconds.
constexpr double brief_work = 5e5;
/// In more variables, even the first box takes longer.
constexpr std::size_t most_for_a_hint = 24;

/// Counting boxes rather than time keeps a hint the same from run to run.
Budget brief_budget(const Job& job) {
  const double boxes = std::clamp(1500 / job.formula()->enclosers()->wide.cost(), 4.0, 120.0);
  return {static_cast<std::int64_t>(boxes), {}, {}};
}

bool is_elsewhere(const Job& job, const ResultRow& local, double x) {
  const double near =
      std::max({4 * job.options().tolerance.at(x), 2 * local.error_bound.value_or(0),
                1e-7 * std::abs(x), local.interval ? width(*local.interval) : 0});
  return std::abs(x - local.x[0]) > near;
}

std::string only_local(double sign, double value, const std::string& place) {
  return fmt::format("this {} is only local: f is {}, {:.6g}, at {}; --global finds the best",
                     sign < 0 ? "maximum" : "minimum", sign < 0 ? "higher" : "lower", value, place);
}

std::optional<std::string> no_variable(const Job& job) {
  const Tape& tape = job.formula()->tape();
  if (tape.varies[tape.result] != 0) return std::nullopt;
  for (const std::string& word : words_in(job.subject())) {
    if (find_constant(word))
      return fmt::format(
          "the formula has no variable, since {0} is a constant; to vary it add --vars {0}", word);
  }
  return "the formula has no variable";
}

/// For a power such as x^(1/3) or x^(2/3), which people expect to have a value at negative x.
std::optional<std::string> odd_root(const Job& job) {
  FastEncloser& f = job.formula()->enclosers()->fast;
  const Range domain = job.options().domain;
  static_cast<void>(
      f.over_box(std::vector(job.variables().size(), FastInterval(domain.lo, domain.hi)), 0));
  for (const Node& node : f.tape().varying) {
    const FastInterval exponent = f.parts()[node.b].value();
    if (node.op != &operators::power || f.tape().varies[node.b] != 0 ||
        exponent.holds_an_integer() || f.parts()[node.a].value().lo() >= 0)
      continue;
    if ((exponent * 3.0).holds_an_integer())
      return "a negative number to a fractional power is undefined; for a real cube root write "
             "cbrt(x)";
    for (const double n : {5, 7, 9}) {
      if ((1.0 / exponent).holds(n))
        return fmt::format(
            "a negative number to a fractional power is undefined; for a real root write "
            "sign(x)*abs(x)^(1/{}), or for a cube root cbrt(x)",
            n);
    }
  }
  return std::nullopt;
}

bool rounds(const Node& node) {
  return std::ranges::any_of(std::array{"round", "floor", "ceil"}, [&](const char* name) {
    return node.op == find_function(name)->operation;
  });
}

/// For a variable that a constraint rounds, or that f knows only rounded. A local search cannot
/// leave its step.
std::optional<std::string> rounded_variables(const Job& job) {
  const std::vector<Node> nodes = job.formula()->tape().repeated_nodes();
  Names rounded;
  for (Slot i = 0; i < job.variables().size(); ++i) {
    const auto reads = [](const Node& node, std::size_t slot) {
      return node.a == slot || node.b == slot || node.c == slot;
    };
    std::vector<Node> readers;
    std::ranges::copy_if(nodes, std::back_inserter(readers),
                         [&](const Node& node) { return reads(node, i); });
    const auto is_rounded_in = [&](const Relation& constraint) {
      const std::vector<std::size_t>& uses = constraint.uses();
      const auto slot = static_cast<std::size_t>(std::ranges::find(uses, i) - uses.begin());
      return slot < uses.size() && constraint.can_be_enclosed() &&
             std::ranges::any_of(
                 constraint.formula()->enclosers()->fast.tape().varying,
                 [&](const Node& node) { return reads(node, slot) && rounds(node); });
    };
    if ((!readers.empty() && std::ranges::all_of(readers, rounds)) ||
        std::ranges::any_of(job.relations(), is_rounded_in))
      rounded.push_back(job.variables()[i]);
  }
  if (rounded.empty()) return std::nullopt;
  return fmt::format(
      "a local search stays on the step of a rounded variable; for whole numbers, leave the "
      "rounding out and add --integer {}",
      joined(rounded, ","));
}

std::optional<std::string> hint_on(const Job& job, const Outcome& outcome) {
  if (!outcome.verdict.ok() || job.options().derivatives == Derivatives::none) return std::nullopt;
  try {
    const Deadline::Stoppable stoppable;
    return job.kind().hint(outcome);
  } catch (const Stop&) {  // the answer stands without a hint
    return std::nullopt;
  }
}

}  // namespace

std::optional<std::string> better_point(const Job& job, const Outcome& outcome) {
  const ResultRow& local = outcome.rows[0];
  const double x = prove_on_interval(job, Claim::optimum, brief_budget(job)).best_x;
  if (!std::isfinite(x) || !contains(job.options().domain, x)) return std::nullopt;
  std::int64_t uncounted = 0;
  const double sign = orientation(job.options().goal);
  const Enclosures f(*job.formula()->enclosers(), sign, uncounted);
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Enclosure there = f.over(Interval(x), 0);
  // The local answer may be some way from its own minimum, and is given a margin for that.
  const Interval here = f.over(Interval(local.x[0]), 0).value() - tied_values * std::abs(local.fx);
  if (!there.is_defined() || !(there.value() < here) || !is_elsewhere(job, local, x))
    return std::nullopt;
  return only_local(sign, sign * there.value().nearest(),
                    fmt::format("{} = {:.6g}", job.variables()[0], x));
}

std::optional<std::string> better_point_in_box(const Job& job, const Placement& placement,
                                               const Outcome& outcome) {
  const ResultRow& local = outcome.rows[0];
  const Bounds& bounds = job.options().bounds;
  const auto is_boxed = [&](std::size_t i) { return is_bounded(bounds.of(i)); };
  if (local.x.size() > most_for_a_hint || !job.options().whole.empty() ||
      !can_be_enclosed(job.relations()) ||
      !(job.has_constraints() || std::ranges::all_of(first_places(local.x.size()), is_boxed)))
    return std::nullopt;
  const BoxTask task = box_task(job, placement, Claim::optimum, brief_work);
  const BoxProofResult found =
      job.has_constraints() ? prove_under_constraints(job, task) : prove_over_box(task);
  const double sign = orientation(job.options().goal);
  if (!found.bound || !(sign * end_of(*found.bound, sign > 0 ? 1 : -1) <
                        sign * local.fx - tied_values * std::abs(local.fx)))
    return std::nullopt;
  Names place;
  bool is_away = false;
  for (const double x : found.x) {
    const std::size_t i = place.size();
    is_away = is_away || std::abs(x - local.x[i]) > 4 * job.options().tolerance.at(x) +
                                                        another_valley * bounds.scale_at(i, x);
    place.push_back(fmt::format("{} = {:.6g}", job.variables()[i], x));
  }
  return is_away ? std::optional(only_local(sign, found.fx, joined(place))) : std::nullopt;
}

/// Near the root first, since a search of the whole line may spend its budget far away.
std::optional<std::string> other_root(const Job& job, const Outcome& outcome) {
  const double x = outcome.x()[0];
  const double reach = 10 * std::max(1.0, std::abs(x));
  std::optional<double> nearest;
  for (const bool is_near : {true, false}) {
    const Interval from = confine(x - reach, job.options().domain);
    const Interval to = confine(x + reach, job.options().domain);
    const ProofResult found =
        is_near ? prove(*job.formula()->enclosers(),
                        {Claim::all_roots, Goal::root, from, to, brief_budget(job)})
                : prove_on_interval(job, Claim::all_roots, brief_budget(job));
    for (const ProvedPoint& root : found.results) {
      if (root.proof() != Proof::possible && !contains(root.interval, x) &&
          is_elsewhere(job, outcome.rows[0], root.x) &&
          (!nearest || std::abs(root.x - x) < std::abs(*nearest - x)))
        nearest = root.x;
    }
    if (nearest)
      return fmt::format(
          fmt::runtime(outcome.rows[0].error_bound
                           ? "this is not the only root: {} = {:.6g} is another; --all lists them"
                           : "there is a root at {} = {:.6g}; --all lists every one"),
          job.variables()[0], *nearest);
  }
  return std::nullopt;
}

Names ambiguous_names(const Job& job) {
  const Problem& problem = job.problem();
  Names warnings;
  if (problem.exec && problem.variables.empty()) {
    for (const std::string& name : unset_placeholders(problem, job.parameters().names())) {
      if (!has(job.variables(), name))
        warnings.push_back(fmt::format(
            "{{{0}}} is left as it is; to fill it in, name it in --vars or add --set {0}=VALUE",
            name));
    }
  }
  if (!problem.is_black_box() && problem.formula && !trimmed(*problem.formula).starts_with('=') &&
      has(words_in(*problem.formula), "LOG") && !has(job.variables(), "LOG"))
    warnings.emplace_back(
        "LOG is the natural logarithm here; for a spreadsheet's, write log10 or begin with =");
  if (problem.is_black_box() || !problem.formula ||
      (job.variables().size() == 1 && job.model() == nullptr))
    return warnings;
  const Names in_formula = words_in(*problem.formula);
  const Names named = problem.named_variables();
  for (const std::string& name :
       job.has_constraints() && problem.variables.empty() ? job.variables() : Names()) {
    const auto is_in = [&](const Assignment& part) { return has(words_in(part.value), name); };
    const bool is_coordinate =
        is_short_name(name) && std::string_view("xyz").find(name[0]) != std::string_view::npos;
    if (!has(in_formula, name) && !has(named, name) && !is_coordinate &&
        std::ranges::none_of(problem.assignments, is_in))
      warnings.push_back(
          fmt::format("{0} is only in a constraint, and is taken for a variable; if it is a "
                      "parameter, add --set {0}=VALUE",
                      name));
  }
  const bool uses_e = has(in_formula, "e") || has(words_in_numbers(problem), "e");
  if (uses_e && has(job.variables(), "d") && !has(job.variables(), "e") &&
      std::ranges::count(problem.assignments, "e", &Assignment::name) == 0)
    warnings.emplace_back("e is Euler's number here; to vary it, name it in --vars or --from");
  for (const std::string& name : job.model() != nullptr ? problem.data->names : Names()) {
    const auto differs_in_case = [&](const std::string& header) {
      return lower_case(header) == lower_case(name);
    };
    if (!has(problem.data->headers, name) &&
        std::ranges::any_of(problem.data->headers, differs_in_case))
      warnings.push_back(
          fmt::format("{0} is read as the column of that name in another letter case; to fit {0}, "
                      "name it in --vars or --from",
                      name));
  }
  return warnings;
}

Names ignored_options(const Request& request, const Job& job) {
  Names warnings;
  for (const Option* option : request.given) {
    if (job.kind().reads(option->reader.setting)) continue;
    const bool has_interval = option->reader.setting == Setting::start && job.method() != nullptr;
    warnings.push_back(fmt::format(
        "--{} has no effect on {}{}", option->name,
        job.method() == nullptr ? "a proof" : "the method " + std::string(job.method()->name),
        has_interval ? ", which starts from --in" : ""));
  }
  const Problem& problem = job.problem();
  if (problem.until && has(words_in(*problem.until), "error") && job.options().solution.empty() &&
      !problem.finds_solution)
    warnings.emplace_back(
        "--until: error has no value without --solution; add --solution auto, or use change or "
        "width");
  return warnings;
}

Names advice_on(const Job& job, const Outcome& outcome) {
  Names advice = outcome.warnings;
  if (job.external() != nullptr && outcome.verdict.status() != Status::command_failed) {
    if (auto skipped = job.external()->command().skipped()) advice.push_back(std::move(*skipped));
  }
  const auto add = [&](std::optional<std::string> text) {
    if (text) advice.push_back(std::move(*text));
  };
  if (job.model() != nullptr) add(hint_on(job, outcome));
  if (job.formula() == nullptr || !job.kind().traits.seeks_a_point) return advice;
  add(no_variable(job));
  if (job.options().goal != Goal::root && !job.problem().asks_for_a_proof())
    add(rounded_variables(job));
  const Enclosers* enclosers = job.formula()->enclosers();
  const Status status = outcome.verdict.status();
  if (enclosers == nullptr || enclosers->is_costly() || status == Status::stepped) return advice;
  if (status != Status::converged || outcome.x().empty()) add(odd_root(job));
  add(hint_on(job, outcome));
  return advice;
}

}  // namespace nadir
