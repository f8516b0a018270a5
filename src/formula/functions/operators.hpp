// The operations that have a symbol rather than a name.
#pragma once

namespace nadir {

class Operation;

namespace operators {

extern const Operation negate, add, subtract, multiply, divide, square, power;
extern const Operation less, less_equal, equal, not_equal, both, either;
/// a ? b : c
extern const Operation select;
/// The square root of a sum of squares `a`. Its value in doubles is `b`, the same length found
/// without overflow.
extern const Operation length;
/// Marks a sum or a product, which each kind of number runs in its own way.
extern const Operation loop;
/// Marks an integral, which has no enclosure.
extern const Operation integral;

}  // namespace operators
}  // namespace nadir
