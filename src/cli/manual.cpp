#include <fmt/core.h>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/shell_support.hpp"
#include "formula/read/vocabulary.hpp"
#include "solve/methods.hpp"

namespace nadir {
namespace {

/// Text that roff prints as it stands, so that an example can be copied.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\'   ? "\\e"
               : c == '-'  ? "\\-"
               : c == '\'' ? "\\(aq"
               : c == '^'  ? "\\(ha"
                           : std::string(1, c);
  }
  return escaped;
}

std::string entry(std::string_view name, std::string_view rest, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(name), roff(rest), roff(text));
}

}  // namespace

std::string manual_page() {
  std::string page = fmt::format(
      ".TH NADIR 1 \"\" \"nadir " NADIR_VERSION
      "\" \"User Commands\"\n.SH NAME\nnadir \\- {}\n"
      ".SH SYNOPSIS\n.B nadir\n.I command\n.RI [ formula ]\n.RI [ options ]\n.SH COMMANDS\n",
      lower_case(program_summary));
  for (const CommandSpec& command : all_commands())
    page += entry(name_of(command.command), command.operands, command.summary);
  page += ".SH OPTIONS\n";
  for (const Option& option : all_options()) {
    std::vector<std::string> takers;
    for (const CommandSpec& command : all_commands()) {
      if (option.suits(command.command)) takers.emplace_back(name_of(command.command));
    }
    page += entry(
        (option.letter != 0 ? fmt::format("-{}, ", option.letter) : "") +
            fmt::format("--{}", option.name),
        option.value,
        fmt::format("{}. For {}.", option.help,
                    takers.size() == all_commands().size() ? "every command" : joined(takers)));
  }
  page += ".SH METHODS\n";
  for (const Method& method : all_methods()) {
    page += entry(method.name, fmt::format("({})", name_of(method.family)),
                  fmt::format("{}. Needs: {}.", method.summary, method.needs()));
  }
  page +=
      fmt::format(".SH FORMULAS\n{}\n", roff("Operators are + - * / ^, comparisons, && || and c ? "
                                             "a : b. Products may be implied, as in 2x. The "
                                             "constants are pi and e. The functions are " +
                                             joined(function_names()) + "."));
  page += ".SH EXIT STATUS\n" + entry("0", "", "An answer.") +
          entry("1", "", "No answer. The result is still printed, and stderr says why.") +
          entry("2", "", "Bad input, or output that could not be written.") + ".SH EXAMPLES\n.nf\n";
  for (const CommandSpec& command : all_commands()) {
    for (const std::string_view example : split(command.examples, '\n'))
      page += roff(example) + "\n";
  }
  return page +
         ".fi\n.SH SEE ALSO\nThe full manual is in the package's documentation folder, "
         "share/doc/nadir.\n";
}

}  // namespace nadir
