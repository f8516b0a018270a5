// Any bytes are either refused, or read as a table whose rows are each refused or understood.
#include "batch/table.hpp"

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>

#include "batch/columns.hpp"
#include "batch/row_problem.hpp"
#include "batch/sequence.hpp"
#include "nadir/error.hpp"

namespace {

using namespace nadir;

TableReader table_of(const std::uint8_t* data, std::size_t size, const HeaderRule& rule) {
  Descriptor file(memfd_create("table", 0));
  if (pwrite(file.get(), data, size, 0) != static_cast<ssize_t>(size)) std::abort();
  return {TextInput(std::move(file), "table", ""), {}, rule};
}

void read_problems(TableReader table) {
  std::vector<std::optional<std::string>> options;
  for (const std::string& name : table.columns()) options.push_back(option_column(name));
  Record record;
  for (Lines lines; table.next(lines, 3);) {
    for (const Lines::Entry& entry : lines.entries) {
      try {
        record.read(lines[entry], *lines.dialect, table.columns());
        row_problem({}, record, options, *lines.dialect);
      } catch (const InputError&) {
        continue;
      }
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    if (size % 2 == 0) {
      const auto is_option = [](std::string_view name) { return option_column(name).has_value(); };
      read_problems(table_of(data, size, {is_option, "", is_option}));
    } else if (size % 4 == 1) {
      TableReader table = table_of(data, size, header_with_any_of({"x", "y"}));
      bind_columns(table, {"x", "y"}, Units::ignored);
      read_sequence(table, "2");
    } else {
      TableReader table = table_of(data, size, {});
      rate_of(read_sequence(table, "1"), std::nullopt);
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
