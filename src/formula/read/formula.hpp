// From the text that a user typed to a tape.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formula/tape/tape.hpp"

namespace nadir {

using Names = std::vector<std::string>;

struct Assignment {
  std::string name;
  std::string value;  ///< A formula of the names before it.
};

/// What the rest of the problem says about a formula.
struct FormulaContext {
  Names parameters = {};
  Names variables = {};  ///< In the user's order; if empty, the other names in natural order.
  std::optional<std::size_t> most_variables = {};
  bool equation_allowed = false;                ///< Then `a = b` means `a - b`.
  bool needs_a_variable = false;                ///< Then not every name may be a parameter.
  std::string_view more_variables_advice = {};  ///< How the user could allow more variables.
  std::vector<Assignment> parts =
      {};  ///< Names for pieces of the formula, which may use its variables.
  std::shared_ptr<const DataTable> data = {};
  bool heading_allowed = true;  ///< In a system, `y = 2x` is an equation.
};

struct Formula {
  Names variables;  ///< A formula with none is a function of x, unless none is allowed.
  Tape tape;
};

/// Throws an InputError with a caret under anything that is wrong or ambiguous.
Formula read_formula(std::string_view text, const FormulaContext& context = {});

struct NamesUsed {
  Names free;  ///< Those that are no parameter, in natural order.
  Names heading;
};

/// Refuses what `read_formula` would, but for a name that has no value.
NamesUsed names_used(std::string_view text, const FormulaContext& context);

/// True if an equation starts with a heading, as `f(x) =`.
bool has_a_heading(std::string_view equation);

/// The value that muParser itself gives. The tape must agree with it.
double parser_value(std::string_view text, std::span<const double> x);

/// Every word of `text` that could be a variable or a parameter.
Names words_in(std::string_view text);

/// The words that are no function, constant or index of a sum.
Names free_names_in(std::string_view text, const Names& declared);

/// `text` as one name, spelt as formulas spell it, or nothing if it is not a name.
std::optional<std::string> read_name(std::string_view text);

/// One letter, perhaps with an index: x, θ, x12.
bool is_short_name(std::string_view name);

/// Sorts x2 before x10.
void sort_naturally(Names& names);

bool has(const Names& names, std::string_view name);
/// Appends those of `more` that it lacks.
void add_new(Names& names, const Names& more);

}  // namespace nadir
