// The picture for each kind of run. None evaluates an --exec command: it draws the points it has.
#pragma once

#include "batch/pool.hpp"
#include "plot/curve.hpp"

namespace nadir {

void draw_scalar(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows);
void draw_line(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows);
void draw_descent(Picture& picture, const Job& job, const Outcome& result, const Recorder& rows);
void draw_fit(Picture& picture, const Job& job, const Outcome& result);
void draw_sweep(Picture& picture, const Job& job, const Names& parameters, std::string_view answer,
                const std::vector<SweepPoint>& points);

/// f along a ray; for a command, just the `trials`.
Curve phi_of(const Job& job, const Ray& ray, Series trials, Range across);

/// True if a page can show it a step at a time.
constexpr bool has_steps(Figure figure) {
  return figure == Figure::iterates || figure == Figure::line || figure == Figure::path;
}

void draw_run(Picture& picture, Figure figure, const Job& job, const Outcome& outcome,
              const Recorder& rows);

}  // namespace nadir
