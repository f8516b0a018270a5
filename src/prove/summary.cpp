#include "prove/summary.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "verify/accept.hpp"

namespace nadir {

void ProofTally::add(Proof proof, double error_bound) {
  evidence = {count++ == 0 ? proof : std::max(evidence.proof, proof),
              std::max(evidence.error_bound.value_or(0), error_bound)};
  possible += proof == Proof::possible ? 1 : 0;
}

void ProofTally::conclude(Summary& result, Claim claim, const char* root) const {
  std::string& text = result.detail;
  result.verdict =
      accept(claim == Claim::optimum ? "proved: the global {minimum}" : "proved: ", {}, evidence);
  if (claim == Claim::optimum) {
    if (count > 1)
      text = fmt::format(", taken at {} points{}", count,
                         possible > 0 ? " whose values cannot be told apart" : "");
    if (holes > 0) text += ", at a hole: f is undefined there, and this is its limit";
  } else {
    const char* noun = claim == Claim::stationary_points ? "stationary point" : root;
    text =
        count == 0 ? fmt::format("there is no {}", noun) : counted(count, noun) + ", and no other";
    if (stretches > 0)
      text += fmt::format(" (counting {} as one each)", counted(stretches, "level range"));
    if (possible > 0) text += fmt::format("; {} cannot be told from a near miss", possible);
  }
  if (singular > 0) text += ", apart from " + counted(singular, "singular point");
}

}  // namespace nadir
