#include "formula/tape/tape.hpp"

#include <algorithm>
#include <numbers>
#include <set>

#include "base/limits.hpp"
#include "base/real.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/functions/operation.hpp"

namespace nadir {
namespace {

bool holds_an_integral(const Loop& loop) {
  return std::ranges::any_of(loop.body, [](const Node& node) {
    return node.op == &operators::integral ||
           (node.loop != nullptr && holds_an_integral(*node.loop));
  });
}

}  // namespace

bool Tape::has_pieces() const {
  return std::ranges::any_of(repeated_nodes(), [this](const Node& node) {
    return node.op->nature == Nature::piecewise && varies[node.out] != 0;
  });
}

std::vector<Node> Tape::repeated_nodes() const {
  std::vector<Node> nodes = varying;
  for (const auto& loop : loops) nodes.insert(nodes.end(), loop->body.begin(), loop->body.end());
  return nodes;
}

double literal_value(const std::string& text) {
  if (text == "pi") return std::numbers::pi;
  if (text == "e") return std::numbers::e;
  if (text == "inf") return infinity;
  return plain_number(text).value_or(not_a_number);
}

TapeBuilder::TapeBuilder(std::size_t variable_count, std::size_t parameter_count) {
  tape_.variable_count = variable_count;
  tape_.parameter_count = parameter_count;
  tape_.varies.assign(variable_count, 1);
  tape_.varies.resize(variable_count + parameter_count, 0);
  depends_on_.resize(tape_.varies.size());
}

Slot TapeBuilder::new_slot(bool varies, LoopSet loops) {
  depends_on_.push_back(loops);
  tape_.varies.push_back(varies ? 1 : 0);
  return static_cast<Slot>(tape_.varies.size() - 1);
}

Slot TapeBuilder::literal(const std::string& text) {
  const auto [entry, is_new] = literals_.try_emplace(text);
  if (is_new) {
    entry->second = new_slot(false);
    tape_.literals.push_back({entry->second, text, literal_value(text)});
  }
  return entry->second;
}

Slot TapeBuilder::emit(const Operation& op, Slot a, Slot b) {
  // A square is faster than pow, and over an interval it is tighter than a product.
  const auto two = literals_.find("2");
  const bool squares = (&op == &operators::multiply && a == b) ||
                       (&op == &operators::power && two != literals_.end() && b == two->second);
  return squares ? emit(operators::square, a) : emit(op, a, b, a);
}

Slot TapeBuilder::emit(const Operation& op, Slot a, Slot b, Slot c) {
  const auto [entry, is_new] = nodes_.try_emplace({&op, a, b, c});
  if (is_new) {
    const bool varies = (tape_.varies[a] | tape_.varies[b] | tape_.varies[c]) != 0;
    entry->second = new_slot(varies, depends_on_[a] | depends_on_[b] | depends_on_[c]);
    place({&op, entry->second, a, b, c});
  }
  return entry->second;
}

Slot TapeBuilder::splice(const Tape& other, std::span<const Slot> inputs,
                         const std::function<Slot(const Node&, Slot)>& first_operand) {
  std::vector<Slot> ours(inputs.begin(), inputs.end());
  ours.resize(other.varies.size());
  for (const Literal& number : other.literals) ours[number.slot] = literal(number.text);
  const std::function<void(const std::vector<Node>&)> copy = [&](const std::vector<Node>& nodes) {
    for (const Node& node : nodes) {
      if (const Loop* loop = node.loop) {
        const Slot counter = ours[loop->counter] =
            open_loop(loop->reduction == Reduction::integral);
        for (const auto& [slot, values] : loop->columns)
          ours[slot] = column(counter, other.data,
                              static_cast<std::size_t>(values - other.data->columns.data()));
        copy(loop->body);
        ours[node.out] =
            close_loop(loop->reduction, counter, ours[loop->term], ours[node.a], ours[node.b]);
        continue;
      }
      const Operation& op = *node.op;
      const Slot a = first_operand ? first_operand(node, ours[node.a]) : ours[node.a];
      ours[node.out] = op.arity == 1   ? emit(op, a)
                       : op.arity == 2 ? emit(op, a, ours[node.b])
                                       : emit(op, a, ours[node.b], ours[node.c]);
    }
  };
  copy(other.fixed);
  copy(other.varying);
  return ours[other.result];
}

void TapeBuilder::place(const Node& node) {
  (depends_on_[node.out] != 0 ? in_loops_
   : varies(node.out)         ? tape_.varying
                              : tape_.fixed)
      .push_back(node);
}

Slot TapeBuilder::open_loop(bool is_integral) {
  if (loops_opened_ == limits::loops)
    refuse("the formula has more than the limit of {} sums and products", limits::loops);
  const Slot counter = new_slot(is_integral, LoopSet{1} << loops_opened_++);
  open_[counter].counter = counter;
  return counter;
}

Slot TapeBuilder::column(Slot counter, std::shared_ptr<const DataTable> data, std::size_t index) {
  tape_.data = std::move(data);
  const Slot slot = new_slot(false, depends_on_[counter]);
  open_.at(counter).columns.emplace_back(slot, &tape_.data->columns[index]);
  return slot;
}

Slot TapeBuilder::close_loop(Reduction reduction, Slot counter, Slot term, Slot first, Slot last) {
  auto loop = std::make_shared<Loop>(std::move(open_.at(counter)));
  loop->reduction = reduction;
  loop->term = term;
  const LoopSet own = depends_on_[counter];
  const auto is_inside = [&](const Node& node) { return (depends_on_[node.out] & own) != 0; };
  std::ranges::copy_if(in_loops_, std::back_inserter(loop->body), is_inside);
  std::erase_if(in_loops_, is_inside);
  std::set<Slot> read = {term};
  for (const Node& node : loop->body) {
    if (node.loop != nullptr) read.insert(node.loop->inputs.begin(), node.loop->inputs.end());
    read.insert({node.a, node.b, node.c});
  }
  std::ranges::copy_if(read, std::back_inserter(loop->inputs),
                       [&](Slot slot) { return varies(slot) && (depends_on_[slot] & own) == 0; });
  const bool is_integral = reduction == Reduction::integral;
  if (is_integral && holds_an_integral(*loop))
    refuse("an integral inside another cannot use the outer one's variable");
  const Slot out =
      new_slot(is_integral ? !loop->inputs.empty() || varies(first) || varies(last) : varies(term),
               (depends_on_[term] | depends_on_[first] | depends_on_[last]) & ~own);
  place({is_integral ? &operators::integral : &operators::loop, out, first, last, first,
         tape_.loops.emplace_back(std::move(loop)).get()});
  return out;
}

Tape TapeBuilder::finish(Slot result) {
  tape_.result = result;
  return std::move(tape_);
}

Slot TapeBuilder::number(double x) {
  const Slot size = literal(number_text(std::abs(x)));
  return x < 0 ? emit(operators::negate, size) : size;
}

}  // namespace nadir
