#include "batch/grid.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "batch/columns.hpp"
#include "job/quantity.hpp"

namespace nadir {
namespace {

[[noreturn]] void refuse_size() {
  refuse("the sweep has more than the limit of {} rows", limits::sweep_rows);
}

}  // namespace

Grid::Axis Grid::read_range(const std::string& name, std::span<const std::string_view> parts) {
  if (parts.size() != 3) refuse("--sweep {0} needs start:stop:step, as in {0}=0:1:0.1", name);
  const auto number = [&](std::size_t i) {
    return Quantity("sweep " + name, parts[i], {}).value({});
  };
  Axis axis{{}, number(0), number(2)};
  const double steps = (number(1) - axis.first) / axis.step;
  if (!(steps >= 0) || axis.step == 0 || !std::isfinite(axis.first + axis.step)) {
    refuse("--sweep {}: a step of {} never leads from {} to {}; the order is start:stop:step", name,
           axis.step, axis.first, number(1));
  }
  if (steps < 1 - 1e-9 && steps > 0) {
    refuse("--sweep {}: the step {} is longer than the range; the order is start:stop:step", name,
           axis.step);
  }
  if (steps >= static_cast<double>(limits::sweep_rows)) refuse_size();
  constexpr double rounding_in_steps = 1e-6;  // so that 0:0.3:0.1 reaches its end
  axis.count = static_cast<std::int64_t>(steps + rounding_in_steps) + 1;
  constexpr int most_places = 22;  // 1e22 is the last power of ten that is exact in a double
  double divisor = 1;
  for (int places = 0; places <= most_places; ++places, divisor *= 10) {
    const double first = std::round(axis.first * divisor);
    const double step = std::round(axis.step * divisor);
    if (std::abs(first) + std::abs(step) * steps > 0x1p53) break;
    if (first / divisor == axis.first && step / divisor == axis.step)
      return {{}, first, step, divisor, axis.count};
  }
  axis.typed = {std::string(parts[0]), std::string(parts[2])};
  return axis;
}

Grid::Grid(std::span<const Assignment> sweeps) {
  for (const auto& [name, values] : sweeps) {
    if (has(names_, name)) refuse("--sweep names {} twice", name);
    Axis axis;
    const std::vector<std::string_view> parts = split(values, ':');
    // 0..1 is meant as a range too, and is told how to write one.
    if (parts.size() > 1 || values.find("..") != std::string::npos) {
      axis = read_range(name, parts);
    } else {
      for (Quantity& quantity : read_quantities("sweep " + name, values, {}))
        axis.listed.push_back(quantity.value({}));
      axis.typed = split_list(values);
      axis.count = std::ssize(axis.listed);
    }
    if (axis.count > limits::sweep_rows / size_) refuse_size();
    size_ *= axis.count;
    names_.push_back(name);
    axes_.push_back(std::move(axis));
  }
}

void Grid::point(std::int64_t index, std::span<double> values, std::span<std::string> typed) const {
  for (std::size_t k = axes_.size(); k-- > 0;) {
    const Axis& axis = axes_[k];
    const std::int64_t i = index % axis.count;
    index /= axis.count;
    values[k] = axis.listed.empty()
                    ? (axis.first + static_cast<double>(i) * axis.step) / axis.divisor
                    : axis.listed[static_cast<std::size_t>(i)];
    if (axis.typed.empty()) continue;
    typed[k] = axis.listed.empty() ? fmt::format("({})+{}*({})", axis.typed[0], i, axis.typed[1])
                                   : axis.typed[static_cast<std::size_t>(i)];
  }
}

std::vector<SweptValues> Grid::all_points() const {
  Comparison::require_room_for(size_);
  std::vector<SweptValues> points;
  for (std::int64_t index = 0; index < size_; ++index) {
    SweptValues one{Vector(names_.size()), Names(names_.size())};
    point(index, one.values, one.typed);
    points.push_back(std::move(one));
  }
  return points;
}

void Grid::require_use_in(const Problem& problem) const {
  const Names words = words_of(problem);
  for (const std::string& name : names_) {
    if (!has(words, name)) refuse("--sweep {}: nothing in the problem uses that name", name);
  }
}

}  // namespace nadir
