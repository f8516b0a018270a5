#include "probe/walls.hpp"

namespace nadir {
namespace {

/// A wall is placed to within this factor of where f first stands clear of its noise.
constexpr double wall_accuracy = 16;

class WallFinder {
 public:
  WallFinder(Run& run, double x, int side)
      : run_(run),
        x_(x),
        side_(side),
        level_(run.f.value(x)),
        noise_(run.noise_in(level_)),
        end_(confine(side * infinity, run.options.domain)) {}

  Wall find(double vouched) {
    if (x_ == end_) return at_end();
    for (const Sample& sample : run_.f.history()) {
      if (distance(sample.x) > 0 && !(sample.f <= level_ + noise_) &&
          distance(sample.x) < distance(wall_))
        wall_ = sample.x;
    }
    double level = std::max(vouched, 2 * least_step_at(x_));
    for (const Sample& sample : run_.f.history()) {
      if (distance(sample.x) <= 0 || distance(sample.x) >= distance(wall_)) continue;
      if (sample.f < level_ - noise_) return {Wall::Kind::lower, sample.x};
      level = std::max(level, distance(sample.x));
    }
    if (std::isinf(wall_) && distance(end_) <= vouched && !run_.meter.can_afford_a_value())
      return {Wall::Kind::higher, end_};
    // A tolerance that values can resolve must be met, not merely approached.
    const double beside = confine(x_ + side_ * vouched, run_.options.domain);
    if (level == vouched && distance(wall_) > distance(beside) * (1 + 1e-3) && beside != end_) {
      if (run_.f.height(beside) < level_ - noise_) return {Wall::Kind::lower, beside};
      if (run_.f.height(beside) > level_ + noise_) return {Wall::Kind::higher, beside};
    }
    return probe_beyond(level);
  }

 private:
  [[nodiscard]] double distance(double x) const { return side_ * (x - x_); }
  [[nodiscard]] Wall at_end() const {
    return {std::abs(end_) == largest ? Wall::Kind::endless : Wall::Kind::end, end_};
  }

  /// Closes the gap between the stretch known to be level and the nearest wall.
  Wall probe_beyond(double level) {
    for (double boost = wall_accuracy; distance(wall_) > wall_accuracy * level;
         boost = std::min(4 * boost, 1 / eps)) {
      const double reach =
          std::isinf(wall_) ? level * boost : std::sqrt(level) * std::sqrt(distance(wall_));
      const double x = confine(x_ + side_ * reach, run_.options.domain);
      const double height = run_.f.height(x);
      if (height < level_ - noise_) return {Wall::Kind::lower, x};
      if (height > level_ + noise_) {
        wall_ = x;
      } else if (x == end_) {
        return at_end();
      } else {
        level = reach;
      }
    }
    return std::isinf(wall_) ? at_end() : Wall{Wall::Kind::higher, wall_};
  }

  Run& run_;
  double x_;
  int side_;
  double level_, noise_, end_;
  double wall_ = side_ * infinity;
};

}  // namespace

Wall find_wall(Run& run, double x, int side, double vouched) {
  Wall wall = WallFinder(run, x, side).find(vouched);
  wall.is_undefined = wall.kind == Wall::Kind::higher && run.f.recall(wall.x) != nullptr &&
                      run.f.height(wall.x) == infinity;
  return wall;
}

}  // namespace nadir
