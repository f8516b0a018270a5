// The driver of every method in several variables.
#pragma once

#include <optional>

#include "base/ring.hpp"
#include "solve/descent/examine.hpp"
#include "solve/line/search.hpp"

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
  };

  virtual Direction direction(Field& field, const Position& here) = 0;
  /// Told of each step that was taken and of the change in the gradient over it.
  virtual void learn(const Vector& /*step*/, const Vector& /*change*/) {}
  virtual void forget() {}
  [[nodiscard]] virtual double mu2() const { return usual_mu2; }

 protected:
  static Direction steepest(const Position& here) {
    return {scaled(-1, here.gradient), false, "steepest"};
  }
};

enum class AtSaddle { stop, leave };

inline constexpr Verdict wandering_verdict{
    Status::diverged, "the steps follow a valley that seems to have no end; start elsewhere"};

class Descent {
 public:
  Descent(Meter& meter, const SolveOptions& descent_options, Observer* observer);

  Verdict follow(DirectionRule& rule, AtSaddle at_saddle = AtSaddle::stop);

  /// As `follow`, but nothing if it starts down an endless valley. The next run then starts afresh.
  std::optional<Verdict> follow_unless_wandering(DirectionRule& rule);
  /// Unless the options name a line search.
  void prefer_search(std::string_view name);

  Field field;
  const SolveOptions& options;
  Position here;
  Position best;  ///< Differs from `here` only under a step rule that checks nothing.
  std::int64_t iterations = 0;
  std::optional<PointKind> point;
  Ring<double, 128> errors;  ///< Step lengths, or distances to the known solution.

 private:
  enum class Reason { small_gradient, short_step, stuck };

  void check_iteration_budget() const;
  std::optional<Verdict> advance(DirectionRule& rule);
  [[nodiscard]] double first_step(const DirectionRule::Direction& direction, double slope) const;
  void move_to(Position next, std::optional<double> step, std::string_view kind);
  [[nodiscard]] std::optional<Reason> reason_to_judge() const;
  std::optional<Verdict> judge(Reason reason, DirectionRule& rule, AtSaddle at_saddle);
  std::optional<Verdict> accept(Reason reason, const Examination& found);
  std::optional<Verdict> judge_kink(DirectionRule& rule);
  std::optional<Verdict> begin();
  std::optional<Verdict> iterate(DirectionRule& rule, AtSaddle at_saddle);
  /// True after many steps that have led far from the start.
  [[nodiscard]] bool is_wandering() const;
  Verdict stalled();
  void leave_for(const Vector& x, std::string_view kind);
  bool round_to_zero();
  [[nodiscard]] double tolerance(std::size_t i) const;

  Observer* observer_;
  const Method* search_;
  std::optional<Position> kink_;  ///< Where the gradients balanced, while a second look is taken.
  int kink_escapes_ = 0;
  std::int64_t began_at_ = 0;
  Vector extent_;     ///< The largest size that each variable has had.
  Vector last_step_;  ///< Empty before the first.
  double first_value_ = 0, last_drop_ = 0;
  double least_gradient_ = infinity;
  double next_judgement_ = infinity;  ///< Short steps are judged again only below this length.
  int idle_steps_ = 0;
  bool stuck_ = false, restarted_ = false;
};

struct DescentResult : Summary {
  Vector x, gradient;
};

DescentResult descend(Function& function, const Method& method, const SolveOptions& options,
                      Observer* observer = nullptr);

}  // namespace nadir
