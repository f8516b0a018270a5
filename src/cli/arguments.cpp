// The only file that sees CLI11, which is slow to compile.
#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/separator.hpp"
#include "cli/shell_support.hpp"
#include "formula/read/formula.hpp"
#include "report/output.hpp"

namespace nadir {
namespace {

std::string overview() {
  std::string text =
      fmt::format("{}.\n\nUsage: nadir COMMAND [OPTIONS]\n\nCommands:\n", program_summary);
  for (const CommandSpec& command : all_commands())
    text += fmt::format("  {:<12}{}\n", name_of(command.command), command.summary);
  return text + R"~(
  completion  Print the completion script for bash, zsh or fish
  manual      Print the manual page

Examples:
  nadir min "x^2+exp(x)"
  nadir root "cos(x) = x" --in 0,1
  nadir COMMAND --help

Exit code 0 is an answer, 1 is no answer, and 2 is bad input. --version prints the version.
)~";
}

const CommandSpec& require_command(const std::string& name) {
  std::vector<std::string> names;
  for (const CommandSpec& command : all_commands()) {
    if (name_of(command.command) == usual_command_name(name)) return command;
    names.emplace_back(name_of(command.command));
  }
  const std::string plain = lower_case(name);
  const std::optional<std::string> likely = plain.starts_with("mini")   ? "min"
                                            : plain.starts_with("maxi") ? "max"
                                            : plain == "zero"           ? "root"
                                                              : likely_spelling(name, names);
  refuse(
      "there is no command '{}'{} The command comes first, as in: nadir min \"x^2+exp(x)\". Choose "
      "from {}",
      printable(name), likely ? fmt::format(": did you mean {}?", *likely) : ".", joined(names));
}

std::string footer_of(const CommandSpec& command) {
  std::string footer;
  const Option& method = *find_option("method");
  if (method.suits(command.command) && (problem_commands | Command::fit).has(command.command)) {
    std::string line = "Methods:";
    for (const std::string& name : method.choices(command.command)) {
      if (line.size() + name.size() > 96) footer += std::exchange(line, " ") + "\n";
      line += " " + name;
    }
    footer += line;
  }
  return footer;
}

/// Most people need only an example, so those come before the options.
std::string preface_of(const CommandSpec& command) {
  std::string preface = fmt::format("{}.\n\nExamples:\n", command.summary);
  for (const std::string_view example : split(command.examples, '\n'))
    preface += fmt::format("  {}\n", example);
  return preface;
}

std::variant<Call, std::string> read_command(const CommandSpec& command,
                                             std::span<const std::string> arguments) {
  Separator words(arguments, command.command);
  Call call{&command, {command.command, {}, std::move(words.operands)}};
  std::vector<Given>& given = call.invocation.options;
  CLI::App app(preface_of(command),
               fmt::format("nadir {} {}", name_of(command.command), command.operands));
  app.get_help_ptr()->group("");
  for (const Option& option : all_options()) {
    if (!words.needs(option)) continue;
    const std::string names = (option.letter != 0 ? fmt::format("-{},", option.letter) : "") +
                              fmt::format("--{}", option.name);
    const auto store = [&given, &option](const CLI::results_t& values) {
      for (const std::string& value : values) given.push_back({&option, value.substr(1)});
      return true;
    };
    CLI::Option* added = option.is_flag()
                             ? app.add_flag_callback(
                                   names,
                                   [&given, &option] {
                                     given.push_back({&option, ""});
                                   },
                                   std::string(option.help))
                             : app.add_option(names, store, std::string(option.help))
                                   ->type_name(std::string(option.value))
                                   ->multi_option_policy(option.reader.is_repeatable
                                                             ? CLI::MultiOptionPolicy::TakeAll
                                                             : CLI::MultiOptionPolicy::TakeLast);
    added->group(std::string(name_of(option.group)));
  }
  try {
    std::reverse(words.options.begin(), words.options.end());
    app.parse(words.options);
  } catch (const CLI::CallForHelp&) {
    app.get_formatter()->column_width(26);
    return app.footer(footer_of(command))->help();
  } catch (const CLI::ParseError& error) {
    refuse("{}", error.what());
  }
  tell(words.overridden);
  return call;
}

}  // namespace

std::variant<Call, std::string> read_arguments(std::span<const std::string> arguments) {
  if (arguments.empty()) refuse("a command is missing\n\n{}", trimmed(overview()));
  const std::string& first = arguments[0];
  if (first == "help" && arguments.size() > 1)
    return read_command(require_command(arguments[1]), std::vector<std::string>{"--help"});
  if (first == "--help" || first == "-h" || first == "help") return overview();
  if (first == "--version" || first == "-V") return "nadir " NADIR_VERSION "\n";
  if (first == "manual") return manual_page();
  if (first == "completion") return completion_script(arguments.size() == 2 ? arguments[1] : "");
  return read_command(require_command(first), arguments.subspan(1));
}

}  // namespace nadir
