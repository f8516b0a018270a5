// The manual page and the completion scripts, made from the tables of commands, options and
// methods.
#pragma once

#include <string>
#include <string_view>

namespace nadir {

std::string manual_page();

/// For bash, zsh or fish.
std::string completion_script(std::string_view shell);

}  // namespace nadir
