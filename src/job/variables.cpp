#include "job/variables.hpp"

#include "base/limits.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "formula/read/vocabulary.hpp"

namespace nadir {
namespace {

/// x, y and z; or x1, x2 and so on, unless there is also an x, as in (x-x0)^2.
bool are_coordinates(const Names& some, const Names& all) {
  return std::ranges::all_of(
             some,
             [](const std::string& name) { return name == "x" || name == "y" || name == "z"; }) ||
         (!has(all, "x") && std::ranges::all_of(some, [](const std::string& name) {
           return name[0] == 'x' && all_digits(name.substr(1));
         }));
}

/// Saves a second reading of a formula of one variable.
bool may_have_several(const Problem& problem, const FormulaContext& context) {
  Names words = words_in(*problem.formula);
  std::erase_if(words, [&](const std::string& word) {
    return has(context.parameters, word) || is_reserved(word) || find_constant(word);
  });
  return words.size() > 1 || !context.parts.empty();
}

/// `xy` among x and y is a product without its sign, and no new variable. But HA among the
/// unknowns H and A is one, if there is an equation for each.
void refuse_run_together(const std::string& name, const Names& names, const Names& parameters,
                         bool is_square) {
  Names factors;
  for (std::string_view rest = name; !rest.empty(); rest.remove_prefix(factors.back().size())) {
    std::size_t size = std::min(rest.size(), name.size() - 1);
    while (size > 0 && !has(names, rest.substr(0, size)) && !has(parameters, rest.substr(0, size)))
      --size;
    if (size == 0) return;
    factors.emplace_back(rest.substr(0, size));
  }
  if (is_square && std::ranges::all_of(factors, [&](const auto& one) { return has(names, one); }))
    return;
  refuse("'{}' would be a variable of its own: write {}, or name it in <--vars>", name,
         joined(factors, "*"));
}

void check_equation_count(const Names& unknowns, std::size_t equations, const Names& named) {
  if (unknowns.size() <= equations) return;
  Names likely;
  for (const std::string& name : unknowns) {
    if (!has(named, name) && !are_coordinates({name}, unknowns)) likely.push_back(name);
  }
  refuse("{} cannot fix {} unknowns, {}: add {}{}", counted(equations, "equation"), unknowns.size(),
         printable(joined(unknowns)), unknowns.size() == equations + 1 ? "one" : "more",
         for_the_program(", or use --set for " +
                         (likely.empty() ? "a parameter" : printable(joined(likely, " or ")))));
}

void check_variables(const Names& names, const Names& named) {
  for (const std::string& name : named) {
    if (!has(names, name))
      refuse("{} is named by <--from> or <--in>, but is no variable of the problem, which has {}",
             name, names.empty() ? "none" : printable(joined(names)));
  }
  if (names.size() > limits::variables)
    refuse("there are {} variables, and the limit is {}", names.size(), limits::variables);
}

/// In a command, as in awk '{print}', these are code.
bool is_a_word_of_awk(std::string_view name) {
  return has({"print", "printf", "next", "nextfile", "exit", "getline", "break", "continue"}, name);
}

/// The placeholders that are variables, where --vars does not say.
Names likely_variables(const Problem& problem, const FormulaContext& context,
                       const std::vector<Statement>& statements) {
  const Names named = problem.named_variables();
  Names shown = words_in_formulas(problem, context, statements);
  add_new(shown, named);
  Names names = unset_placeholders(problem, context.parameters, shown);
  if (problem.input_template) add_new(shown, placeholders_in(problem.input_template->text));
  const bool is_root = problem.command == Command::root;
  const std::size_t expected =
      std::max<std::size_t>(1, is_root ? statements.size() : problem.options.from.size());
  // Beside names that are surely variables, braces around a longer word may be the command's own.
  if (names.size() > expected && (!named.empty() || std::ranges::any_of(names, is_short_name))) {
    std::erase_if(names,
                  [&](const auto& name) { return !is_short_name(name) && !has(shown, name); });
  }
  sort_naturally(names);
  if (names.size() <= expected || (is_root && !statements.empty())) return names;
  // The a of "{x} {a}" is more likely a parameter that lacks its value.
  Names others = names;
  std::erase_if(others, [&](const std::string& name) { return has(shown, name); });
  const bool may_be_more = !is_root && (problem.options.from.empty() || !named.empty());
  const bool is_in_doubt = has(names, "x") || (!named.empty() && !problem.has_interval);
  if (others.empty() || (may_be_more && (!is_in_doubt || are_coordinates(others, names))))
    return names;
  refuse(
      "{{{0}}} has no value: give it one with --set {0}=VALUE, or name the variables with --vars",
      others[0] == "x" ? others.back() : others[0]);
}

}  // namespace

Names stated_variables(const Problem& problem, const FormulaContext& context,
                       const std::vector<Statement>& statements) {
  const bool is_root = problem.command == Command::root;
  const bool is_system = is_root && !statements.empty();
  const Names named = problem.named_variables();
  if (named.empty() && statements.empty() && problem.variables.empty() &&
      (is_root || !problem.options.from.empty() || !may_have_several(problem, context)))
    return {};

  FormulaContext reading = context;
  reading.variables = problem.variables.empty() ? named : problem.variables;
  Names names = problem.variables;
  Names stated = named;
  add_new(stated, problem.whole);
  if (names.empty()) {
    bool keeps_order = false;
    if (!is_system) {
      const NamesUsed used = names_used(*problem.formula, reading);
      names = used.heading.empty() ? used.free : used.heading;
      add_new(stated, used.heading);
      keeps_order = !used.heading.empty();
    }
    for (const Statement& statement : statements) {
      const Names own = names_used(statement.equation, for_a_statement(reading)).free;
      add_new(names, own);
      add_new(stated, own);
    }
    if (!keeps_order) sort_naturally(names);

    const bool is_square = is_system && names.size() == statements.size();
    for (const std::string& name : names) {
      if (!has(named, name) && !keeps_order && names.size() > 1)
        refuse_run_together(name, names, context.parameters, is_square);
    }
  }
  check_variables(names, named);
  if (is_root && (is_system || !problem.variables.empty() || named.size() > 1))
    check_equation_count(names, std::max<std::size_t>(1, statements.size()), named);
  if (!problem.variables.empty() || is_system ||
      names.size() <= std::max<std::size_t>(1, problem.options.from.size()))
    return names;
  Names others = names;
  std::erase_if(others, [&](const std::string& name) { return has(stated, name); });
  if (!is_root && are_coordinates(others, names)) return names;
  std::erase_if(names, [&](const std::string& name) { return has(others, name); });
  return names;
}

Names words_in_formulas(const Problem& problem, const FormulaContext& context,
                        const std::vector<Statement>& statements) {
  Names words = problem.formula && (statements.empty() || problem.command != Command::root)
                    ? words_in(*problem.formula)
                    : Names();
  for (const Statement& statement : statements) add_new(words, words_in(statement.equation));
  for (const Assignment& part : context.parts) add_new(words, words_in(part.value));
  return words;
}

Names unset_placeholders(const Problem& problem, const Names& parameters, const Names& meant) {
  Names names = problem.placeholders();
  std::erase_if(names, [&](const std::string& name) {
    return has(parameters, name) || (is_a_word_of_awk(name) && !has(meant, name));
  });
  return names;
}

Names command_variables(const Problem& problem, const FormulaContext& context,
                        const std::vector<Statement>& statements) {
  Names names = problem.variables.empty() ? likely_variables(problem, context, statements)
                                          : problem.variables;
  const Names placeholders = problem.placeholders();
  for (const std::string& name : names) {
    if (!has(placeholders, name)) refuse("the command has no {{{}}} to put the variable in", name);
  }
  if (names.empty()) {
    refuse(
        "the command needs {{x}} where the variable goes, as in --exec './model {{x}}'; name any "
        "other with --vars");
  }
  check_variables(names, problem.named_variables());
  if (problem.command == Command::root)
    check_equation_count(names, std::max<std::size_t>(1, statements.size()),
                         problem.named_variables());
  return names;
}

}  // namespace nadir
