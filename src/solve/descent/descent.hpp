// The driver of every method in several variables.
#pragma once

#include <optional>

#include "problem/trail.hpp"
#include "solve/line/search.hpp"
#include "solve/pole_guard.hpp"
#include "solve/several.hpp"
#include "verify/descent.hpp"

namespace nadir {

/// What sets one descent method apart: where it goes next.
class DirectionRule {
 public:
  DirectionRule() = default;
  DirectionRule(const DirectionRule&) = delete;
  DirectionRule& operator=(const DirectionRule&) = delete;
  virtual ~DirectionRule() = default;

  struct Direction {
    Vector vector;
    bool has_length;  ///< True if a step of 1 is the natural one.
    std::string_view kind;
    /// From a rule that sizes its own steps. It is taken with no search, even uphill.
    std::optional<double> step = {};
    std::optional<double> value = {};  ///< At the end of that step, if the rule has it.
  };

  virtual Direction direction(Field& field, const Position& here) = 0;
  /// Told of each step that was taken and of the change in the gradient over it.
  virtual void learn(const Vector& /*step*/, const Vector& /*change*/) {}
  virtual void forget() {}
  /// Told that the bounds now hold other variables.
  virtual void change_face() { forget(); }
  [[nodiscard]] virtual double mu2() const { return usual_mu2; }

  static Direction steepest(const Position& here) {
    return {scaled(-1, here.gradient), false, "steepest"};
  }
};

inline constexpr Verdict wandering_verdict{Status::diverged,
                                           "the steps follow a valley that seems to have no end; "
                                           "start elsewhere, or give a large <--max-iter>"};

class Descent {
 public:
  Descent(Meter& meter, const SolveOptions& descent_options, Observer* observer, bool runs_auto);

  Verdict follow(DirectionRule& rule) { return follow(rule, options.from, "start"); }
  /// `kind` names the first row. `auto` gives up on an endless valley, since it has other things to
  /// try.
  Verdict follow(DirectionRule& rule, const Vector& x, std::string_view kind);
  /// Adds a row. A position may lack its gradient.
  void move_to(Position next, std::optional<double> step, std::string_view kind,
               Vector direction = {});
  /// On a crease the first step of BFGS finds nothing lower, and so it learns nothing. From a point
  /// nudged off, it learns the crease as it crosses it.
  [[nodiscard]] Vector off_creases(Vector x) const;
  void check_iteration_budget() const;
  /// For a method that keeps no gradient: what the verifier makes of `here`.
  DescentEnding propose_without_gradient(Halt halt);
  [[nodiscard]] bool has_run_away() const;
  /// Unless the options name a line search.
  void prefer_search(std::string_view name);

  Field field;
  const SolveOptions& options;
  DescentVerifier verifier;
  Position here;  ///< Its gradient is 0 in the variables that the bounds hold.
  Position best;  ///< Differs from `here` only under a step rule that checks nothing.
  Trail trail;
  std::optional<PointKind> point;
  Remark remark;

 private:
  std::optional<Verdict> begin(const Vector& x, std::string_view kind);
  std::optional<Verdict> iterate(DirectionRule& rule);
  std::optional<Verdict> advance(DirectionRule& rule);
  /// Each takes a step unless it is stuck. The first says if f falls without end along the line.
  bool search_along(DirectionRule::Direction direction, const DirectionRule& rule);
  void take_own_step(const DirectionRule::Direction& direction);
  /// False where nothing makes sure that f falls.
  [[nodiscard]] bool checks_steps() const {
    return !takes_own_steps_ && search_->trait != Trait::descent_only;
  }
  DirectionRule::Direction direction_from(DirectionRule& rule);
  [[nodiscard]] double first_step(const DirectionRule::Direction& direction, double slope) const;

  // When to propose a point, and what to do about the verdict; in proposals.cpp.
  [[nodiscard]] std::optional<Halt> reason_to_halt() const;
  DescentEnding verify_here(Halt halt, bool is_last_try);
  std::optional<Verdict> propose(Halt halt, DirectionRule& rule);
  void start_afresh(DirectionRule& rule);
  [[nodiscard]] double tolerance(std::size_t i) const;
  /// True after so many steps that this is most likely an endless valley.
  [[nodiscard]] bool is_wandering() const;

  const Method* search_;
  bool runs_auto_;
  PoleGuard guard_;
  int detours_ = 0;
  std::vector<bool> held_;  ///< By the bounds, at the last step.
  std::int64_t began_at_ = 0;
  Vector extent_;     ///< The largest size that each variable has had.
  Vector last_step_;  ///< Empty before the first.
  double last_drop_ = 0;
  double least_gradient_ = infinity;
  /// After a refusal, a step or a gradient must be smaller than this before the next proposal.
  double short_step_ = infinity, small_gradient_ = 0;
  int idle_steps_ = 0;
  bool has_started_ = false, stuck_ = false, restarted_ = false, takes_own_steps_ = false;
};

/// The Hessian, with the identity's row and column for each variable that the bounds hold.
Matrix free_hessian(Field& field, const Position& here);

DescentResult descend(Function& function, const Method& method, const SolveOptions& options,
                      Observer* observer = nullptr);

}  // namespace nadir
