#include "verify/judge.hpp"

#include <cassert>

namespace nadir {

Verdict judge(const Grounds& grounds) {
  assert(!grounds.certificate || grounds.certificate->bound() >= 0);
  const Reason& reason = grounds.reason;
  if ((reason.needs == Reason::Needs::certificate && !grounds.certificate) ||
      (reason.needs == Reason::Needs::completeness && !grounds.completeness))
    return judge({Refusal::unproved});
  Verdict verdict(Status::stalled, reason.text, grounds.figures);
  verdict.status_ = reason.status;
  if (!verdict.ok()) return verdict;
  if (grounds.is_on_bounds) verdict.status_ = Status::boundary;
  if (grounds.certificate)
    verdict.evidence_ = {grounds.certificate->proof(), grounds.certificate->bound()};
  if (grounds.near_miss) verdict.evidence_ = {Proof::possible, grounds.near_miss};
  return verdict;
}

}  // namespace nadir
