// The verifier in several variables.
#pragma once

#include "probe/sampled_descent.hpp"

namespace nadir {

struct DescentEnding {
  Verdict verdict;
  PointKind point = PointKind::undetermined;
  std::optional<Vector> x = {};  ///< For an answer that is not the candidate itself.
  /// Where a descent should go on from: a lower point, or one from which it must come back.
  std::optional<Vector> next = {};
  bool is_second_look = false;
  bool is_final = false;  ///< More steps from this point would not change the verdict.
};

/// It remembers a kink, which must be reached twice.
class DescentVerifier {
 public:
  DescentVerifier(Field& field, const SolveOptions& options) : field_(field), options_(options) {}

  DescentEnding verify(const DescentCandidate& candidate);
  /// For a point that has been accepted as a minimum of `Function::along_edge`.
  DescentEnding verify_on_edge(const Vector& x);
  /// For a descent that has run far away or down to `at`, last along `step`.
  Verdict verify_runaway(const Position& at, const Vector& step);
  void forget() { kink_.reset(); }
  /// True if overflow, underflow or cancellation keeps doubles from showing f at this point.
  bool is_hidden(const Vector& x);

 private:
  FieldReport check_on_edge(const Vector& x);
  Reason check_runaway(const Position& at, const Vector& step);

  Field& field_;
  const SolveOptions& options_;
  std::optional<Position> kink_;
  std::vector<bool> held_;  ///< The face of the bounds on which that kink lies.
};

/// What `DescentVerifier::verify` judges, where no bound holds the candidate.
FieldReport check_inside(Field& field, const SolveOptions& options,
                         const DescentCandidate& candidate, std::optional<Position>& kink);

DescentEnding judged(FieldReport report);

}  // namespace nadir
