#include "exec/input_copy.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "base/descriptor.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "exec/process.hpp"

namespace nadir {
namespace {

namespace fs = std::filesystem;

bool needs_quotes(char c) {
  return is_ascii(c) && !is_letter(c) && !is_digit(c) &&
         std::string_view("/._-+").find(c) == std::string_view::npos;
}

[[noreturn]] void refuse_copy(const fs::path& folder, int error) {
  refuse("--template: cannot write a copy in {}: {}", printable(folder.string(), 200),
         system_message(error));
}

fs::path new_folder_in(const fs::path& parent, std::string_view prefix) {
  std::string name = (parent / prefix).string() + "XXXXXX";
  if (mkdtemp(name.data()) == nullptr) refuse_copy(parent, errno);
  return name;
}

fs::path make_folder_of_runs() {
  const char* asked = std::getenv("TMPDIR");
  // A command may change its directory.
  std::string parent = asked != nullptr && *asked != '\0' ? fs::absolute(asked).string() : "";
  if (parent.empty() || std::ranges::any_of(parent, needs_quotes)) parent = "/tmp";
  fs::path folder = new_folder_in(parent, "nadir-");
  if (const int error = arrange_last_task("command -p rm -rf -- \"$1\"", folder.string())) {
    rmdir(folder.c_str());
    refuse_copy(parent, error);
  }
  std::atexit(do_last_task);
  return folder;
}

}  // namespace

InputCopy::InputCopy(const fs::path& original, std::string_view text) {
  static const fs::path folder_of_runs = make_folder_of_runs();
  std::string name = original.filename().string();
  std::ranges::replace_if(name, needs_quotes, '_');
  path_ = new_folder_in(folder_of_runs, "") / name;
  std::ofstream file(path_, std::ios::binary);
  file << text;
  file.close();
  if (!file) refuse_copy(folder_of_runs.parent_path(), errno);
  if (access(original.c_str(), X_OK) == 0)
    fs::permissions(path_, fs::perms::owner_exec, fs::perm_options::add);
}

InputCopy::~InputCopy() {
  std::error_code left_for_the_end;
  fs::remove_all(path_.parent_path(), left_for_the_end);
}

}  // namespace nadir
