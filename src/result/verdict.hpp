// Why a run ended.
#pragma once

#include <array>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "nadir/result.hpp"

namespace nadir {

enum class Goal { root, minimum, maximum };

/// Solvers only minimise: they see f times this.
constexpr double orientation(Goal goal) { return goal == Goal::maximum ? -1 : 1; }

enum class PointKind { minimum, maximum, saddle, inflection, not_stationary, undetermined };

std::string_view name_of(PointKind kind);

/// The kind of point for f, given its kind for the function that the solver minimised.
PointKind as_seen_by_user(PointKind kind, Goal goal);

/// A status that is no answer. Making one of `converged`, `boundary` or `no_root` does not compile.
struct Failure {
  consteval Failure(Status why) : status(why) {  // NOLINT(google-explicit-constructor)
    if (is_answer(why) || why == Status::no_root) std::terminate();
  }
  Status status;
};

struct Evidence {
  Proof proof = Proof::none;
  std::optional<double> error_bound = {};
};

/// Who a message is for.
struct Voice {
  Goal goal;
  bool by_auto = false;   ///< Then it does not advise `auto`.
  bool can_prove = true;  ///< Otherwise it advises no proof.
};

struct Grounds;

/// Anyone can make a failure, and only `judge` an answer. The message is formatted only
/// if someone reads it, which a million-row batch does not.
class Verdict {
 public:
  using Figures = std::array<double, 2>;

  constexpr Verdict() = default;
  /// In the text, {0} and {1} are the figures, and {bound} is the first as `bound_text` gives it.
  /// {minimum}, {maximum}, {lower}, {lowest}, {falls} and {downhill} turn into their opposites when
  /// the goal is a maximum. {try_auto}, {or_auto}, {or_all} and {or_global} are advice, which is
  /// left out where it cannot be followed. Options are placeholders, as in base/wording.hpp.
  constexpr Verdict(Failure failure, const char* text, Figures figures = {})
      : status_(failure.status), text_(text), figures_(figures) {}

  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] bool ok() const { return is_answer(status_); }
  /// True if what was asked has been done: an answer, or a number of steps.
  [[nodiscard]] bool is_done() const { return ok() || status_ == Status::stepped; }
  [[nodiscard]] const Evidence& evidence() const { return evidence_; }
  [[nodiscard]] std::string message(Voice voice) const;

 private:
  friend Verdict judge(const Grounds& grounds);

  Status status_ = Status::stalled;
  const char* text_ = "";
  Figures figures_ = {};
  Evidence evidence_;
};

/// An error bound to two digits, rounded up.
std::string bound_text(double bound);

inline constexpr Verdict interrupted_verdict{Status::interrupted,
                                             "stopped by a signal; this is the best so far"};
inline constexpr Verdict timeout_verdict{Status::limit, "the time ran out; raise <--timeout>"};

/// Ends a run from inside an evaluation: a budget, an interrupt or a failed command.
struct Stop : std::exception {
  explicit Stop(Verdict why, std::string more = {}) : verdict(why), detail(std::move(more)) {}
  Verdict verdict;
  std::string detail;  ///< Follows the verdict's message.
};

}  // namespace nadir
