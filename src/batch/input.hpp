#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "base/descriptor.hpp"

namespace nadir {

/// A file or a pipe as text in UTF-8 with LF line ends, whatever it was saved as.
class TextInput {
 public:
  /// `-` is standard input. An empty `encoding` is found from the first bytes.
  TextInput(std::string_view path, std::string_view encoding);
  /// For input that is already open.
  TextInput(Descriptor file, std::string name, std::string_view encoding);
  TextInput(TextInput&& other) noexcept;
  ~TextInput();

  /// Waits for more text and appends it. False at the end, or after an interrupt.
  bool read_more(std::string& text);

  /// Turns a line that is not UTF-8 into UTF-8, taking it for Windows-1252.
  std::string recode(std::string_view line);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] int descriptor() const { return file_.is_open() ? file_.get() : STDIN_FILENO; }
  [[nodiscard]] bool is_regular_file() const { return regular_; }
  [[nodiscard]] bool guessed_code_page() const { return code_page_ != nullptr; }

 private:
  class Converter;

  bool read_bytes();
  void detect_encoding();
  void unify_line_ends(std::string& text, std::size_t from);

  std::string name_;
  Descriptor file_;
  bool regular_ = false;
  bool started_ = false, after_return_ = false, at_first_character_ = true;
  std::string bytes_;  ///< Read but not yet decoded.
  std::unique_ptr<Converter> converter_, code_page_;
};

}  // namespace nadir
