#include "report/result_text.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "report/box_report.hpp"
#include "report/fit_report.hpp"
#include "report/result_rows.hpp"

namespace nadir {
namespace {

constexpr std::size_t label_width = 13;

std::string yes_or_no(const std::optional<bool>& holds) {
  return !holds ? "unknown" : *holds ? "yes" : "no";
}

class ResultWriter {
 public:
  ResultWriter(const Job& job, const Style& style) : job_(job), style_(style), lines_(style) {}

  void operator()(const ScalarResult& result) {
    if (const PreciseAnswer* precise = result.precise.get()) {
      lines_.add(job_.variables()[0], in_bold(all_digits_of(job_, precise->x), style_.colour));
      // At a root the value is only what the last digit of x leaves.
      if (job_.options().goal != Goal::root)
        lines_.add(fmt::format("f({})", job_.variables()[0]), all_digits_of(job_, precise->fx));
    } else {
      add_point({&result.x, 1}, result.fx);
    }
    add_verdict(result);
    add_proof(result);
    if (result.interval && !result.precise) lines_.add("interval", range(*result.interval));
    add_cost(result);
  }

  void operator()(const DescentResult& result) {
    if (job_.fit() != nullptr) {
      before_ = parameter_table(job_, result, style_) + "\n";
      add_fit_lines(lines_, job_, result);
    } else {
      add_point(result.x, result.fx);
    }
    add_constraints(result.constraints);
    add_verdict(result);
    add_proof(result);
    add_cost(result);
  }

  void operator()(const LineResult& result) {
    lines_.add("step", in_bold(lines_.number(result.step), style_.colour));
    add_point(result.x, result.fx);
    lines_.add("direction", lines_.numbers(result.direction));
    add_verdict(result);
    const Conditions& holds = result.conditions;
    lines_.add("conditions",
               fmt::format("sufficient decrease: {}, curvature: {}, strong curvature: {}",
                           yes_or_no(holds.sufficient_decrease), yes_or_no(holds.curvature),
                           yes_or_no(holds.strong_curvature)));
    add_cost(result);
  }

  void operator()(const ProofResult& result) {
    if (!result.results.empty()) before_ = entries(result) + "\n";
    if (result.results.empty() && !std::isnan(result.x)) add_point({&result.x, 1}, result.fx);
    add_verdict(result);
    if (result.bound) lines_.add("bound on f", range(*result.bound));
    for (const ProvedPoint& point : result.results) {
      if (point.is_stretch) lines_.add("level over", range(point.interval));
    }
    std::vector<std::string> items;
    for (const SingularPoint& point : result.singular) {
      items.push_back(fmt::format("{} ({})", with_digits(point.x, style_.digits.value_or(10)),
                                  name_of(point.kind)));
    }
    if (!items.empty()) lines_.add("singular", joined(items));
    items.clear();
    for (const Range region : result.open)
      items.push_back(fmt::format("[{:.6g}, {:.6g}]", region.lo, region.hi));
    if (!items.empty()) lines_.add("left open", joined(items));
    lines_.add("boxes", std::to_string(result.iterations));
  }

  void operator()(const BoxProofResult& result) {
    before_ = box_entries(job_, result, style_);
    if (result.results.empty() && !result.x.empty()) add_point(result.x, result.fx);
    add_verdict(result);
    add_box_lines(lines_, job_, result);
  }

  void operator()(const CheckResult& result) {
    const Inspection& at = result.at;
    const std::size_t n = at.x.size();
    add_point(at.x, at.fx);
    lines_.add(n == 1 ? "f'" : "gradient", lines_.numbers(at.gradient));
    for (std::size_t i = 0; i < n && n <= 12; ++i) {
      lines_.add(n == 1   ? "f''"
                 : i == 0 ? "hessian"
                          : "",
                 lines_.numbers(std::span(at.hessian).subspan(i * n, n)));
    }
    if (n > 1) lines_.add("eigenvalues", lines_.numbers(result.eigenvalues));
    add_constraints(result.constraints);
    lines_.add("point",
               in_bold(name_of(result.point.value_or(PointKind::undetermined)), style_.colour) +
                   ": " + result.detail);
  }

  void operator()(const EvalOutcome& /*the points are the whole of it*/) {}

  [[nodiscard]] std::string text() const { return before_ + lines_.text(); }

 private:
  [[nodiscard]] std::string range(Range r) const {
    return "[" + lines_.numbers(std::array{r.lo, r.hi}) + "]";
  }

  void add_point(std::span<const double> x, double fx) {
    const Names& names = job_.variables();
    if (x.size() > 12) lines_.add(printable(names[0], 6) + ", ...", lines_.numbers(x));
    for (std::size_t i = 0; i < x.size() && x.size() <= 12; ++i) {
      lines_.add(names[i], in_bold(lines_.number(x[i]), style_.colour));
    }
    lines_.add(job_.is_system()  ? "residual"
               : x.size() == 1   ? fmt::format("f({})", names[0])
               : has(names, "f") ? "objective"
                                 : "f",
               lines_.number(fx));
  }

  void add_constraints(const std::vector<ConstraintState>& constraints) {
    for (const ConstraintState& one : constraints) {
      const std::string state =
          one.is_active   ? std::isnan(one.multiplier)
                                ? "active"
                                : "active, multiplier " + lines_.number(one.multiplier)
            : one.is_broken ? fmt::format("broken by {:.6g}", std::abs(one.value))
                          : fmt::format("not active, with {:.6g} to spare", std::abs(one.value));
      lines_.add(&one == constraints.data() ? "subject to" : "",
                 printable(one.formula) + ": " + state);
    }
  }

  void add_verdict(const Summary& result) {
    lines_.add_status(result.verdict.status(), result.message(job_.voice()));
    const PointKind kind = result.point.value_or(PointKind::undetermined);
    if (kind != PointKind::undetermined && kind != PointKind::not_stationary)
      lines_.add("point", name_of(kind));
  }

  void add_proof(const Summary& result) {
    if (!result.verdict.ok()) return;
    const auto& [proof, bound] = result.verdict.evidence();
    lines_.add("proof",
               fmt::format("{}: {}", name_of(proof), meaning_of(proof, bound.value_or(0))));
  }

  [[nodiscard]] std::string meaning_of(Proof proof, double bound) const {
    const Goal goal = job_.options().goal;
    const char* noun = job_.is_system()        ? "solution"
                       : goal == Goal::root    ? "root"
                       : goal == Goal::maximum ? "maximum"
                                               : "minimum";
    const std::string place = job_.options().digits ? "within one unit of the last digit"
                              : bound == 0
                                  ? "exactly at this point"
                                  : fmt::format("within {} of this point", bound_text(bound));
    switch (proof) {
      case Proof::unique:
        return fmt::format("the true {} lies {}{}", noun, place,
                           bound == 0 && !job_.options().digits ? "" : ", and no other does");
      case Proof::exists: return fmt::format("a true {} lies {}", noun, place);
      case Proof::possible: return fmt::format("a {} or a very near miss lies {}", noun, place);
      case Proof::none: break;
    }
    return "only sampled values speak for this answer";
  }

  void add_cost(const Summary& result) {
    lines_.add("method",
               fmt::format("{}, {}", job_.method_name(),
                           counted(static_cast<std::size_t>(result.iterations), "iteration")));
    const Evaluations& counts = result.evaluations;
    lines_.add(
        "evaluations",
        fmt::format("{} of f{}{}{}", counts.f,
                    counts.df > 0 ? fmt::format(", {} of f'", counts.df) : "",
                    counts.d2f > 0 ? fmt::format(", {} of f''", counts.d2f) : "",
                    counts.checks > 0 ? fmt::format(", and {} to check", counts.checks) : ""));
    if (job_.fit() != nullptr && job_.method()->is_auto()) return;
    lines_.add_rate(result.convergence, job_.options().digits ? 3 : 2);
    if (!result.convergence && result.verdict.is_done() && job_.task() != Task::line &&
        !job_.method()->is_auto())
      lines_.add("convergence",
                 job_.options().digits || job_.variables().size() > 1 || job_.formula() == nullptr
                     ? "too few steps to tell"
                     : "too few steps to tell; --precision gives more");
  }

  [[nodiscard]] std::string entries(const ProofResult& result) const {
    std::vector<Row> rows;
    for (const ProvedPoint& point : result.results) {
      const bool sloped = point.point == PointKind::not_stationary;
      rows.push_back({lines_.number(point.x), lines_.number(point.fx), width(point.interval),
                      name_of(point.proof),
                      point.is_stretch ? "level"
                      : sloped         ? "crossing"
                                       : name_of(point.point)});
    }
    Style all_columns = style_;
    all_columns.columns.clear();
    return render({{job_.variables()[0]},
                   {"fx"},
                   {"enclosure", Look::brief},
                   {"proof", Look::text},
                   {"point", Look::text}},
                  rows, all_columns);
  }

  const Job& job_;
  const Style& style_;
  std::string before_;
  Listing lines_;
};

}  // namespace

void Listing::add(std::string_view label, std::string_view text) {
  std::string line = fmt::format("{:<{}} ", label, label_width - 1);
  bool has_words = false;
  for (const std::string_view word : split(text, ' ')) {
    if (has_words && character_count(line) + 1 + character_count(word) > page_width) {
      text_ += line + "\n";
      line.assign(label_width, ' ');
      has_words = false;
    }
    line.append(has_words ? " " : "").append(word);
    has_words = true;
  }
  text_ += line + "\n";
}

void Listing::add_status(Status status, std::string_view message) {
  const std::string_view name = name_of(status);
  const std::string shown = style_.colour ? fmt::format("\x1B[{}m{}\x1B[0m",
                                                        is_answer(status)           ? 32
                                                        : status == Status::stepped ? 39
                                                                                    : 31,
                                                        name)
                                          : std::string(name);
  add("status", fmt::format("{}: {}", shown, message));
}

void Listing::add_rate(const std::optional<Convergence>& convergence, int decimals) {
  if (!convergence) return;
  add("convergence", fmt::format("order {:.{}f}{} ({})", convergence->order, decimals,
                                 std::isnan(convergence->constant)
                                     ? " over whole cycles"
                                     : fmt::format(", constant {:.3g}", convergence->constant),
                                 convergence->kind()));
}

std::string Listing::numbers(std::span<const double> values) const {
  std::vector<std::string> parts;
  for (const double x : values) parts.push_back(number(x));
  return joined(parts);
}

std::string result_text(const Job& job, const Outcome& outcome, const Style& style) {
  ResultWriter writer(job, style);
  std::visit(writer, outcome);
  return writer.text();
}

std::string bare_answer(const Job& job, const Outcome& outcome, const Style& style) {
  if (const auto* line = std::get_if<LineResult>(&outcome))
    return with_digits(line->step, style.digits) + "\n";
  if (const auto* check = std::get_if<CheckResult>(&outcome)) {
    return std::string(name_of(check->point.value_or(PointKind::undetermined))) + "\n";
  }
  if (const auto* scalar = std::get_if<ScalarResult>(&outcome);
      scalar != nullptr && scalar->precise)
    return all_digits_of(job, scalar->precise->x) + "\n";
  std::string text;
  if (const auto* values = std::get_if<EvalOutcome>(&outcome)) {
    for (const Inspection& point : values->points) text += value_text(job, point, style) + "\n";
    return text;
  }
  for (std::size_t entry = 0; entry < entry_count(outcome); ++entry) {
    std::vector<std::string> parts;
    for (const double x : ResultView{job, outcome, entry}.x())
      parts.push_back(with_digits(x, style.digits));
    if (!parts.empty()) text += joined(parts, ",") + "\n";
  }
  return text;
}

std::string value_text(const Job& job, const Inspection& point, const Style& style) {
  return point.precise_fx ? all_digits_of(job, *point.precise_fx)
                          : with_digits(point.fx, style.digits);
}

}  // namespace nadir
