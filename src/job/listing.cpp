#include "job/listing.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace nadir {

std::string in_bold(std::string_view text, bool colour) {
  return colour ? fmt::format("\x1B[1m{}\x1B[0m", text) : std::string(text);
}

std::string with_digits(double x, std::optional<int> digits) {
  return digits && std::isfinite(x) ? fmt::format("{:.{}g}", x + 0.0, *digits) : number_text(x);
}

std::string styled(double x, const Style& style, std::optional<int> usual_digits) {
  // Beyond this size a double has no decimal places, and its whole digits soon mean nothing.
  constexpr double most_fixed = 1e16;
  if (!style.places || !(std::abs(x) < most_fixed))
    return with_digits(x, style.digits ? style.digits : usual_digits);
  return without_minus_zero(fmt::format("{:.{}f}", x, *style.places));
}

void Listing::add(std::string_view label, std::string_view text) {
  constexpr std::size_t label_width = 13;
  std::string line = fmt::format("{:<{}} ", label, label_width - 1);
  bool has_words = false;
  for (const std::string_view word : split(text, ' ')) {
    if (has_words && character_count(line) + 1 + character_count(word) > page_width) {
      text_ += line + "\n";
      line.assign(label_width, ' ');
      has_words = false;
    }
    line.append(has_words ? " " : "").append(word);
    has_words = true;
  }
  text_ += line + "\n";
}

void Listing::add_point(const Names& names, std::span<const double> x, double fx,
                        std::string_view value_label) {
  constexpr std::size_t most_lines = 12;
  if (x.size() > most_lines) add(printable(names[0], 6) + ", ...", numbers(x));
  for (std::size_t i = 0; i < x.size() && x.size() <= most_lines; ++i)
    add(names[i], bold(number(x[i])));
  const std::string usual = x.size() == 1     ? fmt::format("f({})", names[0])
                            : has(names, "f") ? "objective"
                                              : "f";
  add(value_label.empty() ? usual : value_label, number(fx));
}

void Listing::add_constraints(const std::vector<ConstraintState>& constraints) {
  for (const ConstraintState& one : constraints) {
    const std::string state =
        one.is_active
            ? std::isnan(one.multiplier) ? "active" : "active, multiplier " + number(one.multiplier)
        : one.is_broken ? fmt::format("broken by {:.6g}", std::abs(one.value))
                        : fmt::format("not active, with {:.6g} to spare", std::abs(one.value));
    add(&one == constraints.data() ? "subject to" : "", printable(one.formula) + ": " + state);
  }
}

void Listing::add_status(Status status, std::string_view message) {
  const std::string_view name = name_of(status);
  const std::string shown = style_.colour ? fmt::format("\x1B[{}m{}\x1B[0m",
                                                        is_answer(status)           ? 32
                                                        : status == Status::stepped ? 39
                                                                                    : 31,
                                                        name)
                                          : std::string(name);
  has_status_ = true;
  add("status", fmt::format("{}: {}", shown, message));
}

std::string rate_in_words(const Convergence& rate, int decimals) {
  if (rate.constant >= 1 && rate.is_linear())
    return "sublinear: the ratio of the errors tends to 1";
  return fmt::format("order {:.{}f}{} ({})", rate.order, decimals,
                     std::isnan(rate.constant) ? " over whole cycles"
                                               : fmt::format(", constant {:.3g}", rate.constant),
                     rate.kind());
}

std::string Listing::numbers(std::span<const double> values) const {
  std::vector<std::string> parts;
  for (const double x : values) parts.push_back(number(x));
  return joined(parts);
}

std::string Listing::range(Range range) const {
  return "[" + numbers(std::array{range.lo, range.hi}) + "]";
}

}  // namespace nadir
