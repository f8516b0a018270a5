#include "job/comparison.hpp"

#include <algorithm>

#include "base/limits.hpp"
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

std::unique_ptr<Job> job_without_methods(Problem problem, const Names& swept) {
  problem.methods.clear();
  problem.leaves_method_open = true;
  if (!problem.line_searches.empty()) problem.line_searches = {"auto"};
  return std::make_unique<Job>(std::move(problem), swept);
}

std::string assignments_text(const Names& names, const Vector& values) {
  Names parts;
  for (std::size_t i = 0; i < names.size(); ++i)
    parts.push_back(fmt::format("{} = {:.10g}", names[i], values[i]));
  return joined(parts);
}

bool is_better_answer(const Outcome& one, const Outcome& other, Goal goal) {
  if (goal == Goal::root) return std::abs(one.fx) < std::abs(other.fx);
  const double gain = orientation(goal) * (other.fx - one.fx);
  if (std::abs(gain) > 1e-13 * std::abs(one.fx)) return gain > 0;
  // Values cannot rank answers that agree to half the digits, but slopes can.
  return one.evaluations.df > 0 && other.evaluations.df == 0;
}

bool has_reference(const Contestant& run) {
  return run.reference.source != Reference::Source::none;
}

double distance_between(const Contestant& a, const Contestant& b) {
  const auto end = [](const Contestant& run) {
    return has_reference(run) ? run.reference.x : run.outcome.answer();
  };
  return length(moved(end(a), -1, end(b)));
}

double reach_of(const Contestant& run, const Tolerance& tolerance) {
  // Refined solutions agree to half the digits at worst. A black box may print as few as four, and
  // they place a minimum to two.
  constexpr double refined_blur = 64 * sqrt_eps;
  constexpr double sampled_blur = 1e-2;
  if (has_reference(run)) return refined_blur * (1 + length(run.reference.x));
  if (run.outcome.ray) return infinity;  // acceptable steps lie far apart
  const double size = length(run.outcome.x());
  return sampled_blur * (1 + size) + 2 * tolerance.at(size);
}

}  // namespace

Comparison::Comparison(const Problem& problem, Names swept, std::vector<SweptValues> rows)
    : swept_(std::move(swept)), rows_(std::move(rows)), job_(job_without_methods(problem, swept_)) {
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    enter_methods(problem, row);
    require_room_for(std::ssize(contestants_));
  }
  has_one_method_ = std::ranges::all_of(
      contestants_, [this](const Contestant& one) { return one.name == contestants_[0].name; });
}

void Comparison::require_room_for(std::int64_t runs) {
  if (runs > limits::compared_runs) {
    refuse("compare has more than the limit of {} runs; a sweep without compare takes more",
           limits::compared_runs);
  }
}

void Comparison::enter_methods(const Problem& problem, std::size_t row) {
  const Family family = job_->method()->family;
  const std::vector<const Method*> methods = listed(problem.methods, family);
  const std::vector<const Method*> searches = listed(problem.line_searches, Family::line);
  const std::size_t before = contestants_.size();
  try {
    use_row(row);
    for (const Method* method : methods.empty() ? whole_family(family) : methods) {
      if (searches.empty()) enter(*method, nullptr, row, !methods.empty());
      for (const Method* search : searches) enter(*method, search, row, !methods.empty());
    }
    if (family == Family::descent && methods.empty() && searches.empty()) {
      for (const Method* search : whole_family(Family::line)) {
        if (!search->is_auto()) enter(require_method(family, "bfgs"), search, row, false);
      }
    }
    if (contestants_.size() == before) enter(default_method(family), nullptr, row, true);
  } catch (const InputError& error) {
    if (swept_.empty()) throw;
    refuse("{}: {}", assignments_text(swept_, rows_[row].values), error.what());
  }
}

/// A method that does not suit the options is left out, unless the user named it.
void Comparison::enter(const Method& method, const Method* line_search, std::size_t row,
                       bool by_name) {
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
                              : fmt::format("{}/{}", method.name, line_search->name),
                          row, job_->options().from});
}

void Comparison::use_row(std::size_t row) {
  if (swept_.empty() || std::exchange(row_, row) == row) return;
  typed_.clear();
  for (const std::string& text : rows_[row].typed)
    typed_.push_back({text, !text.empty() && !plain_number(text)});
  job_->set_row_before_method(rows_[row].values, typed_);
}

Job& Comparison::job_for(const Contestant& contestant) {
  use_row(contestant.row);
  job_->use_method(*contestant.method, contestant.line_search);
  return *job_;
}

std::string Comparison::label(const Contestant& contestant) const {
  if (swept_.empty()) return contestant.name;
  const std::string values = assignments_text(swept_, values_of(contestant));
  return has_one_method_ ? values : contestant.name + ", " + values;
}

void Comparison::run(std::size_t contestant, Observer* observer, const Style& style) {
  Contestant& one = contestants_[contestant];
  Job& job = job_for(one);
  one.outcome = job.run(observer, Labels::with, style.format == Format::json ? &style : nullptr);
  one.reference = reference_for(job, one.outcome);
  one.reach = reach_of(one, job.options().tolerance);
}

void Comparison::settle_references() {
  // Each row of a line search has a line of its own.
  if (job_->kind().traits.seeks_a_point && !shape_the_function(swept_, job_->problem()))
    return share_references(contestants_);
  for (auto first = contestants_.begin(); first != contestants_.end();) {
    const auto last = std::find_if(first, contestants_.end(),
                                   [&](const Contestant& one) { return one.row != first->row; });
    share_references({first, last});
    first = last;
  }
}

void Comparison::share_references(std::span<Contestant> runs) {
  std::vector<const Contestant*> leaders;  // the best run at each solution
  for (const Contestant& run : runs) {
    const Verdict& verdict = run.outcome.verdict;
    if (!(has_reference(run) ? verdict.is_done() : verdict.ok())) continue;
    const auto same = std::ranges::find_if(leaders, [&](const Contestant* leader) {
      return distance_between(run, *leader) <= std::max(run.reach, leader->reach);
    });
    if (same == leaders.end()) {
      leaders.push_back(&run);
    } else if (is_better_answer(run.outcome, (*same)->outcome, job_->options().goal)) {
      *same = &run;
    }
  }
  if (leaders.empty()) return;
  if (leaders.size() > 1 && leaders[0]->reference.source != Reference::Source::given)
    has_several_solutions_ = job_->kind().traits.seeks_a_point;
  for (Contestant& run : runs) {
    if (has_reference(run)) continue;
    const Contestant& nearest = **std::ranges::min_element(
        leaders, {}, [&](const Contestant* leader) { return distance_between(run, *leader); });
    run.reference = has_reference(nearest)
                        ? nearest.reference
                        : Reference{Reference::Source::best_run, nearest.outcome.answer(),
                                    nearest.outcome.precise};
  }
}

std::vector<const Contestant*> Comparison::winners() const {
  std::vector<const Contestant*> best(rows_.size());
  for (const Contestant& run : contestants_) {
    const Contestant*& so_far = best[run.row];
    if (run.outcome.verdict.ok() &&
        (so_far == nullptr || is_better_answer(run.outcome, so_far->outcome, job_->options().goal)))
      so_far = &run;
  }
  return best;
}

bool shape_the_function(const Names& parameters, const Problem& problem) {
  Names words = problem.placeholders();
  if (problem.formula) add_new(words, words_in(*problem.formula));
  for (const std::string& constraint : problem.constraints) add_new(words, words_in(constraint));
  // From the last, since a --set may use those before it.
  for (std::size_t i = problem.assignments.size(); i-- > 0;) {
    const Assignment& set = problem.assignments[i];
    if (has(words, set.name)) add_new(words, words_in(set.value));
  }
  return std::ranges::any_of(parameters, [&](const std::string& name) { return has(words, name); });
}

}  // namespace nadir
