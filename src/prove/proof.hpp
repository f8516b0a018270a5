// Proved answers over an interval: every root, every stationary point, the global optimum.
#pragma once

#include <optional>
#include <vector>

#include "certify/ledger.hpp"
#include "problem/options.hpp"
#include "problem/trace.hpp"
#include "result/summary.hpp"

namespace nadir {

class Interval;
struct Enclosers;

struct ProvedPoint {
  double x, fx;
  Range interval;
  std::optional<Certificate> certificate;
  PointKind point;
  bool is_stretch = false;  ///< f is level over the whole interval.
  bool is_hole = false;     ///< An optimum where f is undefined, and `fx` is its limit.

  [[nodiscard]] Proof proof() const { return certificate ? certificate->proof() : Proof::possible; }
  /// The distance from x to the farther end of the interval.
  [[nodiscard]] double error_bound() const;
};

enum class Singularity { pole, jump, kink, undefined };

struct SingularPoint {
  double x;
  Range interval;
  Singularity kind;
};

std::string_view name_of(Singularity kind);

struct ProofResult : Summary {
  std::vector<ProvedPoint> results;  ///< In rising order, as are the next two.
  std::vector<SingularPoint> singular;
  std::vector<Range> open;                   ///< What the search did not settle.
  std::optional<Completeness> completeness;  ///< Set if nothing is left open.
  double x = not_a_number;                   ///< Of an optimum.
  std::optional<Range> bound;                ///< Holds the optimal value.
  double best_x = not_a_number;              ///< The best point seen, proved or not.

  [[nodiscard]] bool complete() const { return completeness.has_value(); }
};

struct ProofTask {
  Claim claim;
  Goal goal;
  const Interval& from;  ///< Encloses the lower end of the domain.
  const Interval& to;
  Budget budget;  ///< An iteration is one box.
  /// The user asked for neither this search nor its budget, so the default limit on work holds too.
  bool is_unasked = false;
};

ProofResult prove(const Enclosers& f, const ProofTask& task, Observer* observer = nullptr);

}  // namespace nadir
