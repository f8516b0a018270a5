#pragma once

#include <optional>

#include "plot/picture.hpp"
#include "report/output.hpp"

namespace nadir {

/// Where a picture goes.
class Canvas {
 public:
  /// Refuses an unknown kind of file, or a missing gnuplot, before any solving.
  explicit Canvas(std::string_view path);

  [[nodiscard]] Picture new_picture() const;
  [[nodiscard]] bool is_page() const { return kind_ == Kind::page; }
  /// gnuplot writes to a pipe, so it never sees the file's name.
  void draw(const Picture& picture);

  [[nodiscard]] const Output& output() const { return output_; }

 private:
  enum class Kind { svg, png, pdf, script, page, terminal };

  static Kind kind_of(std::string_view path);
  [[nodiscard]] std::string terminal() const;

  Kind kind_;
  Output output_;
};

}  // namespace nadir
