#pragma once

#include <vector>

#include "formula/tape/tape.hpp"

namespace nadir {

/// Nodes compiled for the sake of plain values, which a batch asks for millions of times. The last
/// result stays in a register, since reading it back from its slot would stall every step.
class CompiledNodes {
 public:
  /// Leaves the value of slot `result` in the register.
  CompiledNodes(const std::vector<Node>& nodes, Slot result);

  /// Fills the nodes' slots. `first` is the value of slot 0.
  double run(double* slots, double first) const {
    double latest = first;
    for (const Instruction* step = instructions_.data();; ++step) {
      const double other = slots[step->other];
      switch (step->code) {
        case Code::end: return latest;
        case Code::load: latest = other; continue;
        case Code::add: latest += other; break;
        case Code::subtract: latest -= other; break;
        case Code::subtract_from: latest = other - latest; break;
        case Code::multiply: latest *= other; break;
        case Code::divide: latest /= other; break;
        case Code::divide_into: latest = other / latest; break;
        case Code::call: latest = step->function(latest, other, slots[step->node.c]); break;
        case Code::loop: latest = run_loop(*step, slots); break;
      }
      slots[step->node.out] = latest;
    }
  }

 private:
  enum class Code {
    end,
    load,
    add,
    subtract,
    subtract_from,
    multiply,
    divide,
    divide_into,
    call,
    loop
  };

  struct Instruction {
    Code code;
    Slot other = 0;
    Node node = {};
    double (*function)(double, double, double) = nullptr;
    std::size_t body = 0;
  };

  [[gnu::noinline]] double run_loop(const Instruction& step, double* slots) const;

  std::vector<Instruction> instructions_;
  std::vector<CompiledNodes> bodies_;
};

/// Gives a loop's counter and columns their values for one term.
inline void enter_term(const Loop& loop, std::int64_t count, double* slots) {
  slots[loop.counter] = static_cast<double>(count);
  for (const auto& [slot, column] : loop.columns)
    slots[slot] = (*column)[static_cast<std::size_t>(count)];
}

}  // namespace nadir
