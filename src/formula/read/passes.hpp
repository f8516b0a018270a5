// The passes over a formula's tokens, in the order in which formula.cpp makes them.
#pragma once

#include <map>

#include "formula/read/formula.hpp"
#include "formula/read/token.hpp"

namespace nadir {

/// Cuts the text into tokens. Words come back as `name`, whatever they turn out to be.
Tokens scan(const Source& source);

/// Rewrites notations of LaTeX, Mathematica and spreadsheets, and refuses those that would be read
/// with another meaning.
void translate_pasted(Tokens& tokens, const Source& source);

/// Removes a heading such as `f(x, y) =`, `y =`, `@(x)` or `lambda x:`, and returns its arguments.
Names take_heading(Tokens& tokens, const FormulaContext& context);

/// Marks functions and constants, and joins indexed names such as `x[1]`. Refuses misspellings.
void resolve_words(Tokens& tokens, const Names& declared, const Source& source);

/// Rewrites `|x|`, `√x` and `sin^2(x)` as calls, so that every function has its bracket.
void expand_shorthand(Tokens& tokens, const Source& source);

/// Checks the order of the tokens and writes out what was implied: products, and `a = b` as
/// `(a)-(b)`. muParser accepts whatever this returns, and reads it as the user meant it.
Tokens make_explicit(const Tokens& tokens, bool equation_allowed, const Source& source);

/// Puts each part's tokens, in brackets, in place of its name. The tape then computes it once.
void insert_parts(Tokens& tokens, const std::map<std::string, Tokens>& parts);

/// Gives every sum and product the form `sum(E, counter, first, last)`. The tokens of its counter
/// and of the columns inside it become `TokenKind::bound`, with the text `LOOP` or `LOOP:COLUMN`.
void bind_loops(Tokens& tokens, const DataTable* data, const Source& source);
/// Begins the `LOOP` of an integral.
inline constexpr std::string_view integral_mark = "d";

/// The variables in order. Refuses a name that can only be a parameter without a value.
Names choose_variables(const Tokens& tokens, const FormulaContext& context, const Names& heading,
                       const Source& source);

}  // namespace nadir
