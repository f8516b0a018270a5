#include "batch/contents.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace nadir {

Contents::Contents(const Dialect& dialect, const Names& columns, const HeaderRule& rule,
                   std::optional<DateOrder> order)
    : dialect_(dialect), columns_(columns), order_(order) {
  for (const std::string& name : columns) {
    const bool holds_lists =
        dialect.delimiter != ';' && rule.may_hold_lists && rule.may_hold_lists(name);
    seen_.push_back({!rule.recognises || rule.recognises(name), !holds_lists});
  }
}

void Contents::learn(std::string_view row) {
  try {
    record_.read(row, dialect_, columns_);
  } catch (const InputError&) {
    return;
  }
  for (std::size_t i = 0; i < seen_.size(); ++i) {
    Seen& column = seen_[i];
    const Verbatim& cell = record_.cells[i];
    if (column.timeline || !column.has_a_value) {
      const std::optional<Moment> moment = read_moment(cell.text);
      if (moment)
        column.timeline ? column.timeline->learn(*moment)
                        : void(column.timeline.emplace(*moment, order_));
      column.has_a_value = column.has_a_value || shape_of(cell.text) == CellShape::value;
    }
    // JSON's own numbers say nothing of those in its strings.
    if (!column.shows_marks || (dialect_.is_json && !cell.json.starts_with('"'))) continue;
    if (sure_.point && cell.text.find(',') == std::string_view::npos) continue;
    const auto [mark, is_sure] = mark_in(cell.text);
    Marks& marks = is_sure ? sure_ : doubtful_;
    if (mark != Decimal::unknown) (mark == Decimal::point ? marks.point : marks.comma) = true;
  }
}

bool Contents::are_dates_settled() const {
  return std::ranges::none_of(seen_, [](const Seen& column) {
    return column.is_wanted && column.timeline && !column.timeline->is_settled();
  });
}

std::vector<std::optional<Timeline>> Contents::timelines() const {
  std::vector<std::optional<Timeline>> all;
  for (std::size_t i = 0; i < seen_.size(); ++i) {
    if (!seen_[i].timeline) continue;
    all.resize(i);
    all.push_back(seen_[i].timeline);
  }
  return all;
}

bool Contents::settle_mark(Dialect& dialect) const {
  if (!sure_.point && !sure_.comma && !doubtful_.point && !doubtful_.comma) return false;
  const bool is_comma_usual = dialect.delimiter == ';';
  if (sure_.point != sure_.comma) {
    // Between commas, a quoted 1,2 may be a list, and so is too little to make 1.250 a thousand.
    const bool is_weak = sure_.comma && (dialect.delimiter == ',' || dialect.is_json);
    if (!is_weak) dialect.decimal = sure_.point ? Decimal::point : Decimal::comma;
  } else if (!sure_.point && (is_comma_usual ? !doubtful_.point : !doubtful_.comma)) {
    dialect.decimal = is_comma_usual ? Decimal::comma : Decimal::point;
    dialect.basis = Basis::assumed;
  }
  return true;
}

}  // namespace nadir
