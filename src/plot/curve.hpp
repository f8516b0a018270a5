// What the figures share.
#pragma once

#include <fmt/core.h>

#include <functional>

#include "job/job.hpp"
#include "plot/picture.hpp"
#include "plot/recorder.hpp"

namespace nadir {

/// Where the panels stand on the page.
namespace page {
inline constexpr Range full{0.09, 0.97};
inline constexpr Range map{0.24, 0.76};
inline constexpr Range left{0.08, 0.58};
inline constexpr Range right{0.68, 0.98};
inline constexpr Range tall{0.17, 0.91};
}  // namespace page

struct Curve {
  Series points;
  Range view;  ///< Of the values; it leaves out the spikes of poles.
};

/// Samples `f` over `range` and at `marks`, with a break at every pole and jump.
Curve trace_curve(const std::function<double(double)>& f, Range range,
                  const std::vector<double>& marks = {});

/// The job's function of one variable; for a command, just the points that it has run.
Curve curve_of(const Job& job, Range range, const std::vector<double>& marks = {});

/// Draws a curve as a line; a command's few points are only joined by dashes.
void draw_curve(Picture& picture, const Job& job, const Curve& curve, std::string_view title = {});

/// Marks points with their numbers, leaving out a number that would sit on an earlier one.
/// Each row is x, y and the number.
void draw_numbers(Picture& picture, const Stepped& points, Range across, Range up);

void draw_answer(Picture& picture, const Vector& point);
void draw_heading(Picture& picture, const Job& job, std::string_view note);

/// How a run ended, in words for a heading; `answer` stands for one that is ok.
std::string outcome_words(const Outcome& result, std::string_view answer);

/// For a run in high precision: rows of k and the correct digits of x, on a log axis.
Series correct_digits(const Recorder& rows, const Big& solution, int most);
void set_digits_axis(Picture& picture, int most);

/// The smallest range that holds both.
inline Range covering(Range a, Range b) { return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)}; }

}  // namespace nadir
