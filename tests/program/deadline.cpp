// Work that would take from minutes to days must end, and say why. The tests' own limit on a
// command is all that times them.
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// A dense programme, whose one quadratic step is long.
Words large_programme(int n) {
  Words arguments = {"min", ""};
  Dice dice(1);
  for (int i = 0; i < n; ++i) {
    arguments[1] += fmt::format("+(x{}-{})^2", i, dice.below(9));
    arguments.insert(
        arguments.end(),
        {"--subject-to",
         fmt::format("x{}+x{}<={}", i, dice.below(static_cast<std::size_t>(n)), dice.below(5))});
  }
  return arguments;
}

}  // namespace

TEST_CASE("--timeout stops work of any depth") {
  const std::string long_sum = "sum(abs(sin(k)-x),k,1,100000000)";
  const std::vector<std::pair<Words, std::string>> cases = {
      {{"min", long_sum, "--in", "-1,1"}, "limit"},
      {{"min", long_sum + "+y^2", "--from", "0,0"}, "limit"},
      {{"min", long_sum, "--in", "-1,1", "--global"}, "incomplete"},
      {{"min", long_sum + "+y^2", "--in", "-1,1", "--global"}, "incomplete"},
      {{"root", long_sum + "=y", "x=y", "--from", "0,0"}, "limit"},
      {{"root", "sum(gamma(1+1/k),k,1,100000)=x", "--precision", "500"}, "limit"},
      {large_programme(1000), "limit"}};
  for (const auto& [command, status] : cases) {
    Words arguments = command;
    CAPTURE(arguments[1]);
    arguments.insert(arguments.end(), {"--timeout", "0.1"});
    const Json result = json_from(arguments);
    CHECK(result["status"] == status);
    CHECK(result["message"].get<std::string>().find("--timeout") != std::string::npos);
  }
}

TEST_CASE("Ctrl-C stops a long sum in good order") {
  const Ran ran = Scratch().shell(
      "timeout --foreground --preserve-status -s INT 1 nadir min "
      "'sum(abs(sin(k)-x),k,1,100000000)' --in -1,1 "
      "-f json");
  CHECK(ran.json()["status"] == "interrupted");
}

TEST_CASE("long work shows progress on a terminal, and nowhere else") {
  const std::string command =
      "nadir min 'sum(abs(sin(k)-x),k,1,100000000)' --in -1,1 -q --timeout 2.5";
  CHECK(Scratch().shell("script -qec \"" + command + "\" /dev/null").prints("working, for"));
  CHECK_FALSE(Scratch().shell(command).says("working"));
}

}  // namespace nadir::testing
