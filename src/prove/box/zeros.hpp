#pragma once

#include <bitset>

#include "base/limits.hpp"
#include "linear/matrix.hpp"
#include "prove/box/proof.hpp"

namespace nadir {

using VariableSet = std::bitset<limits::box_variables>;

/// The variables that stand at the lower and at the upper end of their sides.
struct BoxFace {
  VariableSet lower, upper;

  [[nodiscard]] bool holds(std::size_t i) const { return lower[i] || upper[i]; }
  bool operator==(const BoxFace&) const = default;
};

struct FoundZero {
  BoxFace face;
  Vector x;
  Box box;
  Box region;  ///< Has no other zero.
  PointKind point;
};

/// The zeros of the equations, or of the gradient along a face, that have been proved so far.
class BoxZeros {
 public:
  BoxZeros(const BoxTask& task, std::int64_t& checks);

  /// True if the box can hold no zero but one that is known.
  [[nodiscard]] bool account_for(const BoxFace& face, const Box& box) const;
  enum class Result { empty, narrowed, failed };
  /// By Krawczyk's operator.
  Result narrow(const BoxFace& face, Box& box);
  /// Adds the zero that Newton's method reaches from the middle of the box, if that can be proved.
  const FoundZero* add_from(const BoxFace& face, const Box& box);

  std::vector<FoundZero> found;

 private:
  [[nodiscard]] std::vector<std::size_t> free_on(const BoxFace& face) const;
  template <AnyInterval I>
  Box values(const Box& point, std::span<const std::size_t> free);
  Box jacobian(const Box& box, std::span<const std::size_t> free);
  [[nodiscard]] std::pair<Vector, Matrix> in_doubles(const Vector& x,
                                                     std::span<const std::size_t> free) const;
  Box lonely_region(const Box& zero, std::span<const std::size_t> free);

  const BoxTask& task_;
  std::int64_t& checks_;
  std::size_t n_;
};

inline double side_length(FastInterval side) { return side.hi() - side.lo(); }
bool box_holds(const Box& outer, const Box& inner);
bool boxes_overlap(const Box& a, const Box& b);

}  // namespace nadir
