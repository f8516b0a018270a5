// From what a search over a box leaves to the entries of its result.
#include "prove/box/proof.hpp"

#include "prove/box/search.hpp"
#include "prove/summary.hpp"
#include "verify/kind.hpp"
#include "verify/system.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

using Cell = CellSearch::Cell;

/// Crumbs within this share of the scale of each other belong to one point. They stand for a point
/// only while they span less than the second share, or for a break in the formula the third.
constexpr double crumb_gap = 1e-6, widest_point = 1e-3, widest_sliver = 1e-8;
constexpr std::size_t most_open_boxes = 4;

void absorb(Cell& cluster, const Cell& other) {
  for (std::size_t i = 0; i < cluster.box.size(); ++i)
    cluster.box[i] = hull(cluster.box[i], other.box[i]);
  cluster.floor = std::min(cluster.floor, other.floor);
  cluster.regularity = worse(cluster.regularity, other.regularity);
}

/// Joins the cells that lie within `gaps` of each other. Nothing if they make more than `most`.
std::optional<std::vector<Cell>> clusters_of(const std::vector<Cell>& cells, const Vector& gaps,
                                             std::size_t most) {
  std::vector<Cell> clusters;
  for (Cell cell : cells) {
    for (std::size_t k = 0; k < clusters.size();) {
      bool is_near = true;
      for (std::size_t i = 0; i < gaps.size() && is_near; ++i)
        is_near = overlap(clusters[k].box[i] + FastInterval(-gaps[i], gaps[i]), cell.box[i]);
      if (!is_near) {
        ++k;
        continue;
      }
      absorb(cell, clusters[k]);
      clusters.erase(clusters.begin() + static_cast<std::ptrdiff_t>(std::exchange(k, 0)));
    }
    clusters.push_back(std::move(cell));
    if (clusters.size() > most) return std::nullopt;
  }
  return clusters;
}

class Lister {
 public:
  Lister(CellSearch& search, BoxProofResult& result)
      : search_(search), task_(search.task), result_(result) {
    for (const FastInterval side : search.domain) lengths_.push_back(side_length(side));
  }

  void list() {
    std::vector<Cell> open = std::move(search_.queue);
    std::erase_if(open, [this](const Cell& cell) { return cell.floor > search_.ceiling; });
    std::erase_if(search_.crumbs, [&](const Cell& cell) {
      return cell.floor > search_.ceiling ||
             (!search_.is_for_optimum() && search_.zeros.account_for(cell.face, cell.box));
    });
    for (const FoundZero& zero : search_.zeros.found) add_zero(zero);
    Vector gaps;
    for (const double length : lengths_) gaps.push_back(crumb_gap * std::min(length, 1.0));
    const bool is_finished = open.empty();
    for (const Cell& cluster :
         clusters_of(search_.crumbs, gaps, search_.crumbs.size()).value_or(search_.crumbs)) {
      if (!is_finished || !add_cluster(cluster)) open.push_back(cluster);
    }
    if (search_.is_for_optimum()) keep_lowest(open);
    sort_entries();
    for (double share = widest_point; result_.open.empty() && !open.empty(); share *= 2) {
      for (const Cell& cluster : clusters_of(open, scaled(share, lengths_), most_open_boxes)
                                     .value_or(std::vector<Cell>()))
        result_.open.push_back(cluster.box);
    }
  }

 private:
  [[nodiscard]] Vector in_domain(Vector x) const {
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] = confine(x[i], spanning(task_.lower[i].nearest(), task_.upper[i].nearest())) + 0.0;
    return x;
  }

  void add(const Vector& near, const Box& box, Proof proof, PointKind kind) {
    for (BoxPoint& known : result_.results) {
      // A solution on a wall is found from the wall and from inside.
      if (!boxes_overlap(known.box, box)) continue;
      for (std::size_t i = 0; i < box.size(); ++i) known.box[i] = hull(known.box[i], box[i]);
      known.proof = std::min(known.proof, proof);
      return;
    }
    const Vector x = in_domain(near);
    Vector fx;
    if (task_.f != nullptr) fx = {task_.f->value(x)};
    for (const Relation& equation : task_.equations) fx.push_back(equation.value(x));
    result_.results.push_back({x, fx, box, proof, kind});
  }

  void add_zero(const FoundZero& zero) {
    if (!boxes_overlap(zero.box, search_.domain)) return;
    add(zero.x, zero.box, search_.is_inside(zero.box, zero.face) ? Proof::unique : Proof::possible,
        zero.point);
  }

  [[nodiscard]] bool is_within(const Box& box, double share) const {
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (side_length(box[i]) >
          share * std::max(std::min(lengths_[i], 1.0),
                           std::min(lengths_[i], farthest_from_zero(box[i].outward()))))
        return false;
    }
    return true;
  }

  /// False if it cannot stand for one point.
  bool add_cluster(const Cell& cluster) {
    Vector x;
    for (const FastInterval side : cluster.box) x.push_back(simplest_in(side.outward()));
    const bool is_continuous =
        cluster.regularity <= Regularity::kinked || cluster.regularity == Regularity::clipped;
    const bool is_singular = task_.claim == Claim::stationary_points
                                 ? cluster.regularity != Regularity::smooth
                                 : !is_continuous;
    if (is_singular && !search_.is_for_optimum() && is_within(cluster.box, widest_sliver)) {
      result_.singular.push_back({x, cluster.box,
                                  is_continuous ? Singularity::kink
                                  : cluster.regularity == Regularity::broken
                                      ? Singularity::jump
                                      : Singularity::undefined});
      return true;
    }
    if (is_singular || !is_within(cluster.box, widest_point)) return false;
    PointKind kind = PointKind::not_stationary;
    if (task_.f == nullptr) {
      const Vector reach(x.size(), widest_point * std::max(1.0, largest_component(x)));
      const std::optional<Vector> limit =
          vanishing_point(task_.equations, middles(cluster.box), reach, search_.counts.checks);
      if (limit && box_holds(cluster.box, Box(limit->begin(), limit->end()))) x = *limit;
    } else if (search_.is_for_optimum()) {
      const Vector& best = search_.ceiling_x;
      if (!(search_.sign * task_.f->value(x) <= search_.ceiling) &&
          box_holds(cluster.box, Box(best.begin(), best.end())))
        x = best;
    } else {
      kind = kind_of_point(*task_.f, x, whole_line, 0).kind;
    }
    add(x, cluster.box, Proof::possible, kind);
    return true;
  }

  /// f as it is minimised, by a centred form in high precision.
  [[nodiscard]] Interval value_over(const BoxPoint& point) const {
    const Enclosures f(*task_.f->enclosers(), search_.sign, search_.counts.checks);
    const BoxEnclosure<FastInterval> fast = f.over_box(point.box, 1);
    Interval range(fast.f.value().lo(), fast.f.value().hi());
    if (f.is_costly()) return range;
    std::vector<Interval> sides;
    for (const FastInterval side : point.box) sides.emplace_back(side.lo(), side.hi());
    if (fast.gradient.empty()) return f.over_box(sides, 0).f.value();
    const Vector x = middles(point.box);
    Interval centred = f.over_box(std::vector<Interval>(x.begin(), x.end()), 0).f.value();
    for (std::size_t i = 0; i < x.size(); ++i)
      centred =
          centred + Interval(fast.gradient[i].lo(), fast.gradient[i].hi()) * (sides[i] - x[i]);
    return intersection(range, centred);
  }

  void keep_lowest(std::vector<Cell>& open) {
    const WorkingPrecision precision(WorkingPrecision::medium);
    const Enclosures f(*task_.f->enclosers(), search_.sign, search_.counts.checks);
    std::erase_if(result_.results, [&](const BoxPoint& point) {
      return f.over_box(point.box, 0).f.value().lo() > search_.ceiling;
    });
    Interval ceiling = search_.ceiling;
    std::vector<Interval> values;
    for (const BoxPoint& point : result_.results) {
      values.push_back(value_over(point));
      if (point.proof == Proof::unique || search_.is_inside(point.box, {}))
        ceiling = min(ceiling, values.back().upper());
    }
    const double top = ceiling.outward().hi;
    std::erase_if(open, [top](const Cell& cell) { return cell.floor > top; });
    double floor = top;
    for (const Cell& cell : open) floor = std::min(floor, cell.floor);
    std::vector<BoxPoint> lowest;
    bool are_exact = true;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (ceiling < values[k]) continue;
      floor = std::min(floor, values[k].outward().lo);
      are_exact = are_exact && values[k].is_point();
      lowest.push_back(result_.results[k]);
    }
    for (BoxPoint& point : lowest) {
      const bool is_sure =
          open.empty() && (lowest.size() == 1 || (are_exact && point.proof == Proof::unique));
      const bool is_one_point = point.proof == Proof::unique || is_within(point.box, 4 * eps);
      point.proof = !is_sure ? Proof::possible : is_one_point ? Proof::unique : Proof::exists;
      point.point = as_seen_by_user(PointKind::minimum, task_.goal);
    }
    result_.results = std::move(lowest);
    if (floor < infinity)
      result_.bound = spanning(search_.sign * floor + 0.0, search_.sign * top + 0.0);
  }

  /// Coordinates whose enclosures overlap count as equal.
  void sort_entries(std::size_t i = 0, std::size_t first = 0,
                    std::optional<std::size_t> count = {}) {
    const auto part =
        std::span(result_.results).subspan(first, count.value_or(result_.results.size()));
    if (i == lengths_.size() || part.size() < 2) return;
    std::ranges::sort(part, {}, [i](const BoxPoint& point) { return point.box[i].lo(); });
    for (std::size_t begin = 0, end = 0; begin < part.size(); begin = end) {
      for (double reach = part[begin].box[i].hi();
           end < part.size() && part[end].box[i].lo() <= reach; ++end)
        reach = std::max(reach, part[end].box[i].hi());
      sort_entries(i + 1, first + begin, end - begin);
    }
  }

  CellSearch& search_;
  const BoxTask& task_;
  BoxProofResult& result_;
  Vector lengths_;
};

}  // namespace

BoxProofResult prove_over_box(const BoxTask& task, Observer* observer) {
  CellSearch search(task, observer);
  search.run();
  BoxProofResult result;
  Lister(search, result).list();
  result.iterations = search.cells;
  result.evaluations = search.counts;
  result.complete = result.open.empty();
  if (search.is_for_optimum()) {
    result.x = result.complete && !result.results.empty() ? result.results[0].x : search.ceiling_x;
    if (!result.x.empty()) result.fx = task.f->value(result.x);
  }
  if (observer != nullptr)
    observer->on(ProofRow{search.cells, std::ssize(result.open), std::ssize(result.results),
                          result.complete ? 0 : not_a_number, result.bound});

  if (!result.complete) {
    result.verdict = search.cut_short.value_or(
        Verdict{Status::incomplete,
                "what is left open is level, or the formula breaks there; keep --in away from it"});
  } else if (search.is_for_optimum() && result.results.empty()) {
    result.verdict = {Status::not_finite, "f has no finite value in this box; change --in"};
  } else {
    ProofTally tally{.singular = result.singular.size()};
    for (const BoxPoint& point : result.results)
      tally.add(point.proof, distance_to(point.box, point.x));
    tally.conclude(result, task.claim, task.f == nullptr ? "solution" : "root");
  }
  return result;
}

}  // namespace nadir
