#pragma once

#include "nadir/result.hpp"

namespace nadir {

/// Why a candidate is an answer or is none, with the words for it. Every one is in the table of
/// answers.hpp or refusals.hpp. See `Verdict` for what may stand in the text.
class Reason {
 public:
  /// What the checker must have given for it to stand.
  enum class Needs { nothing, certificate, completeness };

  Status status;
  Needs needs;
  const char* text;

 private:
  friend struct Answer;
  friend struct Refusal;

  constexpr Reason(Status its_status, const char* its_text, Needs its_needs = Needs::nothing)
      : status(its_status), needs(its_needs), text(its_text) {}
};

}  // namespace nadir
