// The value and the derivatives of a node that is an integral. `body` is its loop's compiled body.
#pragma once

#include <functional>

#include "formula/tape/compiled_nodes.hpp"
#include "formula/tape/sweeps.hpp"

namespace nadir {

/// NaN if it does not converge, or if its digits are in doubt.
double integral_value(const Node& node, const CompiledNodes& body, double* slots);

/// Fills the sweeps from the present values of the body's slots.
using LineariseBody = std::function<void(Sweeps<double>&)>;

/// By the loop's inputs and then by the two limits, up to `order`.
WideNode<double> integral_partials(const Node& node, const CompiledNodes& body, double* slots,
                                   std::size_t order, const LineariseBody& linearise);

}  // namespace nadir
