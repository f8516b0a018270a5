#include "job/comparison.hpp"

#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {
namespace {

std::vector<const Method*> listed(const Names& names, Family family) {
  std::vector<const Method*> methods;
  for (const std::string& name : names) methods.push_back(&require_method(family, name));
  return methods;
}

std::vector<const Method*> whole_family(Family family) {
  std::vector<const Method*> methods;
  for (const Method& method : all_methods()) {
    if (method.family == family && method.trait != Trait::descent_only) methods.push_back(&method);
  }
  return methods;
}

std::unique_ptr<Job> job_without_methods(Problem problem) {
  problem.methods.clear();
  if (!problem.line_searches.empty()) problem.line_searches = {"auto"};
  return std::make_unique<Job>(std::move(problem), Names(), Job::MethodChoice::later);
}

}  // namespace

Comparison::Comparison(const Problem& problem) : job_(job_without_methods(problem)) {
  const Family family = job_->method()->family;
  const std::vector<const Method*> methods = listed(problem.methods, family);
  const std::vector<const Method*> searches = listed(problem.line_searches, Family::line);
  for (const Method* method : methods.empty() ? whole_family(family) : methods) {
    if (searches.empty()) enter(*method, nullptr, !methods.empty());
    for (const Method* search : searches) enter(*method, search, !methods.empty());
  }
  if (family == Family::descent && methods.empty() && searches.empty()) {
    for (const Method* search : whole_family(Family::line)) {
      if (!search->is_auto()) enter(require_method(family, "bfgs"), search, false);
    }
  }
  if (contestants_.empty()) enter(default_method(family), nullptr, true);
}

/// A method that does not suit the options is left out, unless the user named it.
void Comparison::enter(const Method& method, const Method* line_search, bool by_name) {
  if (method.trait == Trait::descent_only)
    refuse("{} is a step rule for --line-search only", method.name);
  try {
    job_->use_method(method, line_search);
  } catch (const InputError&) {
    if (by_name) throw;
    return;
  }
  contestants_.push_back({&method, line_search,
                          line_search == nullptr
                              ? std::string(method.name)
                              : fmt::format("{}/{}", method.name, line_search->name)});
}

Job& Comparison::job_for(const Contestant& contestant) {
  job_->use_method(*contestant.method, contestant.line_search);
  return *job_;
}

Vector Comparison::reference(std::span<const Outcome> outcomes) const {
  const SolveOptions& options = job_->options();
  if (!options.solution.empty()) return options.solution;
  const Outcome* best = nullptr;
  const auto merit = [&](const Outcome& outcome) {
    return options.goal == Goal::root ? std::abs(outcome.fx)
                                      : orientation(options.goal) * outcome.fx;
  };
  // Values cannot rank answers that agree to half the digits, but slopes can.
  const auto is_sharp = [](const Outcome& outcome) { return outcome.evaluations.df > 0; };
  for (const Outcome& outcome : outcomes) {
    if (!outcome.verdict.ok()) continue;
    const double gain = best == nullptr ? infinity : merit(*best) - merit(outcome);
    const double margin = options.goal == Goal::root ? 0 : 1e-13 * std::abs(merit(outcome));
    if (gain > margin || (gain >= -margin && margin > 0 && is_sharp(outcome) && !is_sharp(*best)))
      best = &outcome;
  }
  return best != nullptr ? best->answer() : Vector();
}

const PreciseAnswer* Comparison::precise_reference(std::span<const Outcome> outcomes,
                                                   const Vector& reference) {
  for (const Outcome& outcome : outcomes) {
    if (outcome.verdict.ok() && reference == outcome.x()) return outcome.precise.get();
  }
  return nullptr;
}

}  // namespace nadir
