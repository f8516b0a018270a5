// The one way to make a verdict that is an answer.
#pragma once

#include "result/verdict.hpp"

namespace nadir {

enum class Place { inside, on_boundary };

class Acceptance {
 public:
  static Verdict of(Place place, const char* text, Verdict::Figures figures, Evidence evidence) {
    Verdict verdict(Status::stalled, text, figures);
    verdict.status_ = place == Place::inside ? Status::converged : Status::boundary;
    verdict.evidence_ = evidence;
    return verdict;
  }
};

inline Verdict accept(const char* text, Verdict::Figures figures = {}, Evidence evidence = {}) {
  return Acceptance::of(Place::inside, text, figures, evidence);
}

inline Verdict accept_on_boundary(const char* text, Evidence evidence = {}) {
  return Acceptance::of(Place::on_boundary, text, {}, evidence);
}

}  // namespace nadir
