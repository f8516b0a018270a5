#include "solve/minima/walk.hpp"

#include <numbers>
#include <utility>

#include "verify/scalar.hpp"

namespace nadir {
namespace {

double visit_height(Run& run, double x) {
  run.visit(steps::bracket, x);
  return run.f.height(x);
}

/// Goes on from `here`, which is lower than `behind`.
std::variant<Range, Ending> keep_walking(Run& run, PoleGuard& guard, double behind, double here) {
  const Range domain = run.options.domain;
  double stride = here - behind;
  bool met_zero = false;
  stride *= walk_growth(0);
  for (int taken = 0;;) {
    const double height = run.f.height(here);
    if (height == -infinity)
      return is_far_out(run, here) ? verify_tail(run, here) : verify(run, {here});
    if (guard.has_come_close()) {
      const Ending ending = verify(run, {here});
      if (ending.verdict.ok() || ending.verdict.status() == Status::unbounded) return ending;
    }
    // Many formulas mean something on one side of 0 only, so a step across it first stops short.
    const bool stops_short = opposite_signs(here, here + stride) && !std::exchange(met_zero, true);
    const double wanted = confine(stops_short ? here / 1024 : here + stride, domain);
    const double ahead = guard.allowed_end(here, wanted);
    if (ahead == wanted) stride *= walk_growth(++taken);
    if (ahead == here) {
      if (std::abs(here) < largest) return spanning(behind, here);
      return verify_tail(run, here);
    }
    const double next = visit_height(run, ahead);
    if (next > height + least_noise(height)) {
      // A function that was still falling when it overflowed has shown no minimum.
      if (next == infinity && is_far_out(run, ahead)) {
        return verify_tail(run, here);
      }
      return spanning(behind, ahead);
    }
    if (next < height - least_noise(height)) {
      behind = here;
    }
    here = ahead;
  }
}

}  // namespace

bool is_far_out(const Run& run, double x) { return std::abs(x) > 1e30 * run.scale_at(run.start()); }

double walk_growth(int steps_taken) {
  return std::numbers::phi * std::exp2(square(std::max(0, steps_taken - 20)) / 16);
}

std::variant<Range, Ending> walk_downhill(Run& run, double start) {
  const Range domain = run.options.domain;
  const double level = visit_height(run, start);
  if (level == -infinity) return verify(run, {start});
  const double noise = std::isfinite(level) ? least_noise(level) : 0;
  // Both ways, until one side is lower or each is higher or has ended.
  Range reached{start, start};
  std::array<bool, 2> open = {true, true};
  PoleGuard guard = guard_for(run);
  double stride = run.first_step(start);
  for (int taken = 0; open[0] || open[1]; stride *= walk_growth(2 * taken++)) {
    for (const int side : {1, -1}) {
      bool& is_open = open[side < 0 ? 0 : 1];
      double& edge = side < 0 ? reached.lo : reached.hi;
      const double wanted = confine(start + side * stride, domain);
      is_open = is_open && wanted != edge;
      if (!is_open) continue;
      const double x = guard.allowed_end(edge, wanted);
      const double height = visit_height(run, x);
      // From a start where f is undefined, the other side may be lower still.
      const double mirror = confine(start - stride, domain);
      if (level == infinity && height < level && side > 0 && visit_height(run, mirror) < height)
        return keep_walking(run, guard, reached.lo, mirror);
      if (height < level - noise) return keep_walking(run, guard, edge, x);
      is_open = !(height > level + noise);
      edge = x;
    }
  }
  if (level < infinity && farthest_from_zero(reached) < largest) return reached;
  return verify(run, {start});
}

FineWalk::FineWalk(Run& run, int side, bool passes_poles)
    : run_(run),
      guard_(passes_poles ? PoleGuard(run.meter, false) : guard_for(run)),
      behind_(run.start()),
      here_(behind_),
      stride_(side * std::max(run.first_step(here_), run.first_step(0) / 4) / 8) {}

std::optional<Range> FineWalk::next_dip() {
  constexpr double growth = 1.1;
  while (steps_left_-- > 0) {
    const double ahead = confine(here_ + stride_, run_.options.domain);
    if (ahead == here_ || guard_.allowed_end(here_, ahead) != ahead) {
      steps_left_ = 0;
      break;
    }
    stride_ *= growth;
    run_.visit(steps::search, ahead);
    const double middle = run_.f.height(here_);
    const bool is_a_dip = std::isfinite(middle) && middle < run_.f.height(behind_) &&
                          middle + least_noise(middle) < run_.f.height(ahead);
    const Range around = spanning(behind_, ahead);
    behind_ = std::exchange(here_, ahead);
    if (is_a_dip) return around;
  }
  return std::nullopt;
}

template <class N>
Ending on_interval(RunOf<N>& run, const IntervalMethod<N>& method) {
  const RangeOf<N> domain = run.options.domain;
  if (domain.lo == domain.hi) return verify(run, {domain.lo, domain});
  if (is_bounded(domain)) return method(run, domain);
  const std::variant<Range, Ending> walk = walk_downhill(run.in_doubles(), as_double(run.start()));
  if (const auto* ending = std::get_if<Ending>(&walk)) return *ending;
  return method(run, {std::get<Range>(walk).lo, std::get<Range>(walk).hi});
}

template <class N>
N lowest_in(RunOf<N>& run, const RangeOf<N>& range) {
  const N middle = halfway(range.lo, range.hi);
  const SampleOf<N>* lowest = nullptr;
  for (const SampleOf<N>& sample : run.f.history()) {
    if (!contains(range, sample.x) || is_nan(sample.f)) continue;
    if (lowest == nullptr || sample.f < lowest->f ||
        (sample.f == lowest->f && abs(sample.x - middle) < abs(lowest->x - middle))) {
      lowest = &sample;
    }
  }
  return lowest != nullptr ? lowest->x : middle;
}

template Ending on_interval(Run&, const IntervalMethod<double>&);
template Ending on_interval(PreciseRun&, const IntervalMethod<Big>&);
template double lowest_in(Run&, const Range&);
template Big lowest_in(PreciseRun&, const BigRange&);

}  // namespace nadir
