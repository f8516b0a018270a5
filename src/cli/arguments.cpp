// The only file that sees CLI11, which is slow to compile.
#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <set>

#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/shell_support.hpp"
#include "formula/read/formula.hpp"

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
    if (name_of(command.command) == lower_case(name)) return command;
    names.emplace_back(name_of(command.command));
  }
  const std::string plain = lower_case(name);
  const std::optional<std::string> likely = plain.starts_with("mini")   ? "min"
                                            : plain.starts_with("maxi") ? "max"
                                            : plain == "solve" || plain == "zero"
                                                ? "root"
                                                : likely_spelling(name, names);
  refuse(
      "there is no command '{}'{} The command comes first, as in: nadir min \"x^2+exp(x)\". Choose "
      "from {}",
      printable(name), likely ? fmt::format(": did you mean {}?", *likely) : ".", joined(names));
}

[[noreturn]] void refuse_option(std::string_view name, Command command) {
  std::vector<std::string> names;
  for (const Option& option : all_options()) {
    if (option.name == name && !option.suits(command)) {
      refuse("{0} has no use for --{1}; see 'nadir {0} --help'", name_of(command), name);
    }
    if (option.suits(command)) names.emplace_back(option.name);
  }
  const std::optional<std::string> likely = name == "tol" ? "xtol" : likely_spelling(name, names);
  refuse("there is no option --{}{} See 'nadir {} --help'", printable(name),
         likely ? fmt::format(": did you mean --{}?", *likely) : ".", name_of(command));
}

/// CLI11 takes `-x^2` and `-pi,pi` for options. So options are rewritten as `--name=value`, and
/// everything else is kept from it.
class Separator {
 public:
  Separator(std::span<const std::string> arguments, Command command)
      : arguments_(arguments), command_(command) {
    bool literal = false;
    for (; at_ < arguments.size(); ++at_) {
      const std::string& word = arguments[at_];
      if (!literal && word == "--") {
        literal = true;
      } else if (!literal && (word == "-h" || word == "--help")) {
        options.emplace_back("--help");
        wants_help_ = true;
      } else if (literal || (!take_long(word) && !take_short(word))) {
        operands.push_back(word);
      }
    }
  }

  /// CLI11 compares each option that it is given with all the others, which slows every start.
  [[nodiscard]] bool needs(const Option& option) const {
    return wants_help_ ? option.suits(command_) : typed_.contains(&option);
  }

  std::vector<std::string> options, operands;

 private:
  void take(const Option& option, std::optional<std::string> value) {
    if (!option.suits(command_)) refuse_option(option.name, command_);
    if (option.is_flag() && value) refuse("--{} takes no value", option.name);
    if (!option.is_flag() && !value && at_ + 1 < arguments_.size() && !is_long(arguments_[at_ + 1]))
      value = arguments_[++at_];
    if (!option.is_flag() && value.value_or("").empty())
      refuse("--{0} needs a value: --{0} {1}", option.name, option.value);
    // `--in 0, 1` arrives as two words.
    while (value && value->ends_with(',') && option.name != "exec" && at_ + 1 < arguments_.size() &&
           !is_long(arguments_[at_ + 1]) &&
           !has({"-f", "-m", "-o", "-q", "-v", "-j"}, arguments_[at_ + 1])) {
      *value += arguments_[++at_];
    }
    // The mark keeps CLI11 from reading anything into the value, such as [0, 3] as a list.
    options.push_back(fmt::format("--{}{}", option.name, value ? "=:" + *value : ""));
    typed_.insert(&option);
  }

  /// `--x` is a formula, since no option has a name of one letter.
  static bool is_long(std::string_view word) {
    return word.size() > 3 && word.starts_with("--") && is_letter(word[2]) && is_letter(word[3]) &&
           word.substr(0, word.find('=')).find_first_of("(^*+/") == std::string_view::npos;
  }

  bool take_long(const std::string& word) {
    if (!is_long(word)) return false;
    const std::size_t equals = word.find('=');
    std::string name = word.substr(2, equals - 2);
    std::replace(name.begin(), name.end(), '_', '-');
    for (const Option& option : all_options()) {
      if (option.name != name) continue;
      take(option,
           equals == std::string::npos ? std::nullopt : std::optional(word.substr(equals + 1)));
      return true;
    }
    refuse_option(name, command_);
  }

  /// `-f csv`, `-fcsv` and `-j2` are options, while `-f*x` and `-m x` in one word are formulas.
  bool take_short(const std::string& word) {
    for (const Option& option : all_options()) {
      if (word.size() < 2 || word[0] != '-' || option.letter != word[1]) continue;
      const std::string rest = word.substr(word.size() > 2 && word[2] == '=' ? 3 : 2);
      const bool fits = option.value == "N" ? plain_number(rest).has_value()
                                            : has(option.choices(command_), rest);
      if (!rest.empty() && !fits) return false;
      take(option, rest.empty() ? std::nullopt : std::optional(rest));
      return true;
    }
    return false;
  }

  std::span<const std::string> arguments_;
  Command command_;
  std::size_t at_ = 0;
  std::set<const Option*> typed_;
  bool wants_help_ = false;
};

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
