#include "properties/oracle.hpp"

#include "formula/tape/evaluator.hpp"
#include "linear/symmetric.hpp"
#include "number/fast_interval.hpp"

namespace nadir::testing {
namespace {

constexpr int grid_parts = 8;
constexpr int zoom_steps = 60;
constexpr mpfr_exp_t oracle_exponent = mpfr_exp_t{1} << 60;

Interval part_of(const Interval& range, int part) {
  return (range.lower() + range.width() * (part / static_cast<double>(grid_parts))).middle();
}

}  // namespace

Oracle::Oracle(Goal goal, const std::string& formula, Range domain)
    : goal_(goal), formula_(read_formula(formula)), domain_(domain) {}

std::optional<Interval> Oracle::f(std::span<const Interval> x) {
  // An end such as 0.1 is not a double, and a root may be at the end as it was typed.
  const double slack = goal_ == Goal::root ? eps : 0;
  const Interval domain = Interval(domain_.lo, domain_.hi) + Interval(-slack, slack) * abs(x[0]);
  if (x.size() == 1 && !domain.holds(x[0])) return std::nullopt;
  const std::optional<Interval> y = reference_.value().at(x);
  was_out_of_reach_ = was_out_of_reach_ || reference_.value().was_out_of_reach();
  return y && goal_ == Goal::maximum ? -*y : y;
}

Interval Oracle::height(const Interval& x) {
  const std::optional<Interval> y = f({&x, 1});
  return !y ? Interval(infinity) : goal_ == Goal::root ? abs(*y) : *y;
}

Interval Oracle::zoom(Interval x, Interval step, const Interval& within) {
  Interval lowest = height(x);
  for (int k = 0; k < zoom_steps; ++k, step = step / 2.0) {
    for (const Interval& trial : {(x - step).middle(), (x + step).middle()}) {
      if (!within.holds(trial)) continue;
      if (const Interval y = height(trial); y < lowest) {
        lowest = y;
        x = trial;
      }
    }
  }
  return x;
}

/// A wave such as cos(exp(100 x)) has many roots between two doubles, and no zoom finds one.
bool Oracle::crosses_zero(const Interval& range) {
  constexpr int parts = 256;
  constexpr int halvings = 600;
  const auto sign_at = [&](const Interval& x) { return f({&x, 1}).value_or(0.0).sign(); };
  const auto place = [&](int k) { return (range.lower() + range.width() * k / parts).middle(); };
  for (int k = 0; k < parts; ++k) {
    Interval left = place(k);
    Interval right = place(k + 1);
    const int side = sign_at(left);
    if (side * sign_at(right) >= 0) continue;
    const Interval first = min(height(left), height(right));
    for (int step = 0; step < halvings; ++step) {
      const Interval middle = hull(left, right).middle();
      (sign_at(middle) == side ? left : right) = middle;
    }
    if (max(height(left), height(right)) < first * 1e-30) return true;
  }
  return false;
}

bool Oracle::holds_a_root(const Interval& range) {
  Interval best = range.middle();
  Interval highest;
  for (int part = 0; part <= grid_parts; ++part) {
    const Interval x = part_of(range, part);
    const Interval y = height(x);
    if (y < height(best)) best = x;
    if (y.is_bounded()) highest = max(highest, y);
  }
  // Over 60 halvings even a cube root falls a millionfold.
  const Interval x = zoom(best, range.width() / grid_parts, range);
  if (height(x) <= highest * 1e-5) return true;
  // A logarithm reaches 0 only in the last hair before its edge.
  const Interval hair = range.width() * 0x1p-58;
  return !height((x - hair).middle()).is_bounded() || !height((x + hair).middle()).is_bounded()
             ? height(x) < highest * 0.9
             : false;
}

bool Oracle::holds_a_minimum(const Interval& range) {
  Interval best = range.holds(hint_) ? Interval(hint_) : range.middle();
  for (int part = 0; part <= grid_parts; ++part) {
    if (const Interval x = part_of(range, part); height(x) < height(best)) best = x;
  }
  const Interval x = zoom(best, range.width() / grid_parts, range);
  const Interval low = height(x);
  const auto rise = [&](double share) {
    const Interval step = range.width() * share;
    return min(height((x - step).middle()), height((x + step).middle())) - low;
  };
  // On a slope one side is lower. At a pole the first tiny step rises as much as a long one.
  const Interval near = rise(0x1p-30);
  const Interval rounding = abs(low) * 0x1p-1000;
  const bool is_under_a_jump = near.sign() > 0 && near * 0.5 < rise(0x1p-200);
  return low.is_bounded() && !(near < -rounding) &&
         (!near.is_bounded() || is_under_a_jump || !(abs(rise(0x1p-2)) * 0.5 + rounding < near));
}

bool Oracle::holds_a_solution(Range range) {
  // Near 0, telling 1 + x^2 from 1 takes twice the exponent of x in bits.
  const bool is_tiny = width(range) < 1e-60 && contains(range, 0);
  const int bits = is_tiny ? WorkingPrecision::highest : 2 * WorkingPrecision::high;
  const WorkingPrecision precision(bits);
  reference_.emplace(formula_.tape, bits, oracle_exponent);
  const Interval slack =
      Interval(std::max(least_step_at(farthest_from_zero(range)), 1e-300)) / 16.0;
  return holds_a_solution_in(Interval(range.lo, range.hi) + hull(-slack, slack));
}

bool Oracle::holds_its_digits(const std::string& digits) {
  const WorkingPrecision precision(2 * WorkingPrecision::high);
  const Interval x = Interval::literal(digits);
  if (x.is_zero()) return holds_a_solution({0, 0});
  reference_.emplace(formula_.tape, 2 * WorkingPrecision::high, oracle_exponent);
  const Interval last_digit = abs(x) * std::pow(10.0, 1 - precise_digits);
  return holds_a_solution_in(x + hull(-last_digit, last_digit));
}

/// Beside a jump, f may fall to a limit that it never takes, and no zoom can tell. It can be told
/// where the jump is at a double.
std::string Oracle::fault_at_a_jump(double x, double bound) {
  const WorkingPrecision precision(WorkingPrecision::high);
  reference_.emplace(formula_.tape, WorkingPrecision::high, oracle_exponent);
  const double jump = simplest_in(FastInterval::widened(x - bound, x + bound).outward());
  const Interval there = height(jump);
  const Interval least_jump = (abs(there) + 1.0) * 1e-9;
  const auto beside = [&](double side) {
    return height((Interval(jump) + side * 0x1p-400).middle());
  };
  if (!there.is_bounded() || bound > 1e-9 * std::max(std::abs(x), 1.0)) return "";
  const Interval limit = min(beside(-1), beside(1));
  if (limit < there - least_jump && height(x) < there - least_jump) {
    const Interval further = height((Interval(x) + (x - jump)).middle());
    if (limit < height(x) && height(x) < further) return "f falls to a limit that it never takes";
  }
  const bool is_on_the_high_side = x != jump && there + least_jump < beside(x < jump ? -1 : 1);
  return is_on_the_high_side && height((Interval(x) + (x - jump)).middle()) < height(x)
             ? "x is on the high side of a jump, and f falls there"
             : "";
}

bool Oracle::holds_a_solution_in(const Interval& box) {
  const auto holds = [&](const Interval& part) {
    return goal_ == Goal::root ? holds_a_root(part) : holds_a_minimum(part);
  };
  if (holds(box)) return true;
  // A wide range may have a pole or a lower end beside its solution.
  for (int part = 0; part < grid_parts; ++part) {
    if (holds(hull(part_of(box, part), part_of(box, part + 1)))) return true;
  }
  return goal_ == Goal::root && crosses_zero(box);
}

std::string Oracle::fault_in_several(const Vector& x, std::optional<double> bound) {
  const WorkingPrecision precision(2 * WorkingPrecision::high);
  reference_.emplace(formula_.tape, 2 * WorkingPrecision::high, oracle_exponent);
  const std::size_t n = x.size();
  const auto at = [&](const Vector& offset) {
    std::vector<Interval> y;
    for (std::size_t i = 0; i < n; ++i) y.push_back((Interval(x[i]) + offset[i]).middle());
    return f(y).value_or(Interval(infinity));
  };
  const auto step = [&](std::size_t i, double h) {
    Vector offset(n);
    offset[i] = h;
    return offset;
  };
  const Interval here = at(Vector(n));
  if (!bound) {
    // Without a proof, x is promised no more than being the lowest point of a small neighbourhood.
    Dice dice(1);
    for (int probes = 0; probes < 200 && here.is_bounded(); ++probes) {
      Vector offset(n);
      for (std::size_t i = 0; i < n; ++i)
        offset[i] = dice.one_in(2) ? 0 : 1e-3 * dice.between(-1, 1) * std::max(1.0, std::abs(x[i]));
      if (at(offset) < here - 1e-9 * (1 + std::abs(here.nearest())))
        return "a point nearby is lower";
    }
    return "";
  }
  constexpr double h = 0x1p-300;
  Vector gradient(n);
  Vector hessian(n * n);
  for (std::size_t i = 0; i < n; ++i) {
    gradient[i] = ((at(step(i, h)) - at(step(i, -h))) / (2 * h)).nearest();
    for (std::size_t j = 0; j < n; ++j)
      hessian[i * n + j] =
          ((at(moved(step(i, h), 1, step(j, h))) - at(step(i, h)) - at(step(j, h)) + here) / h / h)
              .nearest();
  }
  const std::optional<Vector> newton = solve_if_definite(Matrix::square(hessian), gradient, 0);
  if (!newton) return "the Hessian is not positive definite";
  return largest_component(*newton) <= 1.01 * *bound + 1e-80
             ? ""
             : "the minimum is beyond the error bound";
}

std::string Oracle::fault_in(const Json& result) {
  if (result["fx"].is_null()) return "f has no value";
  const std::optional<double> bound = result["error_bound"].is_null()
                                          ? std::nullopt
                                          : std::optional(result["error_bound"].get<double>());
  if ((result["proof"] == "none") == bound.has_value())
    return "the proof and the error bound disagree";
  if (result["x"].is_array()) return fault_in_several(result["x"].get<Vector>(), bound);
  const double x = hint_ = result["x"];
  std::optional<Range> interval;
  if (!result["interval"].is_null()) interval = Range{result["interval"][0], result["interval"][1]};
  if (bound && !holds_a_solution(FastInterval::widened(x - *bound, x + *bound, 0.5).outward()))
    return "no solution is within the error bound";
  if (const Json digits = result.value("x_digits", Json());
      bound && digits.is_string() && !holds_its_digits(digits))
    return "the digits are not those of a solution";
  if (std::string fault = bound && goal_ != Goal::root ? fault_at_a_jump(x, *bound) : "";
      !fault.empty())
    return fault;
  // A black box is the formula in doubles, whose solution may be some way from the exact one's.
  const double rounding = bound ? 0 : 1e-9 * std::max(std::abs(x), 1.0);
  if (interval && !holds_a_solution({interval->lo - rounding, interval->hi + rounding}))
    return "the interval holds no solution";
  if (!bound && !interval && !holds_a_solution({x - 1e3 * rounding, x + 1e3 * rounding}))
    return "x is no solution";
  return "";
}

std::optional<double> Oracle::scan(Range range) {
  constexpr int parts = 200;
  Evaluator doubles(formula_.tape);
  const auto place = [&](int i) {
    return part_way(range.lo, range.hi, static_cast<double>(i) / parts);
  };
  const auto value = [&](int i) { return orientation(goal_) * doubles.value(place(i)); };
  for (int i = 1; i < parts; ++i) {
    const double margin = 1e-9 * std::abs(value(i));
    const bool is_likely =
        goal_ == Goal::root ? opposite_signs(value(i), value(i + 1))
                            : value(i) + margin < value(i - 1) && value(i) + margin < value(i + 1);
    if (is_likely && holds_a_solution({place(i - 1), place(i + 1)})) return place(i);
  }
  return std::nullopt;
}

}  // namespace nadir::testing
