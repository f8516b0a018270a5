#include "verify/judge.hpp"

#include <cassert>

namespace nadir {

Verdict judge(const Grounds& grounds) {
  assert(!grounds.certificate || grounds.certificate->bound() >= 0);
  const Reason& reason = grounds.reason;
  // One object is returned on every path, and so is never copied: a batch comes here for each row.
  Verdict verdict(Status::stalled, reason.text, grounds.figures);
  verdict.status_ = reason.status;
  if ((reason.needs == Reason::Needs::certificate && !grounds.certificate) ||
      (reason.needs == Reason::Needs::completeness && !grounds.completeness))
    verdict = judge({Refusal::unproved});
  if (!verdict.ok()) return verdict;
  if (grounds.is_on_bounds) verdict.status_ = Status::boundary;
  if (grounds.certificate) {
    verdict.evidence_.proof = grounds.certificate->proof();
    verdict.evidence_.error_bound = grounds.certificate->bound();
  }
  if (grounds.near_miss) verdict.evidence_ = {Proof::possible, grounds.near_miss};
  return verdict;
}

}  // namespace nadir
