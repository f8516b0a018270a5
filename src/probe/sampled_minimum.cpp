// A candidate is a minimum if f is distinctly higher on each side, and rises from it as a convex
// function does. Where it rises more steeply at first, that is noise, a cusp or a pole, and more
// probes tell which.
#include "probe/nearness.hpp"
#include "probe/sampling.hpp"
#include "probe/walls.hpp"

namespace nadir {
namespace {

/// Convexity is tested out to this many times the distance of the farther wall. Over that lever a
/// cusp, a pole or noise rises less than half as much as a line does.
constexpr double lever = 32;
/// Within this share of the scale of x, f is taken to have a single valley.
constexpr double noise_radius = 1e-5;
/// A few samples see only part of the noise, so differences up to this many falls count as none.
constexpr double noise_margin = 4;
constexpr int most_noise_estimates = 4;
/// A lower point this near, beside the size of x, is as good as the method's own.
constexpr double close_enough = 1e-6;
constexpr int most_moves = 16;
/// A wall is the nearest point on one side where f is distinctly higher. One that is in doubt is
/// probed at distances ("rungs") that grow by this factor.
constexpr double rung = 8;
/// At a cusp of a power above 1/20, each rung rises this much more than the one inside it; at a
/// pole, even a logarithm's, no more.
constexpr double cusp_growth = 1.1;
/// So many scales from the start, a term of size 1 is lost in the rounding of x^4. A walk down a
/// slope ends where such cancellation makes steps in f, which are no minima.
constexpr double far_out = 1e4;

class MinimumSampler {
 public:
  MinimumSampler(Run& run, const Candidate& candidate)
      : run_(run),
        candidate_(candidate),
        x_(candidate.x),
        bracket_(candidate.bracket.value_or(Range{x_, x_})) {}

  ScalarReport verify() {
    for (int moves = 0, estimates = 0; estimates <= most_noise_estimates;) {
      if (!std::isfinite(height())) return without_a_value();
      walls_[0] = wall_on(-1);
      walls_[1] = walls_[0].kind == Wall::Kind::lower ? walls_[0] : wall_on(1);
      if (walls_[1].kind == Wall::Kind::lower) {
        if (!is_close(walls_[1].x) || ++moves > most_moves) return lower_at(walls_[1].x);
        x_ = walls_[1].x;
      } else if (const std::optional<ScalarReport> report = between_walls()) {
        return *report;
      } else {
        ++estimates;
      }
    }
    return all_noise();
  }

  [[nodiscard]] ScalarReport all_noise() const { return report_at(Refusal::all_noise, x_); }

 private:
  enum class Sides { both, either };

  [[nodiscard]] double height() const { return run_.f.height(x_); }
  [[nodiscard]] double noise() const { return run_.noise_in(height()); }
  [[nodiscard]] Range range() const { return {walls_[0].x, walls_[1].x}; }
  [[nodiscard]] double reach() const { return std::max(x_ - range().lo, range().hi - x_); }
  [[nodiscard]] const Wall& wall(int side) const { return walls_[side < 0 ? 0 : 1]; }
  [[nodiscard]] bool is_edge(int side) const { return wall(side).is_undefined; }

  Wall wall_on(int side) {
    return find_wall(run_, x_, side,
                     std::max(side * (end_of(bracket_, side) - x_), run_.options.tolerance.at(x_)));
  }

  [[nodiscard]] bool is_close(double x) const {
    const double reach = std::max({close_enough * std::abs(x_), candidate_.reach,
                                   (1 + 1e-3) * run_.options.tolerance.at(x_)});
    return contains(bracket_, x) || std::abs(x - x_) <= reach || run_.seen_noise > 0;
  }

  [[nodiscard]] bool is_far_out(double x, double scale) const {
    return std::isinf(end_of(run_.options.domain, sign_of(x))) && std::abs(x) > far_out * scale;
  }

  [[nodiscard]] ScalarReport hidden_at(double x) const {
    return {{Refusal::out_of_range, {x}}, x_};
  }

  [[nodiscard]] ScalarReport in_a_pit() const { return report_at(Refusal::blurred_pole, x_); }

  ScalarReport without_a_value() {
    if (height() > 0) return report_at(Refusal::undefined, x_);
    return leaves_the_range_of_doubles(run_.meter, {&x_, 1})
               ? hidden_at(x_)
               : report_at(Refusal::unbounded_nearby, x_);
  }

  ScalarReport lower_at(double x) {
    if (candidate_.is_stationary && candidate_.is_final) {
      const bool falls_both_ways =
          run_.f.height(confine(2 * x_ - x, run_.options.domain)) < height();
      return report_other_turn(x_, falls_both_ways ? PointKind::maximum : PointKind::inflection);
    }
    return {{Refusal::lower_nearby, {x_, x}}, x, candidate_.bracket};
  }

  /// Nothing if the noise has proved larger than it was thought, so that the walls must be sought
  /// anew.
  std::optional<ScalarReport> between_walls() {
    using Kind = Wall::Kind;
    if (wall(-1).kind != Kind::higher && wall(1).kind != Kind::higher) {
      const Range domain = run_.options.domain;
      if (!run_.options.tolerance.is_met_by(domain) && holds_a_double(domain))
        return report_at(Refusal::level, x_);
      return at_end(x_ == domain.hi ? x_ : domain.lo);
    }
    for (const int side : {-1, 1}) {
      if (wall(side).kind == Kind::endless || is_far_out(wall(side).x, run_.scale_at(x_)))
        return run_.seen_noise > 0 ? all_noise() : report_far_out(Refusal::level_far_out, x_, side);
    }
    bool is_ragged = run_.seen_noise > 0;
    if (run_.meter.can_afford_a_value()) {
      probe_if_too_sharp();
      if (finds_more_noise(Sides::both)) return std::nullopt;
      const auto is_plain = [this](int side) {
        return is_convex(side) && !is_edge(side) && fall_on(side) <= noise();
      };
      if (!is_plain(-1) || !is_plain(1)) {
        const bool is_cusp = probe_rungs() && !is_edge(-1) && !is_edge(1);
        if (finds_more_noise(Sides::both)) return std::nullopt;
        if (!is_cusp && dives()) return report_at(Refusal::unbounded_nearby, x_);
        if (finds_more_noise(Sides::either)) return std::nullopt;
        is_ragged = is_ragged || !is_cusp;
      }
    }
    if (is_ragged && is_far_out(x_, run_.scale_at(run_.start()))) return all_noise();
    if (run_.seen_noise > 0 && width(range()) > run_.scale_at(x_)) return all_noise();
    if (is_ragged && is_sheer(-1) && is_sheer(1)) return in_a_pit();
    for (const int side : {-1, 1}) {
      if (is_edge(side)) return at_edge(side);
    }
    for (const int side : {-1, 1}) {
      if (wall(side).kind == Kind::end) return at_end(wall(side).x);
    }
    for (const Wall& one : walls_) {
      if (is_ragged && is_lost_to_range(run_, one.x)) return hidden_at(one.x);
    }
    for (const int side : {-1, 1}) {
      // Where x itself underflows, f is as good as undefined, and may fall on beyond that hole.
      if (!is_beside_zero(run_, wall(side).x) || height() == 0) continue;
      const double beyond = confine(side * sqrt_eps * run_.scale_at(x_), run_.options.domain);
      if (run_.f.height(beyond) < height() - noise()) return lower_at(beyond);
    }
    if (slope_favours_the_candidate()) x_ = candidate_.x;
    return inside();
  }

  /// Between the walls, rounding decides which value is lowest, while an exact slope keeps its
  /// digits.
  bool slope_favours_the_candidate() {
    return x_ != candidate_.x && run_.meter.has_exact_derivatives() &&
           contains(range(), candidate_.x) &&
           run_.f.height(candidate_.x) - height() <= noise_margin * noise() &&
           std::abs(run_.f.slope(candidate_.x)) < std::abs(run_.f.slope(x_));
  }

  /// Finite values on one side, as distances and rises from x, nearest first.
  [[nodiscard]] std::vector<Point> profile(int side) const {
    std::vector<Point> points;
    const double level = height();
    for (const Sample& sample : run_.f.history()) {
      if (side * (sample.x - x_) > 0 && std::isfinite(sample.f))
        points.push_back({std::abs(sample.x - x_), sample.f - level});
    }
    std::sort(points.begin(), points.end(), [](Point a, Point b) { return a.x < b.x; });
    return points;
  }

  /// If f curves far more between the walls than out to the next values, that is a kink or noise.
  /// One more value a little beyond each wall lets `is_convex` tell which.
  void probe_if_too_sharp() {
    constexpr double much_sharper = 4;
    std::array<Point, 2> near{};
    std::array<Point, 2> far{};
    for (const std::size_t i : {0U, 1U}) {
      if (walls_[i].kind != Wall::Kind::higher || walls_[i].is_undefined ||
          run_.f.recall(walls_[i].x) == nullptr)
        return;
      near[i] = {std::abs(walls_[i].x - x_), run_.f.height(walls_[i].x) - height()};
      const std::vector<Point> beyond = profile(i == 0 ? -1 : 1);
      const auto next =
          std::ranges::find_if(beyond, [&](Point one) { return one.x > much_sharper * near[i].x; });
      if (next == beyond.end()) return;
      far[i] = *next;
    }
    const auto bend = [](const std::array<Point, 2>& ends) {
      return (ends[0].y / ends[0].x + ends[1].y / ends[1].x) / (ends[0].x + ends[1].x);
    };
    for (const std::size_t i : {0U, 1U}) {
      if (bend(near) > much_sharper * bend(far) && far[i].x > lever * near[i].x &&
          run_.meter.can_afford_a_value())
        run_.f.value(x_ + rung * (walls_[i].x - x_));
    }
  }

  [[nodiscard]] bool is_convex(int side) const {
    if (wall(side).kind != Wall::Kind::higher || is_edge(side)) return true;
    const Point near{std::abs(wall(side).x - x_), run_.f.height(wall(side).x) - height()};
    // A faint wall with nothing known for a long way beyond it could be the only bump on a slope.
    const auto is_next = [&](Point far) { return far.x > near.x && far.x * close_enough < near.x; };
    const double beyond = x_ + side * lever * lever * near.x;
    if (near.y < noise_radius * std::abs(height()) &&
        std::ranges::none_of(profile(side), is_next) && contains(run_.options.domain, beyond))
      run_.f.value(beyond);
    for (const Point far : profile(side)) {
      if (far.x <= near.x) continue;
      if (far.y * (near.x / far.x) < near.y / 2) return false;
      if (far.x >= lever * reach()) break;
    }
    return true;
  }

  /// True if f has all but stopped rising just beyond a near wall, as beside a pole.
  [[nodiscard]] bool is_sheer(int side) const {
    const double near = side * noise_radius * run_.scale_at(x_);
    if (wall(side).kind != Wall::Kind::higher || std::abs(wall(side).x - x_) > std::abs(near) ||
        !contains(run_.options.domain, x_ + lever * near))
      return false;
    const double rise = run_.f.height(x_ + near) - height();
    return std::isfinite(rise) && run_.f.height(x_ + lever * near) - height() < cusp_growth * rise;
  }

  /// Probes inside and beyond each wall. True if the rises are those of a cusp or of something
  /// tamer.
  bool probe_rungs() {
    bool is_cusp = true;
    for (const int side : {-1, 1}) {
      if (wall(side).kind != Wall::Kind::higher || is_edge(side)) continue;
      const double distance = std::max(std::abs(wall(side).x - x_), least_step_at(x_));
      double inner_height = not_a_number;
      double inner_rise = 0;
      for (const double share :
           {1 / rung / rung, 1 / rung, 1.0, rung, rung * rung, rung * rung * rung}) {
        const double x = share == 1 ? wall(side).x : x_ + side * share * distance;
        if (!contains(run_.options.domain, x) || x == x_) continue;
        const double rise = run_.f.height(x) - inner_height;
        if (share > 1) is_cusp = is_cusp && rise > 0 && rise >= cusp_growth * inner_rise;
        if (share > 1) inner_rise = rise;
        inner_height = run_.f.height(x);
      }
    }
    return is_cusp;
  }

  /// The most that f falls on the way out from x, close to it.
  [[nodiscard]] double fall_on(int side) const {
    const double radius = std::max(rung * std::abs(wall(side).x - x_),
                                   noise_radius * std::min(std::abs(x_), run_.scale_at(x_)));
    double highest = 0;
    double fall = 0;
    for (const Point point : profile(side)) {
      if (point.x > radius) break;
      fall = std::max(fall, highest - point.y);
      highest = std::max(highest, point.y);
    }
    return fall;
  }

  /// From a minimum f only rises, so any fall close to it is noise. On one side alone it may
  /// instead be the far side of a pole.
  bool finds_more_noise(Sides needed) {
    const auto [lesser, greater] = std::minmax({fall_on(-1), fall_on(1)});
    if (greater <= noise() || (needed == Sides::both && lesser < greater / lever)) return false;
    run_.seen_noise = noise_margin * greater;
    return true;
  }

  /// Sections the walls down to neighbouring doubles, and sees whether f has a bottom there.
  bool dives() {
    for (Range open = range(); height() > -infinity;) {
      const Range left{open.lo, x_};
      const Range right{x_, open.hi};
      const bool is_longer =
          ordinal(x_) / 2 - ordinal(open.lo) / 2 > ordinal(open.hi) / 2 - ordinal(x_) / 2;
      const Range gap = (is_longer ? holds_a_double(left) : !holds_a_double(right)) ? left : right;
      // A pole at 0 is hit exactly, so a value there is a limit, as that of atan(log x).
      if (!holds_a_double(gap)) return x_ != 0 && (dives_on(-1) || dives_on(1));
      const double probe = x_ != 0 && strictly_inside(open, 0) ? 0 : split_point(gap);
      run_.visit(steps::check, probe);
      const bool is_lower = run_.f.height(probe) < height();
      ((probe < x_) == is_lower ? open.hi : open.lo) = is_lower ? x_ : probe;
      if (is_lower) x_ = probe;
    }
    return true;
  }

  [[nodiscard]] bool dives_on(int side) const {
    constexpr double long_rung = 256;
    std::array<double, 3> heights{};
    // Underflow may have stopped the descent short of a pole at 0.
    double distance =
        std::max(is_beside_zero(run_, x_) ? std::abs(x_) : spacing_at(x_), smallest_normal);
    for (double& one : heights) {
      distance *= long_rung;
      if (!contains(run_.options.domain, x_ + side * distance)) return false;
      one = run_.f.value(x_ + side * distance);
    }
    const double inner = heights[1] - heights[0];
    const double outer = heights[2] - heights[1];
    return inner > lever * run_.noise_in(heights[0]) && outer < cusp_growth * cusp_growth * inner &&
           heights[0] - height() > inner / 2;
  }

  [[nodiscard]] ScalarReport at_end(double end) const {
    return {{Answer::end_of_interval}, end, spanning(wall(-1).x, wall(1).x)};
  }

  ScalarReport at_edge(int side) {
    const double edge = wall(side).x;
    if (is_lost_to_range(run_, edge)) return hidden_at(edge);
    if (wall(-side).kind == Wall::Kind::end && profile(-side).size() > 1)
      return report_at(Refusal::level, x_);
    if (is_edge(-side) && width(range()) > close_enough * run_.scale_at(x_))
      return report_at(Refusal::level, x_);
    // The edge may be only a hole, as in sin(x)/x, with lower ground beyond. A program may fail by
    // chance, and so at the first probe too.
    for (const double share : {1e-3, 5e-4, 2.5e-4}) {
      const double beyond = confine(edge + side * share * run_.scale_at(edge), run_.options.domain);
      if (run_.f.height(beyond) < height() - noise())
        return {{Refusal::lower_beyond_a_hole, {x_}}, beyond};
      if (run_.f.height(beyond) < infinity || !run_.meter.can_afford_a_value()) break;
    }
    return {{Answer::edge_of_values}, x_, range()};
  }

  [[nodiscard]] ScalarReport inside() const {
    const double reach = this->reach();
    const bool is_sharp = reach <= (1 + 1e-3) * run_.options.tolerance.at(x_) ||
                          reach <= nearness::all_digits * std::abs(x_) ||
                          reach < eps * eps * run_.scale_at(x_) || !run_.meter.can_afford_a_value();
    const Grounds grounds =
        is_sharp ? Grounds{Answer::between_walls, {reach}} : blurred(Goal::minimum, x_, reach);
    // The method's own interval stands if it reaches to both walls.
    const bool stands = contains(bracket_, range().lo) && contains(bracket_, range().hi);
    return {grounds, x_, stands ? bracket_ : range(), PointKind::minimum};
  }

  Run& run_;
  const Candidate& candidate_;
  double x_;
  Range bracket_;
  std::array<Wall, 2> walls_{};
};

}  // namespace

ScalarReport sampled_minimum(Run& run, const Candidate& candidate) {
  return MinimumSampler(run, candidate).verify();
}

}  // namespace nadir
