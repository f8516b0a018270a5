#include "report/box_report.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "verify/zero_box.hpp"

namespace nadir {
namespace {

std::string box_json(const Box& box) {
  Names sides;
  for (const FastInterval side : box)
    sides.push_back(json_array(std::array{side.lo() + 0.0, side.hi() + 0.0}));
  return json_list(sides);
}

}  // namespace

void add_box_members(JsonObject& object, const Job& job, const BoxProofResult& result) {
  if (job.is_global()) {
    object.add_json("x", result.x.empty() ? "null" : json_array(result.x))
        .add("fx", result.fx)
        .add_json("bound", result.bound ? json_array(std::array{result.bound->lo, result.bound->hi})
                                        : "null");
  }
  Names items;
  for (const BoxPoint& point : result.results) {
    JsonObject entry;
    entry.add_json("x", json_array(point.x))
        .add_json("fx", job.is_system() ? json_array(point.fx) : json_of(point.fx[0]))
        .add_json("interval", box_json(point.box))
        .add("proof", name_of(point.proof));
    if (!job.is_system()) entry.add("point", name_of(point.point));
    items.push_back(entry.on_one_line());
  }
  object.add_json("results", json_list(std::exchange(items, {})));
  for (const BoxSingularity& point : result.singular)
    items.push_back(JsonObject()
                        .add_json("x", json_array(point.x))
                        .add_json("interval", box_json(point.box))
                        .add("kind", name_of(point.kind))
                        .on_one_line());
  object.add_json("singular", json_list(std::exchange(items, {})));
  for (const Box& box : result.open) items.push_back(box_json(box));
  object.add_json("open", json_list(items));
}

std::string box_entries(const Job& job, const BoxProofResult& result, const Style& style) {
  if (result.results.empty()) return {};
  const std::size_t n = job.variables().size();
  // So that six variables fit the page.
  const int digits = style.digits.value_or(n <= 2 ? 15 : n <= 4 ? 10 : 6);
  Columns columns;
  for (const std::string& name : job.variables()) columns.push_back({name});
  columns.insert(columns.end(), {Column{.name = "f", .rank = job.is_system() ? Column::hidden : 0},
                                 {"enclosure", Look::brief, 2},
                                 {"proof", Look::text, 1},
                                 {"point", Look::text,
                                  job.is_system()   ? Column::hidden
                                  : job.is_global() ? 3
                                                    : 0}});
  std::vector<Row> rows;
  for (const BoxPoint& point : result.results) {
    Row& row = rows.emplace_back();
    for (const double x : point.x) row.emplace_back(with_digits(x, digits));
    row.insert(row.end(), {with_digits(point.fx[0], digits), distance_to(point.box, point.x),
                           name_of(point.proof), name_of(point.point)});
  }
  Style all_columns = style;
  all_columns.columns.clear();
  return render(columns, rows, all_columns) + "\n";
}

void add_box_lines(Listing& lines, const Job& job, const BoxProofResult& result) {
  if (result.bound)
    lines.add("bound on f",
              "[" + lines.numbers(std::array{result.bound->lo, result.bound->hi}) + "]");
  for (const BoxSingularity& point : result.singular)
    lines.add(&point == result.singular.data() ? "singular" : "",
              fmt::format("{} ({})", lines.numbers(point.x), name_of(point.kind)));
  for (const Box& box : result.open) {
    Names sides;
    for (const std::string& name : job.variables())
      sides.push_back(fmt::format("{} in [{:.6g}, {:.6g}]", name, box[sides.size()].lo(),
                                  box[sides.size()].hi()));
    lines.add(&box == result.open.data() ? "left open" : "", joined(sides));
  }
  lines.add("boxes", std::to_string(result.iterations));
}

}  // namespace nadir
