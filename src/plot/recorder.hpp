#pragma once

#include <vector>

#include "problem/field.hpp"
#include "problem/trace.hpp"
#include "solve/inspect.hpp"

namespace nadir {

/// Keeps the first rows of a run for its picture, and passes every row on.
class Recorder final : public Observer {
 public:
  /// `table` is shown the steps that are kept.
  explicit Recorder(Observer* next, Observer* table = nullptr) : next_(next), table_(table) {}

  struct DescentStep {
    Vector x;
    double fx, gradient_norm;
    Evaluations evaluations;
    std::optional<double> violation;
  };

  void on(const ScalarRow& row) override { keep(scalar, row, row); }
  void on(const ScalarRowOf<Big>& row) override {
    ScalarRow rounded{row.k, as_double(row.x), as_double(row.fx), {},
                      {},    row.step,         row.evaluations};
    if (row.df) rounded.df = as_double(*row.df);
    if (row.interval) rounded.interval = as_double(*row.interval);
    if (row.probes) {
      const auto& [left, right] = *row.probes;
      rounded.probes = {Point{as_double(left.x), as_double(left.y)},
                        Point{as_double(right.x), as_double(right.y)}};
    }
    if (scalar.size() < most_rows) precise_x.push_back(row.x);
    keep(scalar, rounded, row);
  }
  void on(const LineRow& row) override { keep(line, row, row); }
  void on(const DescentRow& row) override {
    keep(descent,
         {{row.x.begin(), row.x.end()}, row.fx, row.gradient_norm, row.evaluations, row.violation},
         row);
  }
  void on(const Inspection& point) override {
    points.push_back({point.x[0], point.fx});
    if (next_ != nullptr) next_->on(point);
  }
  void on(const ProofRow& row) override {
    if (next_ != nullptr) next_->on(row);
  }
  void on_long_work(double seconds) override { next_->on_long_work(seconds); }
  [[nodiscard]] bool shows_progress() const override {
    return next_ != nullptr && next_->shows_progress();
  }
  void on_progress(const ProofRow& row) override {
    if (next_ != nullptr) next_->on_progress(row);
  }

  std::vector<ScalarRow> scalar;
  std::vector<Big> precise_x;  ///< Of each of those rows, under `--precision`.
  std::vector<LineRow> line;
  std::vector<DescentStep> descent;
  std::vector<std::vector<double>> points;  ///< x and f, from `eval`.

 private:
  static constexpr std::size_t most_rows = 10'001;

  template <class Kept, class Passed>
  void keep(std::vector<Kept>& rows, Kept kept, const Passed& row) {
    if (rows.size() < most_rows) {
      rows.push_back(std::move(kept));
      if (table_ != nullptr) table_->on(row);
    }
    if (next_ != nullptr) next_->on(row);
  }

  Observer* next_;
  Observer* table_;
};

}  // namespace nadir
