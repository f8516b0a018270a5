#include "base/refuse.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/shell_support.hpp"

namespace nadir {
namespace {

std::vector<std::string> spellings(const Option& option) {
  std::vector<std::string> names = {fmt::format("--{}", option.name)};
  if (option.letter != 0) names.push_back(fmt::format("-{}", option.letter));
  return names;
}

/// Help text that can stand between single quotes, and in zsh's brackets.
std::string as_description(std::string_view help) {
  std::string text(help);
  std::erase_if(text, [](char c) { return c == '\'' || c == '[' || c == ']'; });
  return text;
}

std::string bash_script() {
  std::vector<std::string> names;
  std::string cases;
  for (const CommandSpec& command : all_commands()) {
    const std::string_view name = name_of(command.command);
    names.emplace_back(name);
    std::vector<std::string> options = {"--help"};
    for (const Option& option : all_options()) {
      if (!option.suits(command.command)) continue;
      options.push_back(spellings(option).front());
      const std::vector<std::string> choices = option.choices(command.command);
      for (const std::string& spelling :
           choices.empty() ? std::vector<std::string>() : spellings(option)) {
        cases += fmt::format("    {}:{}:*) words='{}' ;;\n", name, spelling, joined(choices, " "));
      }
    }
    cases += fmt::format("    {}:*:-*) words='{}' ;;\n", name, joined(options, " "));
  }
  return fmt::format(R"~(# shellcheck shell=bash
_nadir() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD - 1]}}:$current in
{}    compare:compare:*) words='min max root line' ;;
    methods:methods:*) words='min root line descent' ;;
    completion:completion:*) words='bash zsh fish' ;;
  esac
  ((COMP_CWORD > 1)) || words='{} completion manual --help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _nadir nadir
)~",
                     cases, joined(names, " "));
}

std::string zsh_script() {
  std::string commands;
  std::string cases;
  for (const CommandSpec& command : all_commands()) {
    commands += fmt::format(" '{}:{}'", name_of(command.command), as_description(command.summary));
    cases += fmt::format("  {}) _arguments '*:operand:_files'", name_of(command.command));
    for (const Option& option : all_options()) {
      if (!option.suits(command.command)) continue;
      const std::vector<std::string> choices = option.choices(command.command);
      const std::string action = !choices.empty()         ? "(" + joined(choices, " ") + ")"
                                 : option.value == "FILE" ? "_files"
                                                          : " ";
      for (const std::string& spelling : spellings(option)) {
        cases += fmt::format(" \\\n    '{}{}[{}]{}'", option.reader.is_repeatable ? "*" : "",
                             spelling, as_description(option.help),
                             option.is_flag() ? "" : fmt::format(":{}:{}", option.value, action));
      }
    }
    cases += " ;;\n";
  }
  return fmt::format(R"~(#compdef nadir
if ((CURRENT == 2)); then
  local -a commands=({})
  _describe command commands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)~",
                     commands, cases);
}

std::string fish_script() {
  std::string script =
      "complete -c nadir -f -n '__fish_prev_arg_in compare' -a 'min max root line'\n";
  for (const CommandSpec& command : all_commands()) {
    const std::string_view name = name_of(command.command);
    script += fmt::format("complete -c nadir -f -n __fish_use_subcommand -a {} -d '{}'\n", name,
                          as_description(command.summary));
    for (const Option& option : all_options()) {
      if (!option.suits(command.command)) continue;
      const std::string value =
          option.is_flag() ? ""
          : option.value == "FILE"
              ? " -r"
              : fmt::format(" -x -a '{}'", joined(option.choices(command.command), " "));
      script += fmt::format(
          "complete -c nadir -n '__fish_seen_subcommand_from {}' -l {}{}{} -d '{}'\n", name,
          option.name, option.letter != 0 ? fmt::format(" -s {}", option.letter) : "", value,
          as_description(option.help));
    }
  }
  return script;
}

}  // namespace

std::string completion_script(std::string_view shell) {
  if (shell == "bash") return bash_script();
  if (shell == "zsh") return zsh_script();
  if (shell != "fish") refuse("completion takes the name of a shell: bash, zsh or fish");
  return fish_script();
}

}  // namespace nadir
