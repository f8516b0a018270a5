#include "prove/summary.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "result/deadline.hpp"
#include "verify/judge.hpp"

namespace nadir {

Verdict out_of_time() {
  if (interrupt_requested) return interrupted_verdict;
  return {Status::incomplete, "the time ran out; narrow <--in>, or raise <--timeout>"};
}

void ProofTally::add(const std::optional<Certificate>& certificate, double error_bound) {
  ++count;
  widest = std::max(widest, error_bound);
  if (certificate) weakest = certificate->weaker(weakest.value_or(*certificate));
  possible += certificate ? 0U : 1U;
}

void ProofTally::conclude(Summary& result, Completeness completeness, Claim claim,
                          const char* root) const {
  std::string& text = result.detail;
  result.verdict =
      judge({.reason = claim == Claim::optimum ? Answer::global_optimum : Answer::complete_list,
             .certificate = weakest,
             .near_miss = possible > 0 ? std::optional(widest) : std::nullopt,
             .completeness = completeness});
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
