// The worked examples, typed formulas and traps of tests/problems, through the real program.
#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// Follows a path such as `trace.4.fx` or `results.*.x`.
Json at_path(const Json& value, std::span<const std::string_view> path) {
  if (path.empty()) return value;
  const std::string key(path[0]);
  if (key != "*")
    return at_path(value.is_array() ? value.at(std::stoul(key)) : value.at(key), path.subspan(1));
  Json items = Json::array();
  for (const Json& item : value) items.push_back(at_path(item, path.subspan(1)));
  return items;
}

bool is_near(const Json& got, const Json& wanted, double tolerance) {
  if (!wanted.is_array()) return std::abs(got.get<double>() - wanted.get<double>()) <= tolerance;
  return std::equal(got.begin(), got.end(), wanted.begin(), wanted.end(),
                    [&](const Json& a, const Json& b) { return is_near(a, b, tolerance); });
}

bool matches(const Json& got, const Json& wanted) {
  if (!wanted.is_object()) return got == wanted;
  if (got.is_null()) return false;  // which JSON orders below every number
  if (wanted.contains("at_most")) return got <= wanted["at_most"];
  if (wanted.contains("not"))
    return std::count(wanted["not"].begin(), wanted["not"].end(), got) == 0;
  if (wanted.contains("holds"))
    return got.at(0).is_number() && got[0] <= wanted["holds"] && wanted["holds"] <= got.at(1);
  const Json options = wanted.contains("any") ? wanted["any"] : Json::array({wanted["near"]});
  return std::any_of(options.begin(), options.end(),
                     [&](const Json& one) { return is_near(got, one, wanted["tol"]); });
}

void check_case(const Json& row) {
  CAPTURE(row["id"]);
  Json expected = row["expect"];
  Words arguments = row["args"];
  for (std::string& word : arguments) {
    if (word.starts_with("data/")) word.insert(0, NADIR_SOURCE_DIR "/tests/problems/");
  }
  arguments.insert(arguments.end(), {"-f", expected.value("format", "json")});
  const Ran ran = run_nadir(arguments);
  const std::string said = lower_case(ran.err);
  const auto says_one_of = [&](const char* key) {
    const Words words = expected.value(key, Words());
    return std::ranges::any_of(
        words, [&](const std::string& word) { return said.find(word) != std::string::npos; });
  };
  if (expected.contains("refuse") || (ran.code == 2 && expected.contains("or_refuse"))) {
    CHECK((ran.code == 2 && ran.out.empty()));
    CHECK_MESSAGE((says_one_of("refuse") || says_one_of("or_refuse")), said);
    return;
  }
  REQUIRE_MESSAGE(ran.code < 2, ran.err);
  if (says_one_of("or_note")) return;
  if (expected.contains("stdout_has")) {
    for (const std::string& text : expected["stdout_has"].get<Words>())
      CHECK_MESSAGE(ran.prints(text), text);
    return;
  }
  const Json result = ran.json();
  CHECK(ran.code == expected.value("exit", result["ok"] == true ? 0 : 1));
  CHECK(said.find(expected.value("stderr_has", "")) != std::string::npos);
  if (expected.contains("stderr_lacks"))
    CHECK(said.find(expected["stderr_lacks"].get<std::string>()) == std::string::npos);
  const bool may_fail = expected.value("ok", Json(true)) == "either";
  if (!may_fail) expected.emplace("ok", true);
  for (const auto& item : expected.items()) {
    const bool is_a_path =
        !has({"exit", "stderr_has", "stderr_lacks", "or_refuse", "or_note", "seconds"},
             item.key()) &&
        !(may_fail && item.key() == "ok");
    if (!is_a_path || (may_fail && result["ok"] == false && item.key() != "status")) continue;
    const Json got = at_path(result, split(item.key(), '.'));
    CHECK_MESSAGE(matches(got, item.value()), item.key(), " is ", got.dump());
  }
}

void check_cases(const Words& sets) {
  for (const std::string& set : sets) {
    for (const Json& row : problem_set(set)) check_case(row);
  }
}

}  // namespace

TEST_CASE("no expectation is met by a value that is missing") {
  const Json holds = {{"holds", 1}};
  CHECK(matches({0, 2}, holds));
  CHECK(!matches({2, 3}, holds));
  CHECK(!matches({nullptr, 2}, holds));
  for (const Json& wanted : {holds, Json{{"at_most", 1}}, Json{{"not", {"pole"}}}})
    CHECK(!matches(nullptr, wanted));
}

TEST_CASE("the textbook's worked examples") {
  check_cases({"textbook", "textbook-line", "textbook-proved"});
}
TEST_CASE("formulas and options as people type them") { check_cases({"typing"}); }
TEST_CASE("the traps that fool other solvers") {
  check_cases({"traps", "traps-line", "traps-proved"});
}

TEST_CASE("the exercises of a course") { check_cases({"classroom", "course"}); }

TEST_CASE("files as instruments and spreadsheets write them") { check_cases({"files"}); }

TEST_CASE("programs to tune") { check_cases({"tuning"}); }

TEST_CASE("systems, bounds and constraints") { check_cases({"several", "several-proved"}); }

TEST_CASE("formulas from real work") { check_cases({"functions", "real-formulas"}); }

TEST_CASE("fits to data as people have it") { check_cases({"real-fits"}); }

}  // namespace nadir::testing
