#include "formula/read/bytecode.hpp"

#include <fmt/core.h>
#include <muParserBase.h>

#include <algorithm>
#include <map>

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "formula/functions/operation.hpp"
#include "formula/read/passes.hpp"
#include "formula/read/vocabulary.hpp"
#include "formula/tape/evaluator.hpp"

namespace nadir {
namespace {

Tape definition_of(const NamedFunction& function) {
  Names arguments = {"a", "b", "c"};
  arguments.resize(function.arity);
  // Unlike a condition, a term of 0 leaves the function smooth.
  const std::string text = function.guard.empty()
                               ? std::string(function.definition)
                               : fmt::format("({})+0*({})", function.definition, function.guard);
  return read_formula(text, {.variables = arguments}).tape;
}

/// f(a), or f(a, b), or f(f(a, b), c) and so on, for doubles and for tape slots alike.
template <class Value, class Apply>
Value folded(std::span<const Value> arguments, Apply apply) {
  Value result = apply(arguments[0], arguments[std::min<std::size_t>(1, arguments.size() - 1)]);
  for (std::size_t i = 2; i < arguments.size(); ++i) result = apply(result, arguments[i]);
  return result;
}

double call_named(void* named, const double* values, int count) {
  const std::span arguments(values, static_cast<std::size_t>(count));
  const NamedFunction& function =
      *with_arity(*static_cast<const NamedFunction*>(named), arguments.size());
  if (function.reduction) return not_a_number;  // muParser has no loops
  if (function.operation == nullptr) return Evaluator(definition_of(function)).value(arguments);
  if (function.arity == 3)
    return function.operation->value(arguments[0], arguments[1], arguments[2]);
  return folded(arguments, [&](double a, double b) { return function.operation->value(a, b, a); });
}

/// muParser without its own functions and constants, several of which lose digits.
class BareParser final : public mu::ParserBase {
 public:
  BareParser() {
    DefineNameChars("_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    DefineOprtChars("+-*^/?<>=!&|");
    DefineInfixOprtChars("-");
    DefineInfixOprt("-", [](double u) { return -u; });
    EnableOptimizer(false);  // it reorders arithmetic, which moves roots
  }

 private:
  void InitCharSets() override {}
  void InitFun() override {}
  void InitConst() override {}
  void InitOprt() override {}
};

/// The shortest names there are, since muParser limits the length of its text.
std::string short_name(std::size_t index) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const std::string last(1, letters[index % letters.size()]);
  return index < letters.size() ? last : short_name(index / letters.size() - 1) + last;
}

/// The slot for each token of `TokenKind::bound`.
class BoundSlots {
 public:
  BoundSlots(TapeBuilder& builder, std::shared_ptr<const DataTable> data)
      : builder_(builder), data_(std::move(data)) {}

  Slot of(const std::string& text) {
    if (const auto known = slots_.find(text); known != slots_.end()) return known->second;
    const std::size_t colon = text.find(':');
    const Slot slot =
        colon == std::string::npos
            ? builder_.open_loop(text.starts_with(integral_mark))
            : builder_.column(of(text.substr(0, colon)), data_, std::stoul(text.substr(colon + 1)));
    return slots_[text] = slot;
  }

 private:
  TapeBuilder& builder_;
  std::shared_ptr<const DataTable> data_;
  std::map<std::string, Slot> slots_;
};

class Lowering {
 public:
  Lowering(TapeBuilder& builder, const double* slot_values)
      : builder_(builder), slot_values_(slot_values) {}

  Slot run(const mu::SToken* code) {
    for (; code->Cmd != mu::cmEND; ++code) take(*code);
    return stack_.back();
  }

 private:
  Slot pop() {
    const Slot top = stack_.back();
    stack_.pop_back();
    return top;
  }

  void binary(const Operation& op, bool swapped = false) {
    const Slot b = pop();
    const Slot a = pop();
    stack_.push_back(swapped ? builder_.emit(op, b, a) : builder_.emit(op, a, b));
  }

  Slot apply(const NamedFunction& function, std::span<const Slot> arguments) {
    if (function.reduction) {
      if (function.reduction != Reduction::integral &&
          (builder_.varies(arguments[2]) || builder_.varies(arguments[3])))
        refuse("the limits of {} cannot depend on a variable{}", function.name(),
               for_the_program("; give it a value with --set"));
      return builder_.close_loop(*function.reduction, arguments[1], arguments[0], arguments[2],
                                 arguments[3]);
    }
    if (function.operation == nullptr) return builder_.splice(definition_of(function), arguments);
    if (function.arity == 3)
      return builder_.emit(*function.operation, arguments[0], arguments[1], arguments[2]);
    const Slot result =
        folded(arguments, [&](Slot a, Slot b) { return builder_.emit(*function.operation, a, b); });
    const bool is_length = arguments.size() > 2 && &function == find_function("hypot");
    return is_length ? builder_.emit(operators::length, sum_of_squares(arguments), result) : result;
  }

  /// hypot(hypot(x, y), 1) has a part with a kink at 0, where the whole has none.
  Slot sum_of_squares(std::span<const Slot> arguments) {
    std::vector<Slot> squares;
    for (const Slot side : arguments) squares.push_back(builder_.emit(operators::square, side));
    return folded<Slot>(squares,
                        [&](Slot a, Slot b) { return builder_.emit(operators::add, a, b); });
  }

  void call(const mu::SToken& code) {
    const auto* function = static_cast<const NamedFunction*>(code.Fun.cb._pUserData);
    if (function == nullptr) return stack_.push_back(builder_.emit(operators::negate, pop()));
    const auto count = static_cast<std::size_t>(std::abs(code.Fun.argc));
    const auto arguments = std::span<const Slot>(stack_).last(count);
    const Slot result = apply(*with_arity(*function, count), arguments);
    stack_.resize(stack_.size() - count);
    stack_.push_back(result);
  }

  void take(const mu::SToken& code) {
    switch (code.Cmd) {
      case mu::cmVAR: return stack_.push_back(static_cast<Slot>(code.Val.ptr - slot_values_));
      case mu::cmADD: return binary(operators::add);
      case mu::cmSUB: return binary(operators::subtract);
      case mu::cmMUL: return binary(operators::multiply);
      case mu::cmDIV: return binary(operators::divide);
      case mu::cmPOW: return binary(operators::power);
      case mu::cmLT: return binary(operators::less);
      case mu::cmLE: return binary(operators::less_equal);
      case mu::cmGT: return binary(operators::less, true);
      case mu::cmGE: return binary(operators::less_equal, true);
      case mu::cmEQ: return binary(operators::equal);
      case mu::cmNEQ: return binary(operators::not_equal);
      case mu::cmLAND: return binary(operators::both);
      case mu::cmLOR: return binary(operators::either);
      case mu::cmFUNC: return call(code);
      case mu::cmIF:
      case mu::cmELSE: return;  // the tape computes both branches, then selects
      case mu::cmENDIF: {
        const Slot otherwise = pop();
        const Slot then = pop();
        return stack_.push_back(builder_.emit(operators::select, pop(), then, otherwise));
      }
      default: refuse("this version of muParser gives code that nadir cannot read");
    }
  }

  TapeBuilder& builder_;
  const double* slot_values_;
  std::vector<Slot> stack_;
};

}  // namespace

Parsed parse_tokens(const Tokens& tokens, const Names& inputs, std::size_t variable_count,
                    std::span<const double> point, const std::shared_ptr<const DataTable>& data) {
  TapeBuilder builder(variable_count, inputs.size() - variable_count);
  std::map<std::string_view, Slot> input_slots;
  for (std::size_t i = 0; i < inputs.size(); ++i) input_slots[inputs[i]] = static_cast<Slot>(i);
  BoundSlots bound_slots(builder, data);
  // Numbers go in as variables too: an address then tells the slot, and the slot has the text.
  std::vector<double> values(inputs.size() + tokens.size());
  std::copy(point.begin(), point.end(), values.begin());
  try {
    BareParser parser;
    std::map<Slot, std::string> slot_names;
    std::string text;
    for (const Token& token : tokens) {
      if (token.kind == TokenKind::name || token.kind == TokenKind::number ||
          token.kind == TokenKind::bound) {
        const bool number = token.kind == TokenKind::number;
        const Slot slot = number                           ? builder.literal(token.text)
                          : token.kind == TokenKind::bound ? bound_slots.of(token.text)
                                                           : input_slots.at(token.text);
        if (number) values[slot] = literal_value(token.text);
        const auto [entry, is_new] = slot_names.try_emplace(slot, short_name(slot_names.size()));
        if (is_new) parser.DefineVar(entry->second, &values[slot]);
        text += entry->second;
      } else if (token.kind == TokenKind::function) {
        const NamedFunction* function = find_function(token.text);
        const std::string name =
            "_" + short_name(static_cast<std::size_t>(function - named_functions().data()));
        parser.DefineFunUserData(name, call_named, const_cast<NamedFunction*>(function), false);
        text += name;
      } else {
        text += token.text;
      }
    }
    if (text.size() > limits::formula_length) {
      refuse("with its products written out, the formula is longer than the limit of {} characters",
             limits::formula_length);
    }
    parser.SetExpr(text);
    const double value = parser.Eval();
    const Slot result = Lowering(builder, values.data()).run(parser.GetByteCode().GetBase());
    return {builder.finish(result), value};
  } catch (const mu::ParserError& error) {
    refuse("the formula cannot be read: {}", error.GetMsg());
  }
}

}  // namespace nadir
