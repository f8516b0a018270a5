// Two doubles that one instruction handles together.
#pragma once

namespace nadir {

using DoublePair = double __attribute__((vector_size(16)));

inline DoublePair swapped(DoublePair a) { return DoublePair{a[1], a[0]}; }
inline DoublePair min(DoublePair a, DoublePair b) { return a < b ? a : b; }
inline DoublePair max(DoublePair a, DoublePair b) { return a > b ? a : b; }
inline DoublePair abs(DoublePair a) { return max(a, -a); }

}  // namespace nadir
