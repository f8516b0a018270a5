// Known numbers, written in random layouts, are read back exactly or refused.
#include "base/text.hpp"
#include "batch/data_file.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// How one column is written. Its numbers are whole multiples of a power of ten.
struct Spelling {
  enum Form {
    plain,
    grouped,
    exponent,
    fortran,
    percent,
    currency,
    accounts,
    iso_date,
    day_first,
    month_first,
    clock,
    forms
  };
  Form form;
  int places;
  char mark;

  [[nodiscard]] bool is_time() const { return form >= iso_date; }

  [[nodiscard]] double value(std::int64_t n, std::int64_t first) const {
    if (is_time()) return static_cast<double>(n - first);
    return std::stod(fmt::format("{}e{}", n, -places - (form == percent ? 2 : 0)));
  }

  [[nodiscard]] std::string text(std::int64_t n) const {
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(n))};
    const int year = static_cast<int>(date.year());
    const auto month = static_cast<unsigned>(date.month());
    const auto day = static_cast<unsigned>(date.day());
    const std::string sign = n < 0 ? "-" : "";
    switch (form) {
      case iso_date: return fmt::format("{}-{:02}-{:02}", year, month, day);
      case day_first:
        return fmt::format("{0:02}{3}{1:02}{3}{2}", day, month, year, mark == ',' ? '.' : '/');
      case month_first: return fmt::format("{}/{}/{}", month, day, year);
      case clock: return fmt::format("{:02}:{:02}:{:02}", n / 3600, n / 60 % 60, n % 60);
      case exponent: return sign + digits(n) + "E+00";
      case fortran: return sign + digits(n) + "D+00";
      case percent: return sign + digits(n) + "%";
      case currency: return sign + "$" + digits(n);
      case accounts: return n < 0 ? "(" + digits(n) + ")" : digits(n);
      default: return sign + digits(n);
    }
  }

  [[nodiscard]] std::string digits(std::int64_t n) const {
    std::string all = fmt::format("{:0{}}", std::abs(n), places + 1);
    std::size_t end = all.size() - static_cast<std::size_t>(places);
    if (places > 0) all.insert(end, 1, mark);
    for (; form == grouped && end > 3; end -= 3) all.insert(end - 3, 1, mark == '.' ? ',' : '.');
    return all;
  }
};

struct Sample {
  std::string text;
  std::array<Vector, 2> truth;
  Names given_names;
  bool has_a_hole = false;
  /// No number shows the mark, and it is not the usual one beside the delimiter: `1.250` alone in a
  /// file of tabs is a fraction for every reader.
  bool is_misleading = false;
};

std::string lay_out(const std::vector<Words>& rows, char delimiter, Dice& dice) {
  const bool aligns = delimiter == ' ' && dice.one_in(2);
  const bool to_the_right = dice.one_in(2);
  const std::string end = dice.one_in(3) ? "\r\n" : "\n";
  std::string text;
  for (const Words& row : rows) {
    Words cells;
    for (const std::string& cell : row) {
      const bool needs_quotes = !aligns && cell.find(delimiter) != std::string::npos;
      cells.push_back(needs_quotes ? '"' + cell + '"'
                      : !aligns
                          ? cell
                          : fmt::format(fmt::runtime(to_the_right ? "{:>18}" : "{:<18}"), cell));
    }
    text += joined(cells, std::string(1, delimiter)) + end;
  }
  return text;
}

Sample draw_sample(Dice& dice) {
  Sample sample;
  const char delimiter = dice.pick(std::array{',', ';', '\t', '|', ' '});
  const char mark = dice.one_in(delimiter == ';' ? 1 : 3) && !dice.one_in(4) ? ',' : '.';
  const std::size_t count = 2 + dice.below(dice.one_in(2) ? 4 : 30);
  std::vector<Words> rows(count);
  bool shows_mark = false;
  for (std::size_t column = 0; column < 3; ++column) {
    const Spelling spelling{
        dice.one_in(2) ? Spelling::plain : static_cast<Spelling::Form>(dice.below(Spelling::forms)),
        static_cast<int>(dice.below(5)), mark};
    const double size = dice.power_of_ten(1, 7);
    const auto first = static_cast<std::int64_t>(dice.between(10'000, 20'000));
    std::int64_t n = first;
    for (Words& row : rows) {
      if (!spelling.is_time()) n = static_cast<std::int64_t>(dice.between(-size / 4, size));
      row.push_back(spelling.text(n));
      shows_mark =
          shows_mark || (!spelling.is_time() && spelling.places > 0 && spelling.places != 3);
      if (column < 2) sample.truth[column].push_back(spelling.value(n, first));
      n += static_cast<std::int64_t>(dice.below(40));
    }
  }
  sample.is_misleading = !shows_mark && (mark == ',') != (delimiter == ';');
  sample.has_a_hole = dice.one_in(8);
  if (sample.has_a_hole)
    rows[dice.below(count)][dice.below(2)] =
        dice.pick(Words{"", "NA", "2.01(3)", "2.5+1", "10/2023", "1 1/2"});
  Words header = dice.pick(std::array<Words, 3>{
      {{"u", "v", "w"}, {"U (m)", "v [s]", "other one"}, {"u/m", "V/s", "w"}}});
  if (dice.one_in(4)) {
    header.insert(header.begin(), "sample");
    for (Words& row : rows) row.insert(row.begin(), dice.pick(Words{"north", "far south", "B2"}));
  } else if (dice.one_in(4)) {
    rows.insert(rows.begin(), {"m", "s", "kg/m3"});
  }
  if (header.size() == 3 && dice.one_in(5)) sample.given_names = {"u", "v", "w"};
  if (sample.given_names.empty() || dice.one_in(2)) rows.insert(rows.begin(), header);
  if (dice.one_in(3))
    sample.text = dice.pick(Words{"Run 7, with u and v\n\n", "# u is a length\n",
                                  "Model: X200\n12 points\nGain;2,5\n\n"});
  sample.text += lay_out(rows, delimiter, dice);
  if (dice.one_in(8)) sample.text += "\nEnd of data\n";
  return sample;
}

}  // namespace

TEST_CASE("property: a file is read exactly or refused, and never changed") {
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 3;
  const Scratch folder;
  std::uint64_t whole = 0;
  std::uint64_t read = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const Sample sample = draw_sample(dice);
    if (sample.is_misleading) continue;
    CAPTURE(sample.text);
    folder.write("data", sample.text);
    Request request;
    request.problem.formula = "sum(u+v)";
    request.data = folder.path("data");
    request.files.column_names = sample.given_names;
    whole += sample.has_a_hole ? 0 : 1;
    try {
      Names notes;
      const auto table = read_data(request, notes);
      CHECK_FALSE(sample.has_a_hole);
      CHECK(table->columns == std::vector(sample.truth.begin(), sample.truth.end()));
      ++read;
    } catch (const InputError& error) {
      const std::string said = error.what();
      const bool names_a_flag = said.find("add --d") != std::string::npos;
      CHECK_MESSAGE((sample.has_a_hole || names_a_flag), said);
    }
  }
  MESSAGE(read << " of " << whole << " whole files read");
  CHECK(read > whole * 9 / 10);
}

}  // namespace nadir::testing
