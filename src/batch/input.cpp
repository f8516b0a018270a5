#include "batch/input.hpp"

#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>

#include <array>

#include "base/interrupt.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"

namespace nadir {

class TextInput::Converter {
 public:
  explicit Converter(const std::string& encoding)
      : state_(iconv_open("UTF-8", encoding.c_str())), encoding_(encoding) {
    if (reinterpret_cast<std::intptr_t>(state_) == -1) {
      refuse(
          "--encoding: '{}' is not known; try utf-8, cp1252, cp1251 or another that 'iconv -l' "
          "lists",
          printable(encoding));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(state_); }

  /// Leaves in `bytes` a character that is not yet whole.
  void convert(std::string& bytes, std::string& text, const std::string& name) {
    const std::size_t start = text.size();
    text.resize(start + 4 * bytes.size());
    char* in = bytes.data();
    char* out = text.data() + start;
    std::size_t in_left = bytes.size();
    std::size_t out_left = 4 * bytes.size();
    if (iconv(state_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
        errno == EILSEQ) {
      refuse("{} is not valid {} text; name its encoding with --encoding", name, encoding_);
    }
    text.resize(text.size() - out_left);
    bytes.erase(0, bytes.size() - in_left);
  }

 private:
  iconv_t state_;
  std::string encoding_;
};

namespace {

Descriptor open_for_reading(std::string_view path) {
  if (path == "-") return Descriptor();
  Descriptor file(open(std::string(path).c_str(), O_RDONLY | O_CLOEXEC));
  if (!file.is_open()) refuse("cannot read {}: {}", printable(path, 200), system_message());
  return file;
}

}  // namespace

TextInput::TextInput(std::string_view path, std::string_view encoding)
    : TextInput(open_for_reading(path), path == "-" ? "standard input" : printable(path, 200),
                encoding) {}

TextInput::TextInput(Descriptor file, std::string name, std::string_view encoding)
    : name_(std::move(name)), file_(std::move(file)) {
  struct stat status {};
  regular_ = fstat(descriptor(), &status) == 0 && S_ISREG(status.st_mode);
  if (!encoding.empty()) converter_ = std::make_unique<Converter>(std::string(encoding));
}

TextInput::TextInput(TextInput&&) noexcept = default;
TextInput::~TextInput() = default;

bool TextInput::read_bytes() {
  std::array<char, 1 << 17> block;
  while (!interrupt_requested) {
    // The signal may go to another thread, so waiting is done in short spells.
    pollfd ready{descriptor(), POLLIN, 0};
    if (!regular_ && poll(&ready, 1, 100) <= 0) continue;
    const ssize_t count = read(descriptor(), block.data(), block.size());
    if (count >= 0) {
      bytes_.append(block.data(), static_cast<std::size_t>(count));
      return count > 0;
    }
    if (errno != EINTR && errno != EAGAIN) refuse("cannot read {}: {}", name_, system_message());
  }
  return false;
}

void TextInput::detect_encoding() {
  using namespace std::string_view_literals;
  while (bytes_.size() < 4 && read_bytes()) {
  }
  const std::string_view start = bytes_;
  if (start.starts_with("PK\x03\x04") || start.starts_with("\xD0\xCF\x11\xE0")) {
    refuse("{} is a spreadsheet or an archive, not text; save it as CSV", name_);
  }
  if (start.starts_with("\x1F\x8B")) refuse("{} is compressed; pipe it through gunzip", name_);
  if (converter_ || start.size() < 2) return;
  // Without a byte-order mark, the zero byte of a first character in ASCII tells.
  const char* encoding = start.starts_with("\xFF\xFE\0\0"sv)              ? "UTF-32LE"
                         : start.starts_with("\0\0\xFE\xFF"sv)            ? "UTF-32BE"
                         : start.starts_with("\xFF\xFE") || start[1] == 0 ? "UTF-16LE"
                         : start.starts_with("\xFE\xFF") || start[0] == 0 ? "UTF-16BE"
                                                                          : nullptr;
  if (encoding != nullptr) converter_ = std::make_unique<Converter>(encoding);
}

bool TextInput::read_more(std::string& text) {
  if (!std::exchange(started_, true)) {
    detect_encoding();
    if (bytes_.empty()) return false;
  } else if (!read_bytes()) {
    if (!bytes_.empty() && !interrupt_requested)
      refuse("{} ends in the middle of a character", name_);
    return false;
  }
  const std::size_t from = text.size();
  if (converter_) {
    converter_->convert(bytes_, text, name_);
  } else {
    text += bytes_;
    bytes_.clear();
  }
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  while (at_first_character_ && std::string_view(text).substr(from).starts_with(byte_order_mark)) {
    text.erase(from, byte_order_mark.size());
  }
  at_first_character_ = at_first_character_ && text.size() == from;
  unify_line_ends(text, from);
  return true;
}

void TextInput::unify_line_ends(std::string& text, std::size_t from) {
  if (!after_return_ && text.find('\r', from) == std::string::npos) return;
  std::size_t kept = from;
  for (std::size_t at = from; at < text.size(); ++at) {
    const char c = text[at];
    if (c != '\n' || !after_return_) text[kept++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text.resize(kept);
}

std::string TextInput::recode(std::string_view line) {
  if (!code_page_) code_page_ = std::make_unique<Converter>("WINDOWS-1252");
  std::string bytes(line);
  std::string text;
  code_page_->convert(bytes, text, name_);
  return text;
}

}  // namespace nadir
