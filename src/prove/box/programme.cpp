// Branch and bound under constraints and in whole numbers: the cell with the lowest floor goes
// first.
#include "prove/box/cutter.hpp"
#include "prove/box/effort.hpp"
#include "prove/box/good_points.hpp"
#include "prove/summary.hpp"
#include "verify/judge.hpp"

namespace nadir {
namespace {

/// A cell that can be neither cut nor ruled out keeps the bound wide. So many end the search.
constexpr std::ptrdiff_t most_stuck = 64;
/// Seeking points may take this share of the work.
constexpr double share_for_points = 0.2;

class ProgrammeSearch {
 public:
  ProgrammeSearch(const BoxTask& task, const LocalSearch& local, Observer* observer)
      : task_(task),
        local_(local),
        cover_(task),
        propagation_(cover_.requirements),
        relaxation_(cover_.requirements),
        shaving_(cover_.requirements),
        cutter_(cover_.requirements),
        effort_(task, cover_.requirements, {&propagation_, &relaxation_, &shaving_}),
        points_(task, cover_, local),
        observer_(observer),
        n_(task.lower.size()) {}

  BoxProofResult run() {
    push({cover_.whole(), 0});
    std::optional<Verdict> cut_short;
    while (!queue_.empty() && !is_close(queue_.front().cell) && !(cut_short = must_stop())) {
      effort_.report(observer_, [this] { return progress(); });
      std::ranges::pop_heap(queue_, comes_later);
      Work work = std::move(queue_.back());
      queue_.pop_back();
      ++effort_.cells;
      try {
        const Deadline::Stoppable stoppable;
        examine(work);
      } catch (const Stop&) {
        push(std::move(work));
      }
      effort_.other_work = points_.work;
    }
    return conclude(cut_short);
  }

 private:
  using Cell = ProgrammeCover::Cell;
  struct Work {
    Cell cell;
    int depth;
  };

  /// Among equal floors the search dives, which finds points sooner.
  static bool comes_later(const Work& a, const Work& b) {
    return std::pair(a.cell.floor(), -a.depth) > std::pair(b.cell.floor(), -b.depth);
  }

  void push(Work work) {
    queue_.push_back(std::move(work));
    std::ranges::push_heap(queue_, comes_later);
  }

  [[nodiscard]] bool is_close(const Cell& cell) const {
    return cell.floor() >= cover_.cutoff() - points_.gap();
  }

  [[nodiscard]] std::optional<Verdict> must_stop() {
    if (points_.runaway) return points_.runaway;
    const auto is_open = [this](const Work& work) { return !is_close(work.cell); };
    return std::ranges::count_if(stuck_, is_open) >= most_stuck ? stuck_verdict()
                                                                : effort_.exhausted(points_.counts);
  }

  [[nodiscard]] Verdict stuck_verdict() const {
    const auto is_endless = [this](const Work& work) { return !is_bounded(work.cell.box(), n_); };
    if (std::ranges::any_of(stuck_, is_endless))
      return {Status::incomplete, "nothing bounds f far out; give <--in> finite ends"};
    return {Status::incomplete,
            "f or a constraint is undefined, jumps or overflows in what is left open; give <--in> "
            "finite ends that avoid it"};
  }

  [[nodiscard]] ProofRow progress() const {
    double floor = cover_.floor();
    double share = 0;
    for (const auto* list : {&queue_, &stuck_}) {
      for (const Work& work : *list) {
        floor = std::min(floor, work.cell.floor());
        share += is_close(work.cell) ? 0 : std::ldexp(1.0, -work.depth);
      }
    }
    const double sign = orientation(task_.goal);
    const Range bound = spanning(sign * floor + 0.0, sign * cover_.cutoff() + 0.0);
    return {effort_.cells, std::ssize(queue_) + std::ssize(stuck_), points_.best.empty() ? 0 : 1,
            share, floor < infinity ? std::optional(bound) : std::nullopt};
  }

  [[nodiscard]] Vector point_in(const Box& box) const {
    Vector x;
    for (std::size_t i = 0; i < n_; ++i) {
      const Vector& lowest = relaxation_.lowest_point;
      x.push_back(confine(!box[i].is_bounded() ? local_.start[i]
                          : lowest.empty()     ? box[i].nearest()
                                               : lowest[i],
                          box[i].outward()));
    }
    return x;
  }

  /// True if it has found a better point.
  bool seek_in(const Box& box) {
    using enum GoodPoints::Try;
    const bool can_afford = points_.work <= share_for_points * effort_.work();
    const bool is_time_to_descend = can_afford && effort_.cells >= next_descent_;
    if (is_time_to_descend) next_descent_ = 2 * effort_.cells;
    return points_.seek(point_in(box), is_time_to_descend ? descent
                                       : can_afford       ? nearest
                                                          : as_it_is);
  }

  /// It moves from `work` only when nothing is left that could be stopped.
  void examine(Work& work) {
    Cell& cell = work.cell;
    const Box& box = cell.box();
    relaxation_.best_point = points_.best;
    relaxation_.lowest_point.clear();
    if (effort_.narrow(box, [&](Narrower& one) { return cover_.narrow_by(one, cell); })) return;
    const bool is_a_point = std::ranges::all_of(std::span(box).first(n_), &FastInterval::is_point);
    if (is_a_point && cover_.rules_out_point(cell)) return;
    if (is_close(cell)) return push(std::move(work));
    const double before = cover_.cutoff();
    bool is_better = effort_.cells == 1 && points_.seek(local_.start, GoodPoints::Try::descent);
    is_better = seek_in(box) || is_better;
    // A cutoff that has fallen far may narrow the cell more than a cut would.
    if (is_close(cell) || (is_better && cover_.cutoff() < halfway(cell.floor(), before) &&
                           std::isfinite(cell.floor())))
      return push(std::move(work));
    const std::optional<Cutter::Cut> cut = cutter_.choose(box, relaxation_.lowest_point);
    if (!cut) return stuck_.push_back(std::move(work));
    ++work.depth;
    push({cover_.cut_off_lower(cell, cut->variable, cut->at), work.depth});
    push(std::move(work));
  }

  /// Sets aside the cells whose floors are close, and gives the hull of the others.
  Box settle_cells() {
    Box open;
    for (std::vector<Work>* list : {&queue_, &stuck_}) {
      for (Work& work : std::exchange(*list, {})) {
        if (is_close(work.cell)) {
          cover_.set_aside(work.cell);
          continue;
        }
        widen_to_hold(open, work.cell.box());
        list->push_back(std::move(work));
      }
    }
    return open;
  }

  /// Once no cell is left.
  void give_verdict(BoxProofResult& result) const {
    result.completeness = cover_.completeness();
    Grounds grounds{.reason = Refusal::no_feasible_point, .completeness = result.completeness};
    if (!result.x.empty()) {
      grounds.reason = Answer::global_optimum;
      grounds.certificate = cover_.optimum_near(result.x);
      if (!grounds.certificate) grounds.near_miss = 0;
      result.results = {{result.x,
                         {result.fx},
                         grounds.certificate ? cover_.witness() : as_box(result.x),
                         grounds.certificate,
                         as_seen_by_user(PointKind::minimum, task_.goal)}};
    }
    result.verdict = judge(grounds);
  }

  BoxProofResult conclude(const std::optional<Verdict>& cut_short) {
    const Box open = settle_cells();
    const ProofRow last = progress();
    if (observer_ != nullptr) observer_->on(last);
    BoxProofResult result;
    result.iterations = effort_.cells;
    result.evaluations = points_.counts;
    result.evaluations += cover_.requirements.counts();
    result.evaluations.checks += cover_.checks;
    result.bound = last.bound;
    result.x = points_.best;
    if (!result.x.empty()) result.fx = task_.f->value(result.x);
    if (cover_.cutoff() < cover_.ceiling())
      result.detail =
          "; the constraints are met to 1e-8, as no point was proved to meet them exactly";
    if (open.empty()) {
      give_verdict(result);
    } else {
      result.open.emplace_back(open.begin(), open.end() - 1);
      result.verdict = cut_short ? *cut_short : stuck_verdict();
    }
    return result;
  }

  const BoxTask& task_;
  const LocalSearch& local_;
  ProgrammeCover cover_;
  Propagation propagation_;
  Relaxation relaxation_;
  Shaving shaving_;
  Cutter cutter_;
  Effort effort_;
  GoodPoints points_;
  Observer* observer_;
  std::size_t n_;
  std::vector<Work> queue_, stuck_;
  std::int64_t next_descent_ = 0;
};

}  // namespace

BoxProofResult prove_programme(const BoxTask& task, const LocalSearch& local, Observer* observer) {
  return ProgrammeSearch(task, local, observer).run();
}

}  // namespace nadir
