#include "solve/roots/bracket_search.hpp"

#include <utility>
#include <vector>

#include "solve/minima/parabola.hpp"
#include "solve/roots/adaptive.hpp"
#include "verify/scalar.hpp"

namespace nadir {
namespace {

class BracketSearch {
 public:
  BracketSearch(Run& run, Narrowing narrowing)
      : run_(run),
        narrowing_(narrowing),
        domain_(run.options.domain),
        start_(run.start()),
        radius_(run.first_step(start_)) {}

  Ending search() {
    const bool whole_interval = is_bounded(domain_) && run_.options.from.empty();
    if (whole_interval) {
      visit(domain_.lo);
      if (!found_) visit(domain_.hi);
    } else {
      visit(start_);
    }
    for (bool moved = true; moved && !found_;) {
      moved = solve_a_crossing() || look_beside_zero() || explore_a_dip();
      if (moved) continue;
      moved = approach_edges();
      moved = expand() || moved;
      moved = moved || fill_a_gap();
    }
    if (found_) return *found_;
    const Ending ending = failure();
    if (run_.meter.is_transparent() && ending.verdict.status() == Status::no_bracket)
      try_touch(ending.x);
    return found_.value_or(ending);
  }

  void learn_from(const Bracket& closed, const Ending& ending) {
    note(ending);
    for (const Point point : {closed.lo(), closed.hi(), closed.last()}) insert(point);
  }

 private:
  struct Dip {
    Range range;
    double least;
  };

  void insert(Point point) {
    const auto place = std::lower_bound(points_.begin(), points_.end(), point,
                                        [](Point a, Point b) { return a.x < b.x; });
    if (place == points_.end() || place->x != point.x) points_.insert(place, point);
  }

  Point visit(double x) {
    Point point{x, run_.visit(steps::search, x)};
    if (!found_ && std::abs(point.y) <= run_.options.ftol) {
      if (!lies_among_false_zeros(x)) note(verify(run_, {x}));
      if (!found_) false_zeros_.push_back(x);
      if (!found_) point.y = not_a_number;  // a tail that has underflowed tells nothing
    }
    insert(point);
    return point;
  }

  [[nodiscard]] bool is_false_zero(double x) const {
    return std::find(false_zeros_.begin(), false_zeros_.end(), x) != false_zeros_.end();
  }

  [[nodiscard]] bool lies_among_false_zeros(double x) const {
    const auto above =
        std::find_if(points_.begin(), points_.end(), [x](Point p) { return p.x > x; });
    return !points_.empty() && (above == points_.end() || is_false_zero(above->x)) &&
           (above == points_.begin() || is_false_zero((above - 1)->x));
  }

  /// A pole or a jump explains a failure better than a tail or a gap does.
  static bool is_vague(const Ending& ending) {
    return ending.verdict.status() != Status::pole && ending.verdict.status() != Status::jump;
  }

  void note(const Ending& ending) {
    if (ending.verdict.ok()) {
      found_ = ending;
    } else if (!refusal_ || is_vague(*refusal_)) {
      refusal_ = ending;
    }
  }

  /// Where |f| is least, it may reach 0 without changing sign. If it does not, that is no refusal.
  void try_touch(double x) {
    if (const Ending ending = verify(run_, {x}); ending.verdict.ok()) found_ = ending;
  }

  /// Narrows the change of sign that is nearest to the start.
  bool solve_a_crossing() {
    std::optional<std::size_t> nearest;
    const auto distance = [this](std::size_t i) {
      return std::abs(halfway(points_[i].x, points_[i + 1].x) - start_);
    };
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      if (opposite_signs(points_[i].y, points_[i + 1].y) &&
          holds_a_double({points_[i].x, points_[i + 1].x}) &&
          (!nearest || distance(i) < distance(*nearest))) {
        nearest = i;
      }
    }
    if (!nearest || ++crossings_ > most_crossings) return false;
    Bracket bracket(Equation(run_), points_[*nearest], points_[*nearest + 1]);
    narrowing_(bracket);
    learn_from(bracket, bracket.propose());
    return true;
  }

  /// Many formulas mean something on one side of 0 only, and a step across it may hide their root.
  bool look_beside_zero() {
    if (start_ == 0 || run_.options.from.empty() ||
        !opposite_signs(points_.front().x, points_.back().x) ||
        std::exchange(looked_beside_zero_, true))
      return false;
    visit(start_ / 1024);
    return true;
  }

  /// A dip in |f| may hold two roots, or one that only touches the axis.
  bool explore_a_dip() {
    for (std::size_t i = 1; i + 1 < points_.size() && dips_.size() < most_dips; ++i) {
      const double side = sign_of(points_[i].y);
      const double depth = side * points_[i].y;
      const bool explored = std::any_of(dips_.begin(), dips_.end(), [&](const Dip& dip) {
        // A later point that is far lower shows that the descent took a wrong turn.
        return strictly_inside(dip.range, points_[i].x) && depth > dip.least / 2;
      });
      if (!explored && side * points_[i - 1].y > depth && side * points_[i + 1].y >= depth) {
        const Range range{points_[i - 1].x, points_[i + 1].x};
        dips_.push_back({range, descend({points_[i - 1], points_[i], points_[i + 1]}, side)});
        return true;
      }
    }
    return false;
  }

  /// Returns the least |f| that it reached.
  double descend(std::array<Point, 3> dip, double side) {
    auto& [left, low, right] = dip;
    for (int step = 0, shallow = 0; step < 200 && shallow < 4; ++step) {
      const Parabola fit({left.x, side * left.y}, {low.x, side * low.y}, {right.x, side * right.y});
      double x = fit.vertex();
      const bool hopeless = std::max(side * left.y, side * right.y) < 1.5 * side * low.y;
      shallow = hopeless ? shallow + 2 : 0;
      if (step % 3 == 2 || !strictly_inside({left.x, right.x}, x) || x == low.x) {
        x = part_way(low.x, low.x - left.x > right.x - low.x ? left.x : right.x, golden_fraction);
      }
      if (step > 8 && strictly_inside({left.x, right.x}, 0) && low.x != 0) x = 0;
      if (x == low.x || !strictly_inside({left.x, right.x}, x)) break;
      const Point point = visit(x);
      if (found_ || !(side * point.y > 0)) return 0;
      if (side * point.y < side * low.y) {
        (x < low.x ? right : left) = low;
        low = point;
      } else {
        (x < low.x ? left : right) = point;
      }
    }
    try_touch(low.x);
    return side * low.y;
  }

  /// Takes one step towards each edge of an undefined region: a root may lie close to it.
  bool approach_edges() {
    std::vector<double> probes;
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const Point a = points_[i];
      const Point b = points_[i + 1];
      if (std::isnan(a.y) == std::isnan(b.y)) continue;
      const Point defined = std::isnan(a.y) ? b : a;
      const Range gap{a.x, b.x};
      if (is_false_zero(std::isnan(a.y) ? a.x : b.x)) {
        if (std::abs(defined.y) > 1e-200 && width(gap) > 1e-2 * run_.scale_at(defined.x)) {
          probes.push_back(toward_edge(gap));
        }
      } else if (holds_a_double(gap)) {
        probes.push_back(toward_edge(gap));
      } else if (std::find(edges_.begin(), edges_.end(), defined.x) == edges_.end()) {
        edges_.push_back(defined.x);
        try_touch(defined.x);
      }
    }
    for (const double x : probes) {
      if (!found_ && ++edge_probes_ <= most_edge_probes) visit(x);
    }
    return !probes.empty() && edge_probes_ <= most_edge_probes;
  }

  /// Plain halving first, since a root is seldom within a hair of the edge.
  [[nodiscard]] double toward_edge(Range gap) const {
    const bool early = edge_probes_ < 16 && !strictly_inside(gap, 0);
    return early ? halfway(gap.lo, gap.hi) : split_point(gap);
  }

  /// How far from the start a secant through the outermost points on one side meets zero.
  [[nodiscard]] double predicted_radius(int side) const {
    if (points_.size() < 2) return infinity;
    const Point outer = side < 0 ? points_.front() : points_.back();
    const Point inner = side < 0 ? points_[1] : points_[points_.size() - 2];
    if (!(std::abs(outer.y) < std::abs(inner.y))) return infinity;
    return std::abs(secant_point(outer, inner) - start_);
  }

  /// One step outward, on the side that is behind; the side where |f| falls goes first.
  bool expand() {
    if (found_) return false;
    if (sides_left_.empty()) {
      const double left = predicted_radius(-1);
      const double right = predicted_radius(1);
      if (rounds_ > 0) {
        // Steady at first, so as not to step over a near root; then fast, to cover all doubles.
        const double boost = std::exp2(square(std::max(0, rounds_ - 12)) / 8);
        const double predicted = std::min(left, right);
        radius_ = boost * (std::isfinite(predicted)
                               ? std::clamp(1.2 * predicted, 1.5 * radius_, 4 * radius_)
                               : 2 * radius_);
      }
      ++rounds_;
      sides_left_ = left < right ? std::vector{1, -1} : std::vector{-1, 1};
    }
    const int side = sides_left_.back();
    sides_left_.pop_back();
    const double x = confine(start_ + side * radius_, domain_);
    if (x < points_.front().x || x > points_.back().x) visit(x);
    return points_.front().x > confine(-infinity, domain_) ||
           points_.back().x < confine(infinity, domain_) || !sides_left_.empty() ||
           !std::exchange(covered_, true);
  }

  /// Splits the widest gap, by length and by magnitude in turn. Of a domain with no end, it takes
  /// the part near the start.
  bool fill_a_gap() {
    const Range window = is_bounded(domain_)
                             ? domain_
                             : Range{start_ - window_scales * std::max(1.0, std::abs(start_)),
                                     start_ + window_scales * std::max(1.0, std::abs(start_))};
    const bool proof_will_do = run_.options.proof_follows && !refusal_;
    if (found_ || ++fills_ > (proof_will_do ? fills_before_a_proof : most_fills)) return false;
    const bool by_magnitude = fills_ % 4 == 0;
    const double unit = run_.scale_at(0) / 1000;
    const auto place = [&](double x) { return by_magnitude ? std::asinh(x / unit) : x / 2; };
    Range widest{0, 0};
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const Range gap{points_[i].x, points_[i + 1].x};
      if (contains(window, halfway(gap.lo, gap.hi)) &&
          place(gap.hi) - place(gap.lo) > place(widest.hi) - place(widest.lo))
        widest = gap;
    }
    const double middle = halfway(place(widest.lo), place(widest.hi));
    const double x = by_magnitude ? unit * std::sinh(middle) : 2 * middle;
    if (strictly_inside(widest, x)) visit(x);
    return true;
  }

  [[nodiscard]] Ending failure() const {
    const auto defined = [](Point point) { return !std::isnan(point.y); };
    if (refusal_ && !is_vague(*refusal_)) return *refusal_;
    if (std::none_of(points_.begin(), points_.end(), defined)) {
      if (refusal_) return *refusal_;
      return {{Status::not_finite, "f is undefined at every point tried; give <--from> or <--in>"},
              start_};
    }
    Point least{start_, infinity};
    for (const Point point : points_) {
      const bool nearer = std::abs(point.x - start_) < std::abs(least.x - start_);
      if (std::abs(point.y) < std::abs(least.y) || (point.y == least.y && nearer)) least = point;
    }
    if (std::isinf(least.y))
      return {
          {Status::no_bracket, "f has no finite value at any point tried; give <--from> or <--in>"},
          start_};
    return {{Status::no_bracket,
             "f kept its sign at every point tried, and came no nearer to 0 than {0:.4g}; try "
             "another <--from> or <--in>{or_all}",
             {std::abs(least.y)}},
            least.x};
  }

  static constexpr int most_crossings = 24;
  static constexpr std::size_t most_dips = 12;
  static constexpr int most_edge_probes = 400;
  static constexpr int most_fills = 96;
  static constexpr int fills_before_a_proof = 3;
  static constexpr double window_scales = 5;

  Run& run_;
  Narrowing narrowing_;
  Range domain_;
  double start_, radius_;
  std::vector<Point> points_;  ///< In order of x.
  std::vector<Dip> dips_;
  std::vector<double> edges_, false_zeros_;
  std::vector<int> sides_left_;  ///< In this round of expansion.
  int rounds_ = 0, crossings_ = 0, edge_probes_ = 0, fills_ = 0;
  bool covered_ = false, looked_beside_zero_ = false;
  std::optional<Ending> found_, refusal_;
};

}  // namespace

Ending search_for_root(Run& run, Narrowing narrowing) {
  return BracketSearch(run, narrowing).search();
}

Ending search_for_root(PreciseRun& run, NarrowingOf<Big> narrowing) {
  const Ending found = search_for_root(*run.scout, roots::narrow_adaptively);
  if (!found.verdict.ok()) return found;
  const EquationOf<Big> equation(run);
  // Off centre, so that no method lands on the answer of doubles by halving.
  const Big x = found.x;
  for (Big reach = run.first_step(x); reach > sqrt_eps * run.first_step(x); reach = reach / 16) {
    const PointOf<Big> a = equation.at(confine(x - reach, run.options.domain));
    const PointOf<Big> b = equation.at(confine(x + reach / golden_fraction, run.options.domain));
    if (!opposite_signs(a.y, b.y)) continue;
    BracketOf<Big> bracket(equation, a, b);
    narrowing(bracket);
    return bracket.propose();
  }
  return {
      {Status::no_bracket, "f does not change sign at its root near {0:.10g}{try_auto}", {found.x}},
      found.x};
}

Ending search_beside(const Bracket& closed, const Ending& refusal, Narrowing narrowing) {
  BracketSearch search(closed.equation.run, narrowing);
  search.learn_from(closed, refusal);
  return search.search();
}

}  // namespace nadir
