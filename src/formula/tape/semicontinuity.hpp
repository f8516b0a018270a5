// Which of its two values a formula takes at a jump.
#pragma once

#include "formula/tape/encloser.hpp"

namespace nadir {

/// What is proved over a box. A continuous function is both.
struct Semicontinuity {
  bool lower = false;  ///< At each jump it takes the lower value, as ceil does.
  bool upper = false;

  [[nodiscard]] Semicontinuity negated() const { return {upper, lower}; }
};

/// Over the interval of the formula's last enclosure.
Semicontinuity semicontinuity_of(const Encloser& formula);

}  // namespace nadir
