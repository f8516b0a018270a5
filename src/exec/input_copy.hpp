#pragma once

#include <filesystem>
#include <string_view>

namespace nadir {

/// The input file of one run, alone in a temporary folder. The folder goes with it, and so does
/// whatever the run wrote there, even if this program is killed.
class InputCopy {
 public:
  /// It has the name of `original`, and can be executed if that can. Refuses if it cannot be made.
  InputCopy(const std::filesystem::path& original, std::string_view text);
  InputCopy(const InputCopy&) = delete;
  InputCopy& operator=(const InputCopy&) = delete;
  ~InputCopy();

  /// It has no character that a shell reads, so it is right inside any quotes or none.
  [[nodiscard]] std::string path() const { return path_.string(); }

 private:
  std::filesystem::path path_;
};

}  // namespace nadir
