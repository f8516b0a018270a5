#include "plot/profile.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "plot/curve.hpp"

namespace nadir {
namespace {

/// From 1 to `last`, it rises at each ratio.
Series staircase(const std::vector<double>& ratios, std::size_t problems, double last) {
  Series stairs;
  double ratio = 1;
  for (auto next = ratios.begin(); ratio < last;) {
    next = std::upper_bound(next, ratios.end(), ratio);
    const double share = static_cast<double>(next - ratios.begin()) / static_cast<double>(problems);
    stairs.push_back({ratio, share});
    ratio = next == ratios.end() ? last : *next;
    stairs.push_back({ratio, share});
  }
  return stairs;
}

}  // namespace

void draw_profile(Picture& picture, const Profile& profile) {
  constexpr Range beside_key{0.09, 0.76};
  constexpr Range with_no_key_below{0.14, 0.88};
  const std::vector<Profile::Ratios> methods = profile.ratios();
  double worst = 2;
  for (const Profile::Ratios& method : methods) {
    if (!method.values.empty()) worst = std::max(worst, method.values.back());
  }
  const double last = std::pow(worst, 1.1);  // so that the last step shows
  picture.heading = "performance profile of " + counted(profile.problems(), "problem");
  Panel& panel = picture.panel(beside_key, with_no_key_below);
  panel.key = KeyPlace::right;
  panel.x = {.label = "τ, a multiple of the fewest evaluations",
             .range = {1, last},
             .is_logarithmic = true};
  panel.y = {.label = picture.is_for_terminal() ? "share" : "share of problems solved within τ",
             .range = {-0.02, 1.02}};
  for (std::size_t i = 0; i < methods.size(); ++i) {
    Pen pen = pen::nth(i);
    pen.mark = Mark::none;
    // Lines often coincide, so each is thinner than the one beneath it.
    pen.width = part_way(5, 1.5, static_cast<double>(i) / static_cast<double>(methods.size()));
    picture.draw(staircase(methods[i].values, profile.problems(), last), pen, methods[i].method);
  }
}

}  // namespace nadir
