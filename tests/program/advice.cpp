#include "support/support.hpp"

namespace nadir::testing {

TEST_CASE("another root is pointed out only if there is one, and no interval was given") {
  CHECK(run_nadir({"root", "x^2-4", "--from", "1"}).says("x = -2 is another"));
  CHECK(run_nadir({"root", "(x-1)(x-1e6)"}).says("x = 1e+06 is another"));
  CHECK(run_nadir({"root", "sin(x)", "--from", "3", "-m", "newton"}).says("--all"));
  CHECK(run_nadir({"root", "cos(x)-x"}).err.empty());
  CHECK(run_nadir({"root", "(x-1)^3", "-m", "bisection", "--xtol", "0.1"}).err.empty());
  CHECK(run_nadir({"root", "x^2-4", "--in", "0,inf"}).err.empty());
}

TEST_CASE("a likely slip in the formula is named") {
  CHECK(run_nadir({"min", "(e-1)^2"}).says("--vars e"));
  CHECK(run_nadir({"min", "5", "--in", "0,1"}).says("no variable"));
  CHECK(run_nadir({"root", "x^(1/3)+2", "--all"}).says("cbrt"));
  CHECK(run_nadir({"root", "x^0.2+2"}).says("abs(x)^(1/5)"));
  CHECK(!run_nadir({"root", "x^0.5+2"}).says("cbrt"));
  CHECK(!run_nadir({"root", "x^(1/3)+2", "--in", "0,9"}).says("cbrt"));
}

TEST_CASE("an option that the method never reads gets a warning") {
  const auto is_ignored = [](Words arguments) {
    return run_nadir(std::move(arguments)).says("has no effect");
  };
  CHECK(is_ignored({"min", "x^2", "--in", "-1,2", "-m", "golden", "--epsilon", "0.1"}));
  CHECK(is_ignored({"min", "x^2", "--in", "-1,2", "-m", "golden", "--from", "1"}));
  CHECK(is_ignored({"min", "x^2", "--mu1", "0.1"}));
  CHECK(is_ignored({"min", "x^2", "--global", "--from", "1"}));
  CHECK(is_ignored({"line", "x^2", "--from", "1", "-m", "wolfe", "--rho", "0.1"}));
  CHECK(!is_ignored({"min", "x^2", "--in", "-1,2", "-m", "dichotomous", "--epsilon", "1%"}));
  CHECK(
      !is_ignored({"min", "x^2+y^2", "--from", "1,1", "--line-search", "armijo", "--rho", "0.1"}));
}

TEST_CASE("a search that nobody asked for does no more work than one that was asked for") {
  const Words wild = {"min", "cos(cosh(160x))*tan(x)", "--in", "0.4,1.4"};
  Words proof = wild;
  proof.emplace_back("--global");
  constexpr int for_the_local_search = 1000;
  CHECK(json_from(wild)["evaluations"]["f"].get<int>() <=
        json_from(proof)["evaluations"]["f"].get<int>() + for_the_local_search);
}

TEST_CASE("a row of one empty cell is no blank line") {
  CHECK(run_nadir({"root", "x-1", "--from", "0", "-m", "newton", "-f", "csv", "--columns", "a"})
            .out.starts_with("a\n\"\"\n"));
}

TEST_CASE("a row of a sweep or a file is proved as it was typed") {
  const auto roots_in = [](const Json& result, std::size_t row) {
    return result["results"][row]["results"].size();
  };
  const Words sine = {"root", "sin(x)", "--in", "0,a", "--all"};
  const auto with = [&](const char* option, const char* value) {
    Words arguments = sine;
    arguments.insert(arguments.end(), {option, value});
    return arguments;
  };
  CHECK(roots_in(json_from(with("--sweep", "a=pi/3:pi:pi/3")), 2) == 2);
  const Json rows =
      json_from(with("--params", "-"), "a\npi\n3.141592653589793238\n3.141592653589793239\n");
  CHECK(roots_in(rows, 0) == 2);
  CHECK(roots_in(rows, 1) == 1);
  CHECK(roots_in(rows, 2) == 2);
}

TEST_CASE("advice can be followed, and what does nothing is mentioned") {
  CHECK_FALSE(run_nadir({"root", "--exec", "echo 1 # {x}", "--in", "0,1"}).says("--all"));
  CHECK(run_nadir({"root", "T = 5", "--exec", "echo {x}", "--in", "0,9"})
            .says("echo T = $(COMMAND)"));
  CHECK(run_nadir({"root", "T = 5", "--exec", "echo T = $(echo {x})", "--in", "0,9", "-q"}).out ==
        "5\n");
  CHECK(run_nadir({"root", "x^2-2", "--in", "1,2", "--until", "error < 0.01"}).says("--solution"));
  CHECK(run_nadir({"root", "x-k", "--data", "-"}, "k\n1\n").says("--params"));
  CHECK(run_nadir({"batch", "-", "--formula", "x-k"}, "k\n1\n").says("--params"));
  CHECK(run_nadir({"root", "x-k", "--params", "-", "--skip-bad-rows"}, "k\n1\n")
            .says("is for --data"));
  CHECK(Scratch().shell("nadir root x-1 -o out.xlsx").says(".csv"));
}

}  // namespace nadir::testing
