// Step rules that check nothing, to show what a line search is for.
#include "solve/line/line.hpp"

namespace nadir::lines {

LineEnding constant(Line& line) {
  return {judge({Answer::done}), line.value_only(line.start.step, "constant")};
}

LineEnding diminishing(Line& line) {
  const double step = line.start.step / static_cast<double>(line.start.iteration + 1);
  return {judge({Answer::done}), line.value_only(step, "diminishing")};
}

}  // namespace nadir::lines
