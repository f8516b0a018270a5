#pragma once

#include <array>
#include <cstdint>

namespace nadir {

/// All that fit in 64 bits. Each is exact as a double too.
inline constexpr auto powers_of_ten = [] {
  std::array<std::uint64_t, 20> all{1};
  for (std::size_t i = 1; i < all.size(); ++i) all[i] = 10 * all[i - 1];
  return all;
}();

}  // namespace nadir
