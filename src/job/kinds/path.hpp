// What the kinds share that follow a path in several variables.
#pragma once

#include "job/job.hpp"
#include "job/placement.hpp"

namespace nadir {

class PathKind : public KindOf<DescentResult> {
 public:
  PathKind(Job& its_job, Family family);

  void refresh() override { placement.apply(job.options()); }
  void check_options() const override;
  [[nodiscard]] Figure figure() const override { return Figure::path; }
  [[nodiscard]] ResultColumns result_columns() const override;
  [[nodiscard]] ComparedColumns compared_columns() const override;

 protected:
  /// Refuses --line-search for a method that takes none.
  void refuse_idle_line_search(std::string_view advice) const;
  [[nodiscard]] Fields line_search_field(std::string_view otherwise) const;
  /// `measure` is of the distance from optimality.
  [[nodiscard]] Columns path_trace_columns(Column value, Column measure) const;
  /// From the status to the cost.
  void add_ending(Listing& lines, const Outcome& outcome) const;

  // As for a minimum.
  void record(const DescentResult& result, Outcome& outcome) const override;
  [[nodiscard]] Fields fields(const DescentResult& result, const Outcome& outcome) const override;
  void describe(const DescentResult& result, const Outcome& outcome, Listing& lines) const override;

  Placement placement;
};

/// A path that makes residuals small. It searches along a line only if --line-search asks.
class ResidualKind : public PathKind {
 public:
  /// `searcher` is the family's method that can.
  ResidualKind(Job& its_job, Family family, std::string_view searcher)
      : PathKind(its_job, family), searcher_(searcher) {}

  void check_options() const override;
  [[nodiscard]] bool reads(Setting setting) const override;
  [[nodiscard]] Fields settings() const override { return line_search_field("none"); }

 protected:
  [[nodiscard]] Columns residual_trace_columns(Column value) const {
    return path_trace_columns(std::move(value), {"gradient_norm", Look::brief, Column::hidden});
  }

 private:
  std::string_view searcher_;
};

}  // namespace nadir
