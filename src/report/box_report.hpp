// The result of a proof over a box.
#pragma once

#include "job/job.hpp"
#include "report/json.hpp"
#include "report/result_text.hpp"

namespace nadir {

/// `results`, `singular` and `open`, and for an optimum `x`, `fx` and `bound`.
void add_box_members(JsonObject& object, const Job& job, const BoxProofResult& result);

/// Empty if there are none.
std::string box_entries(const Job& job, const BoxProofResult& result, const Style& style);
void add_box_lines(Listing& lines, const Job& job, const BoxProofResult& result);

}  // namespace nadir
