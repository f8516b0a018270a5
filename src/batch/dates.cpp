#include "batch/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "base/text.hpp"
#include "batch/dialect.hpp"

namespace nadir {
namespace {

constexpr double seconds_in_a_day = 86'400;

/// Takes parts off the front of a text in small letters.
struct Cursor {
  std::string_view rest;

  std::string_view take_while(bool (*holds)(char)) {
    const auto count =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, holds) - rest.begin());
    return std::exchange(rest, rest.substr(count)).substr(0, count);
  }
  std::string_view digits() { return take_while(is_digit); }
  std::string_view letters() { return take_while(is_letter); }
  void skip(std::string_view signs) {
    rest.remove_prefix(std::min(rest.find_first_not_of(signs), rest.size()));
  }
  bool take(std::string_view text) {
    const bool is_there = rest.starts_with(text);
    if (is_there) rest.remove_prefix(text.size());
    return is_there;
  }
  bool take_any(std::string_view words) {
    return std::ranges::any_of(split(words, ' '),
                               [this](std::string_view word) { return take(word); });
  }
};

/// -1 unless it has from one to `most` digits.
int whole_number(std::string_view digits, std::size_t most) {
  return digits.size() <= most && all_digits(digits)
             ? static_cast<int>(plain_number(digits).value_or(-1))
             : -1;
}

/// From 1; 0 if the word starts none of the names. It needs three letters.
int place_among(std::string_view word, std::string_view names) {
  int place = 0;
  for (const std::string_view name : split(names, ' ')) {
    ++place;
    if (word.size() >= 3 && name.starts_with(word)) return place;
  }
  return 0;
}

int named_month(std::string_view word) {
  return place_among(
      word,
      "january february march april may june july august september october november december");
}

std::optional<double> days_of(std::string_view year_text, std::string_view month_text,
                              std::string_view day_text) {
  constexpr int first_of_last_century = 69;  // as POSIX has it
  int year = whole_number(year_text, 4);
  const int month = all_digits(month_text) ? whole_number(month_text, 2) : named_month(month_text);
  const int day = whole_number(day_text, 2);
  if (year < 0 || month < 1 || day < 1 || year_text.size() % 2 != 0) return std::nullopt;
  if (year_text.size() == 2) year += year < first_of_last_century ? 2000 : 1900;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

bool read_date(Cursor& at, Moment& moment) {
  if (Cursor ahead = at;
      place_among(ahead.letters(), "monday tuesday wednesday thursday friday saturday sunday") >
      0) {
    ahead.skip(",. ");
    at = ahead;
  }
  std::array<std::string_view, 3> parts;
  std::array<std::string_view, 2> gaps;
  bool has_a_name = false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i] = at.digits();
    if (parts[i].empty()) {
      parts[i] = at.letters();
      has_a_name = true;
    } else if (i < gaps.size()) {
      at.take_any("st nd rd th");
    }
    if (i < gaps.size())
      gaps[i] = at.take_while(
          [](char c) { return c == '-' || c == '/' || c == '.' || c == ',' || c == ' '; });
  }
  if (!has_a_name && (gaps[0] != gaps[1] || gaps[0].find_first_of("-/.") != 0)) return false;
  const auto [first, second, third] = parts;
  moment.has_date = true;
  if (first.size() == 4 && all_digits(first)) {
    moment.days.fill(days_of(first, second, third));
  } else if (has_a_name) {
    moment.days.fill(all_digits(first) ? days_of(third, second, first)
                                       : days_of(third, first, second));
  } else {
    moment.days = {
        days_of(third, second, first), days_of(third, first, second),
        second.size() == 2 && third.size() == 2 ? days_of(first, second, third) : std::nullopt};
  }
  return std::ranges::any_of(moment.days, [](const auto& days) { return days.has_value(); });
}

/// The seconds by which a zone such as +01:00 is ahead.
std::optional<double> read_zone(Cursor& at) {
  at.take_any("z utc gmt");
  const double sign = at.take("+") ? 1 : at.take("-") ? -1 : 0;
  if (sign == 0) return 0;
  std::string digits(at.digits());
  if (at.take(":")) digits += at.digits();
  if (digits.size() == 2) digits += "00";
  if (digits.size() != 4) return std::nullopt;
  return sign * 60 *
         (60 * whole_number(digits.substr(0, 2), 2) + whole_number(digits.substr(2), 2));
}

bool read_clock(Cursor& at, Moment& moment) {
  constexpr std::size_t longest_duration = 6;  // in digits of hours
  const int first = whole_number(at.digits(), longest_duration);
  if (first < 0) return false;
  double total = first;
  int fields = 1;
  for (; fields < 3 && at.take(":"); ++fields) {
    const std::string_view digits = at.digits();
    if (digits.size() != 2 || digits[0] > '5') return false;
    total = 60 * total + whole_number(digits, 2);
  }
  if (fields == 1) return false;
  // Only seconds have a fraction, so 12:30.5 has no hours.
  const bool has_fraction = at.take_any(". ,");
  if (has_fraction)
    total = plain_number(fmt::format("{:.0f}.{}", total, at.digits())).value_or(total);
  moment.is_hours_and_minutes = fields == 2 && !has_fraction;
  moment.seconds = moment.is_hours_and_minutes ? 60 * total : total;
  at.skip(" ");
  const bool is_morning = at.take_any("am a.m.");
  if (is_morning || at.take_any("pm p.m.")) {
    if (first > 12) return false;
    moment.seconds += ((is_morning ? 0 : 1) - (first == 12 ? 1 : 0)) * seconds_in_a_day / 2;
    at.skip(" ");
  }
  const std::optional<double> ahead = moment.has_date ? read_zone(at) : 0;
  moment.seconds -= ahead.value_or(0);
  return ahead.has_value();
}

}  // namespace

std::optional<Moment> read_moment(std::string_view text) {
  constexpr std::size_t longest = 64;
  if (text.size() > longest) return std::nullopt;
  std::string plain = lower_case(text);
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    for (std::size_t at = 0; (at = plain.find(space)) != std::string::npos;)
      plain.replace(at, space.size(), " ");
  }
  Moment moment;
  if (Cursor at{plain}; read_clock(at, moment) && at.rest.empty()) return moment;
  moment = {};
  Cursor at{plain};
  if (!read_date(at, moment)) return std::nullopt;
  if (at.rest.empty()) return moment;
  at.skip("t, _");
  return read_clock(at, moment) && at.rest.empty() ? std::optional(moment) : std::nullopt;
}

bool is_month_and_year(std::string_view text) {
  const std::size_t gap = text.find_first_of("/- ");
  if (gap == std::string_view::npos) return false;
  const auto holds = [](std::string_view month, std::string_view year) {
    const int number = whole_number(year, 4);
    return number >= 1800 && number < 2200 && days_of(year, lower_case(month), "1");
  };
  return holds(text.substr(0, gap), text.substr(gap + 1)) ||
         holds(text.substr(gap + 1), text.substr(0, gap));
}

Timeline::Timeline(const Moment& first, std::optional<DateOrder> stated) : first_(first) {
  for (std::size_t order = 0; order < date_orders && stated; ++order) {
    if (order != static_cast<std::size_t>(*stated)) first_.days[order].reset();
  }
}

void Timeline::learn(const Moment& moment) {
  auto days = first_.days;
  for (std::size_t order = 0; order < date_orders; ++order) {
    if (!moment.days[order]) days[order].reset();
  }
  if (days != Moment().days) first_.days = days;
}

/// Orders that agree on the first date may part on a later one, as after 1/1/2024.
bool Timeline::is_settled() const {
  const auto left =
      std::ranges::count_if(first_.days, [](const auto& days) { return days.has_value(); });
  return left <= 1 || std::ranges::count(first_.days, first_.days[0]) == date_orders;
}

std::optional<double> Timeline::count(const Moment& moment, std::string_view text) const {
  if (moment.has_date != first_.has_date) return std::nullopt;
  const double seconds = moment.seconds - first_.seconds;
  if (!moment.has_date) return seconds;
  std::optional<double> days;
  Names orders;
  bool is_ambiguous = false;
  for (std::size_t order = 0; order < date_orders; ++order) {
    const std::optional<double> from = first_.days[order];
    const std::optional<double> to = moment.days[order];
    if (!from || !to) continue;
    is_ambiguous = is_ambiguous || (days && *days != *to - *from);
    days = *to - *from;
    orders.push_back(fmt::format("--dates {}", date_order_names[order]));
  }
  if (is_ambiguous)
    throw Ambiguity(fmt::format("in '{}', the day and the month cannot be told apart; add {}",
                                printable(text), joined(orders, " or ")));
  return days ? std::optional(*days + seconds / seconds_in_a_day) : std::nullopt;
}

}  // namespace nadir
