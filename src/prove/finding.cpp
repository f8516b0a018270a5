#include "prove/finding.hpp"

#include <algorithm>

namespace nadir {

void merge_touching(std::vector<Finding>& findings) {
  using Kind = Finding::Kind;
  std::sort(findings.begin(), findings.end(), [](const Finding& a, const Finding& b) {
    return mpfr_less_p(a.where.lo(), b.where.lo()) != 0;
  });
  std::vector<Finding> merged;
  for (const Finding& next : findings) {
    if (merged.empty() || merged.back().where < next.where) {
      merged.push_back(next);
      continue;
    }
    Finding& last = merged.back();
    const bool same_point = last.where.is_point() && next.where.is_point();
    const Kind proved = std::min(last.kind, next.kind);
    last.where = hull(last.where, next.where);
    last.kind = std::max(last.kind, next.kind);
    if (last.kind <= Kind::possible && proved <= Kind::exists)
      last.kind = same_point ? proved : Kind::exists;
  }
  findings = std::move(merged);
}

}  // namespace nadir
