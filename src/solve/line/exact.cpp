// The exact line search: find the right dip, then hand it to a minimiser of one variable.
#include <map>

#include "problem/enclosures.hpp"
#include "problem/objective.hpp"
#include "solve/line/line.hpp"
#include "solve/scalar.hpp"

namespace nadir::lines {
namespace {

/// phi as a function of one variable. The line counts and traces each evaluation.
class Phi final : public Function {
 public:
  explicit Phi(Line& line) : line_(line) {
    known_.emplace(0, line.origin);
    Meter& meter = line.field.meter;
    if (meter.is_transparent()) enclosers_ = meter.enclosures().along(line.from.x, line.direction);
  }

  Trial at(double step, std::string_view stage, bool needs_slope) {
    const auto found = known_.find(step);
    if (found == known_.end()) {
      return known_[step] = needs_slope ? line_.trial(step, stage) : line_.value_only(step, stage);
    }
    return needs_slope ? found->second = line_.with_slope(found->second) : found->second;
  }

  double value(std::span<const double> x) override { return at(x[0], "minimise", false).f; }
  bool has_exact_derivatives() override { return line_.field.meter.has_exact_derivatives(); }
  Enclosers* enclosers() override { return enclosers_ ? &*enclosers_ : nullptr; }

  /// The second derivative is a secant to the nearest slope known, unless a method needs it exact.
  Jet jet(double step) override {
    const Trial t = at(step, "minimise", true);
    if (needs_curvature) return {t.f, t.slope, curvature(t)};
    Trial nearest = line_.origin;
    for (const auto& [x, other] : known_) {
      if (x != step && !std::isnan(other.slope) &&
          std::abs(x - step) < std::abs(nearest.x - step)) {
        nearest = other;
      }
    }
    return {t.f, t.slope, (t.slope - nearest.slope) / (t.x - nearest.x)};
  }

  bool needs_curvature = false;

 private:
  double curvature(Trial t) {
    const Vector& d = line_.direction;
    const Vector hessian = line_.field.hessian(line_.position(t)).entries;
    double sum = 0;
    for (std::size_t i = 0; i < hessian.size(); ++i)
      sum += d[i / d.size()] * hessian[i] * d[i % d.size()];
    return sum;
  }

  Line& line_;
  std::map<double, Trial> known_;
  std::optional<Enclosers> enclosers_;
};

class ExactSearch {
 public:
  explicit ExactSearch(Line& line)
      : line_(line),
        phi_(line),
        method_(line.options.exact_method != nullptr ? *line.options.exact_method
                                                     : default_method(Family::minimum)),
        cap_(line.options.max_step) {
    phi_.needs_curvature = method_.derivatives == 2;
  }

  LineEnding search() {
    if (std::isinf(cap_)) return first_dip();
    Meter& meter = line_.field.meter;
    const std::optional<double> proved =
        meter.is_transparent()
            ? meter.uncounted().proved_lowest_step(line_.from.x, line_.direction, cap_,
                                                   meter.sign(), meter.counts)
            : std::nullopt;
    return proved ? proved_dip(*proved) : lowest_sampled_dip();
  }

 private:
  LineEnding minimise(Range interval, const Reason& success) {
    SolveOptions options;
    options.domain = interval;
    Meter& meter = line_.field.meter;
    options.derivatives = meter.has_exact_derivatives() ? Derivatives::exact
                          : method_.derivatives == 0 && !meter.is_transparent()
                              ? Derivatives::none
                              : Derivatives::central;
    const ScalarResult result = solve_scalar(phi_, method_, options, nullptr, Labels::without);
    meter.counts.checks += result.evaluations.checks;
    const Status status = result.verdict.status();
    if (status == Status::limit || status == Status::interrupted ||
        status == Status::command_failed) {
      throw Stop(result.verdict, result.detail);
    }
    if (status == Status::unbounded) {
      return {{Status::unbounded,
               "f {falls} without bound near the step {0:.10g}; keep <--max-step> short of it",
               {result.x}},
              line_.best()};
    }
    if (!result.verdict.ok() || result.x == 0 ||
        result.fx > line_.origin.f + 16 * least_noise(result.fx)) {
      return {{Status::stalled,
               "the minimiser found no {lower} point along the line: f is all rounding error here, "
               "or needs another <--exact-method>"},
              line_.best()};
    }
    return end_at(result.x, success);
  }

  LineEnding end_at(double step, const Reason& success) {
    return {judge({step == cap_ ? Answer::longest_step : success}),
            phi_.at(step, "minimise", false)};
  }

  /// An end that is higher and yet slopes down has a peak or a pole before it. Halves back past
  /// that.
  double before_the_rise(Trial low, Trial end) {
    for (int halvings = 0; halvings < 60 && end.slope < 0; ++halvings) {
      const Trial middle = phi_.at(halfway(low.x, end.x), "bracket", true);
      (middle.slope < 0 && middle.f <= low.f ? low : end) = middle;
    }
    return end.x;
  }

  /// Short steps, so as not to stride over the first dip.
  LineEnding first_dip() {
    Trial before = line_.origin;
    double step = std::min(line_.first_step(), line_.natural_step() / 16);
    for (int taken = 0;; ++taken, step *= taken < 20 ? 1.5 : 8) {
      const Trial t = phi_.at(step, "bracket", true);
      // Two downward slopes may still have a dip between them, which their cubic then shows.
      const double turn = cubic_minimum(before, t);
      const bool may_hide_a_dip = t.slope < 0 && strictly_inside({before.x, t.x}, turn);
      const Trial inner = may_hide_a_dip ? phi_.at(part_way(turn, t.x, 0.25), "bracket", true) : t;
      for (const Trial end : {inner, t}) {
        if (end.slope < 0 && end.f <= before.f) continue;
        return minimise({before.x, end.slope == 0 ? 1.5 * end.x : before_the_rise(before, end)},
                        Answer::first_dip);
      }
      if (const auto ending = line_.cannot_grow(t)) return *ending;
      before = t;
    }
  }

  LineEnding proved_dip(double step) {
    if (step == 0) return line_.collapsed();
    // A named method shows its work, on an interval that it does not stray from.
    for (double reach = cap_ / 16; !method_.is_auto() && reach > 1e-6 * step; reach /= 16) {
      const LineEnding ending =
          minimise({std::max(0.0, step - reach), std::min(cap_, step + reach)}, Answer::proved_dip);
      if (ending.verdict.ok() && std::abs(ending.trial.x - step) <= 1e-5 * step) return ending;
    }
    return end_at(step, Answer::proved_dip);
  }

  /// Every dip of a grid is followed down, and the lowest wins.
  LineEnding lowest_sampled_dip() {
    constexpr std::size_t parts = 32;
    std::vector<Trial> grid;
    for (std::size_t i = 0; i <= parts; ++i) {
      grid.push_back(phi_.at(cap_ * (static_cast<double>(i) / parts), "scan", false));
    }
    std::optional<LineEnding> lowest;
    for (std::size_t i = 0; i <= parts; ++i) {
      const Trial left = grid[i == 0 ? 0 : i - 1];
      const Trial right = grid[std::min(i + 1, parts)];
      if ((i > 0 && grid[i].f >= left.f) || grid[i].f > right.f) continue;
      const LineEnding ending = minimise({left.x, right.x}, Answer::scanned_dip);
      if (ending.verdict.status() == Status::unbounded) return ending;
      if (ending.verdict.ok() && (!lowest || ending.trial.f < lowest->trial.f)) lowest = ending;
    }
    return lowest ? *lowest : line_.collapsed();
  }

  Line& line_;
  Phi phi_;
  const Method& method_;
  double cap_;
};

}  // namespace

LineEnding exact(Line& line) { return ExactSearch(line).search(); }

}  // namespace nadir::lines
