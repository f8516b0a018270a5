// From what a search over a box leaves to the entries of its result.
#include "prove/box/proof.hpp"

#include "linear/symmetric.hpp"
#include "prove/box/parts.hpp"
#include "prove/box/search.hpp"
#include "prove/summary.hpp"
#include "verify/kind.hpp"
#include "verify/system.hpp"

namespace nadir {
namespace {

using Cell = BoxCover::Region;

/// Unsettled cells within this share of the scale of each other belong to one point. They stand for
/// a point only while they span less than the second share, or for a break in the formula the
/// third.
constexpr double cell_gap = 1e-6, widest_point = 1e-3, widest_sliver = 1e-8;
constexpr std::size_t most_open_boxes = 4;

void absorb(Cell& cluster, const Cell& other) {
  widen_to_hold(cluster.box, other.box);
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

/// By variable `i`, and then the next. Coordinates whose enclosures overlap count as equal.
void sort_entries(std::span<BoxPoint> points, std::size_t i = 0) {
  if (points.size() < 2 || i == points[0].x.size()) return;
  std::ranges::sort(points, {}, [i](const BoxPoint& point) { return point.box[i].lo(); });
  for (std::size_t begin = 0, end = 0; begin < points.size(); begin = end) {
    for (double reach = points[begin].box[i].hi();
         end < points.size() && points[end].box[i].lo() <= reach; ++end)
      reach = std::max(reach, points[end].box[i].hi());
    sort_entries(points.subspan(begin, end - begin), i + 1);
  }
}

class Lister {
 public:
  Lister(BoxSearch& search, BoxProofResult& result)
      : search_(search), cover_(search.cover), task_(search.task), result_(result) {
    for (const FastInterval side : cover_.domain) lengths_.push_back(side_length(side));
  }

  void list() {
    std::vector<Cell> open = left_open();
    std::vector<Cell> unsettled = cover_.unsettled();
    std::erase_if(unsettled, [&](const Cell& cell) {
      return cell.floor > cover_.ceiling() ||
             (!cover_.is_for_optimum && cover_.accounts_for(cell.face, cell.box));
    });
    for (const BoxCover::Zero& zero : cover_.zeros()) {
      if (boxes_overlap(zero.box, cover_.domain)) add(zero.x, zero.box, kind_of(zero.x));
    }
    Vector gaps;
    for (const double length : lengths_) gaps.push_back(cell_gap * std::min(length, 1.0));
    const bool is_finished = open.empty();
    for (const Cell& cluster : clusters_of(unsettled, gaps, unsettled.size()).value_or(unsettled)) {
      if (!is_finished || !add_cluster(cluster)) open.push_back(cluster);
    }
    if (cover_.is_for_optimum) {
      keep_lowest(open);
    } else {
      for (BoxPoint& point : result_.results)
        point.certificate = cover_.zero_in(point.box, point.x);
    }

    for (double share = widest_point; result_.open.empty() && !open.empty(); share *= 2) {
      for (const Cell& cluster : clusters_of(open, scaled(share, lengths_), most_open_boxes)
                                     .value_or(std::vector<Cell>()))
        result_.open.push_back(cluster.box);
    }
  }

 private:
  std::vector<Cell> left_open() {
    std::vector<Cell> open;
    for (BoxSearch::Work& work : search_.queue) {
      if (!cover_.is_above_ceiling(work.cell)) open.push_back(*work.cell);
    }
    return open;
  }

  [[nodiscard]] Vector in_domain(Vector x) const {
    for (std::size_t i = 0; i < x.size(); ++i)
      x[i] = confine(x[i], spanning(task_.lower[i].nearest(), task_.upper[i].nearest())) + 0.0;
    return x;
  }

  void add(const Vector& near, const Box& box, PointKind kind) {
    for (BoxPoint& known : result_.results) {
      // A solution on a wall is found from the wall and from inside.
      if (boxes_overlap(known.box, box)) return widen_to_hold(known.box, box);
    }
    const Vector x = in_domain(near);
    Vector fx;
    if (task_.f != nullptr) fx = {task_.f->value(x)};
    for (const Relation& equation : task_.relations) fx.push_back(equation.value(x));
    result_.results.push_back({x, fx, box, {}, kind});
  }

  /// At a proved zero the Hessian is not singular, so doubles show its signs.
  [[nodiscard]] PointKind kind_of(const Vector& x) const {
    if (task_.f == nullptr) return PointKind::not_stationary;
    Matrix hessian(x.size(), x.size());
    task_.f->hessian(x, hessian.entries);
    const std::vector<Axis> axes = principal_axes(hessian);
    if (axes.empty()) return PointKind::undetermined;
    return axes.front().curvature > 0  ? PointKind::minimum
           : axes.back().curvature < 0 ? PointKind::maximum
                                       : PointKind::saddle;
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
    if (is_singular && !cover_.is_for_optimum && is_within(cluster.box, widest_sliver)) {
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
          vanishing_point(task_.relations, middles(cluster.box), reach, cover_.counts.checks);
      if (limit && box_holds(cluster.box, as_box(*limit))) x = *limit;
    } else if (cover_.is_for_optimum) {
      const Vector& best = cover_.ceiling_x();
      if (!(cover_.sign * task_.f->value(x) <= cover_.ceiling()) &&
          box_holds(cluster.box, as_box(best)))
        x = best;
    } else {
      kind = kind_of_point(*task_.f, x, whole_line, 0).kind;
    }
    add(x, cluster.box, kind);
    return true;
  }

  void keep_lowest(std::vector<Cell>& open) {
    std::vector<Box> entries;
    for (const BoxPoint& point : result_.results) entries.push_back(point.box);
    const Interval ceiling = cover_.weigh(entries);
    const double top = ceiling.outward().hi;
    std::erase_if(open, [top](const Cell& cell) { return cell.floor > top; });
    double floor = top;
    for (const Cell& cell : open) floor = std::min(floor, cell.floor);
    std::vector<BoxPoint> lowest;
    for (std::size_t k = 0; k < entries.size(); ++k) {
      if (ceiling < cover_.entry_values()[k]) continue;
      floor = std::min(floor, cover_.entry_values()[k].outward().lo);
      BoxPoint& point = lowest.emplace_back(result_.results[k]);
      point.certificate = cover_.optimum_in(k, point.x);
      point.point = as_seen_by_user(PointKind::minimum, task_.goal);
    }
    result_.results = std::move(lowest);
    if (floor < infinity)
      result_.bound = spanning(cover_.sign * floor + 0.0, cover_.sign * top + 0.0);
  }

  BoxSearch& search_;
  BoxCover& cover_;
  const BoxTask& task_;
  BoxProofResult& result_;
  Vector lengths_;
};

/// A result that has its `completeness` still lacks its verdict.
BoxProofResult search_whole_box(const BoxTask& task, Observer* observer) {
  BoxProofResult result;
  std::optional<BoxSearch> prepared;
  try {
    const Deadline::Stoppable stoppable;
    prepared.emplace(task, observer);  // which encloses each formula once
  } catch (const Stop&) {
    result.verdict = out_of_time();
    result.open = {task.domain()};
    return result;
  }
  BoxSearch& search = *prepared;
  search.run();
  try {
    const Deadline::Stoppable stoppable;
    Lister(search, result).list();
  } catch (const Stop&) {
    result = {};
    result.open = {search.cover.domain};
    search.cut_short = out_of_time();
  }
  result.iterations = search.effort.cells;
  result.evaluations = search.cover.counts;
  result.evaluations += search.cover.requirements.counts();
  if (result.open.empty()) result.completeness = search.cover.completeness();
  result.x = search.pole.empty() ? search.cover.ceiling_x() : search.pole;
  result.verdict = search.cut_short.value_or(
      Verdict{Status::incomplete,
              "what is left open is level, or the formula breaks there; keep <--in> away from it"});
  return result;
}

}  // namespace

void widen_to_hold(Box& all, const Box& box) {
  if (all.empty()) all = box;
  for (std::size_t i = 0; i < box.size(); ++i) all[i] = hull(all[i], box[i]);
}

BoxProofResult prove_over_box(const BoxTask& task, Observer* observer) {
  const bool is_for_optimum = task.claim == Claim::optimum;
  const std::vector<Function::Part> parts =
      is_for_optimum ? task.f->independent_parts() : std::vector<Function::Part>();
  BoxProofResult result =
      parts.empty() ? search_whole_box(task, observer) : prove_part_by_part(task, parts);
  sort_entries(result.results);
  if (is_for_optimum && result.completeness && !result.results.empty())
    result.x = result.results[0].x;
  if (!result.x.empty()) result.fx = task.f->value(result.x);
  if (observer != nullptr)
    observer->on(ProofRow{result.iterations, std::ssize(result.open), std::ssize(result.results),
                          volume_share(result.open, task.domain()), result.bound});
  if (!result.completeness) return result;
  if (is_for_optimum && result.results.empty()) {
    result.verdict = {Status::not_finite, "f has no finite value in this box; change <--in>"};
  } else {
    ProofTally tally{.singular = result.singular.size()};
    for (const BoxPoint& point : result.results)
      tally.add(point.certificate, distance_to(point.box, point.x));
    tally.conclude(result, *result.completeness, task.claim,
                   task.f == nullptr ? "solution" : "root");
    if (!result.open.empty()) result.detail = ", taken at too many points to list them all";
  }
  return result;
}

}  // namespace nadir
