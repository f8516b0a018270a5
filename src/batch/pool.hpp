// Solves rows on several threads, and delivers them in input order.
#pragma once

#include <functional>
#include <memory>

#include "base/real.hpp"
#include "batch/table.hpp"

namespace nadir {

/// Some records, each to be solved at the grid's points from `first` up to `last`.
struct Chunk {
  Lines lines;
  std::int64_t first = 0, last = 1;
};

/// How one method did on one problem, for --profile.
struct MethodRun {
  std::string method;
  std::size_t problem;  ///< A hash of all that describes it but the method.
  bool solved;
  std::int64_t evaluations;
};

/// One answer of a sweep, for --plot.
struct SweepPoint {
  std::vector<double> parameters;
  double answer;
  std::vector<double> start = {}, solution = {};  ///< In two variables, for the basins.
};

inline constexpr std::size_t most_complaints = 5;

/// All that comes of a chunk.
struct Piece {
  std::string text;
  std::int64_t rows = 0, failed = 0;
  std::vector<std::string> complaints;  ///< About the first `most_complaints` failures.
  std::vector<MethodRun> method_runs;
  std::vector<SweepPoint> points;
  Conversions conversions;
  std::string lost_key;  ///< A JSON key for which the output has no column.
};

class Worker {
 public:
  Worker() = default;
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  virtual ~Worker() = default;

  virtual void solve(const Chunk& chunk, Piece& piece) = 0;
};

struct Pipeline {
  /// Fills a chunk with about `most` rows; false at the end. Called by one thread at a time.
  std::function<bool(Chunk&, std::size_t most)> next;
  std::function<std::unique_ptr<Worker>()> make_worker;
  /// Called in input order, by one thread at a time.
  std::function<void(Piece&)> deliver;
};

/// Memory stays bounded: a thread that gets far ahead waits. An exception from any stage is thrown
/// here, after the rows before it have been delivered.
void run_in_order(const Pipeline& pipeline, std::size_t threads);

}  // namespace nadir
