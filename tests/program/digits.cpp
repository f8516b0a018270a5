// --precision, --iterations and the tables of a course.
#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

std::string digits_from(Words arguments, int digits) {
  arguments.insert(arguments.end(), {"--precision", std::to_string(digits), "-q"});
  const Ran ran = run_nadir(arguments);
  CHECK_MESSAGE(ran.code == 0, ran.err);
  return std::string(trimmed(ran.out));
}

/// MPFR's own correctly rounded function, at a decimal.
std::string rounded(RoundedFunction function, const char* argument, int digits) {
  const WorkingPrecision precision(bits_for(digits) + 100);
  return digits_of(Big(rising(function, Interval::literal(argument))), digits, true);
}

}  // namespace

TEST_CASE("the numbers of options are exact, whatever their doubles are") {
  const std::string above_one = "1.00000000000000000001000000000";
  const std::vector<std::pair<Words, std::string>> cases = {
      {{"min", "x", "--in", "1e23,2e23"}, "100000000000000000000000.000000"},
      {{"max", "x", "--in", "3a,a", "--set", "a=1e23"}, "300000000000000000000000.000000"},
      {{"min", "x", "--in", "1,1+1e-20"}, "1.00000000000000000000000000000"},
      {{"max", "x", "--in", "1+1e-20,1"}, above_one},
      {{"root", "x-1-1e-20", "--in", "1,1+3e-20"}, above_one},
      {{"min", "x", "--in", "(1e90+1/3)-1e90,5"}, "0.333333333333333333333333333333"},
      {{"min", "x", "--in", "(1e20+10)-1e20,5"}, "5.00000000000000000000000000000"},
      {{"eval", "x", "--at", "1+1e-20"}, above_one},
      {{"eval", "x", "--in", "1,1+1e-20", "--points", "2"},
       "1.00000000000000000000000000000\n" + above_one}};
  for (const auto& [arguments, digits] : cases) CHECK(digits_from(arguments, 30) == digits);
}

TEST_CASE("published constants are right to their last digit") {
  for (const Json& row : problem_set("many-digits")) {
    const int digits = row["digits"];
    const WorkingPrecision precision(bits_for(digits) + 100);
    CHECK(digits_from(row["args"], digits) ==
          digits_of(Big(Interval::literal(row["x"])), digits, true));
  }
}

TEST_CASE("a root of digamma gains its digits by doubling") {
  const Json result = Json::parse(run_nadir({"root", "digamma(x) = digamma(3.5)", "--in", "3,4.1",
                                             "--precision", "1000", "-f", "json"})
                                      .out);
  CHECK(result["x_digits"] == "3.5" + std::string(998, '0'));
  CHECK(result["iterations"] < 12);
}

TEST_CASE("one SIGTERM ends an evaluation that would take hours") {
  constexpr int by_sigterm = 128 + 15;
  CHECK(Scratch()
            .shell("timeout --preserve-status -k 120 1 "
                   "nadir eval 'gamma(x)' --at 3.3 --precision 100000")
            .code == by_sigterm);
}

TEST_CASE("every method gives every digit") {
  constexpr int digits = 230;
  for (const std::string& method : method_names(Family::root)) {
    CAPTURE(method);
    CHECK(digits_from({"root", "x = x-(x^2-0.3)/2", "--in", "0.3,1", "-m", method}, digits) ==
          rounded(mpfr_sqrt, "0.3", digits));
    CHECK(digits_from({"root", "x = x-(x^2-0.3)/2", "--from", "1", "-m", method}, 30) ==
          rounded(mpfr_sqrt, "0.3", 30));
  }
  for (const std::string& method : method_names(Family::minimum)) {
    CAPTURE(method);
    CHECK(digits_from({"max", "1.3x-exp(x)", "--in", "0,1", "-m", method}, digits) ==
          rounded(mpfr_log, "1.3", digits));
    CHECK(digits_from({"min", "exp(x)-1.3x", "--from", "0.5", "-m", method}, 30) ==
          rounded(mpfr_log, "1.3", 30));
  }
}

TEST_CASE("auto gives every digit of a multiple root, a kink, an edge and an end") {
  const std::string root_of_two = rounded(mpfr_sqrt, "2", 90);
  for (const char* formula :
       {"(x^2-2)^2", "x^6-6x^4+12x^2-8", "cbrt(x^2-2)", "abs(x^2-2)", "sqrt(2-x^2)"})
    CHECK_MESSAGE(digits_from({"root", formula, "--in", "1,2"}, 90) == root_of_two, formula);
  for (const char* formula : {"(x^2-2)^4+1", "abs(x^2-2)", "sqrt(x^2-2)"})
    CHECK_MESSAGE(digits_from({"min", formula, "--in", "1,2"}, 90) == root_of_two, formula);
  CHECK(digits_from({"max", "x", "--in", "0,sqrt(2)"}, 90) == root_of_two);
  CHECK(digits_from({"root", "sin(x)", "--in", "-1,2"}, 90) == "0");
  CHECK(digits_from({"min", "cosh(x)", "--in", "-1,2"}, 90) == "0");
  CHECK(digits_from({"root", "x-a", "--set", "a=0.1"}, 25) == "0.1000000000000000000000000");
  CHECK(digits_from({"root", "log(x)+100"}, 40) == rounded(mpfr_exp, "-100", 40));
  CHECK(digits_from({"root", "x^2-2"}, 3) == "1.41");
}

TEST_CASE("no digits are claimed for a pole, a maximum or a near miss") {
  CHECK(json_from({"root", "tan(x)", "--in", "1,2", "-m", "brent", "--precision",
                   "40"})["status"] == "pole");
  CHECK(json_from({"min", "cos(x)", "--from", "0.1", "-m", "newton", "--precision", "40"})["ok"] ==
        false);
  CHECK(json_from({"root", "(x^2-2)^2+1e-60", "--from", "1", "--precision", "50"})["ok"] == false);
}

TEST_CASE("eval gives the digits of the point as typed, through any cancellation") {
  CHECK(digits_from({"eval", "exp(x)", "--at", "0.1"}, 300) == rounded(mpfr_exp, "0.1", 300));
  CHECK(digits_from({"eval", "exp(x)-1", "--at", "1e-200"}, 50) ==
        rounded(mpfr_expm1, "1e-200", 50));
  CHECK(digits_from({"eval", "sin(x)", "--at", "pi"}, 50) == "0");
}

TEST_CASE("work that --precision cannot do is refused at once") {
  CHECK(run_nadir({"root", "cos(x)-x", "--in", "0,1", "-m", "bisection", "--precision", "100000"})
            .says("332193 steps"));
  CHECK(run_nadir({"root", "x", "--precision", "100001"}).code == 2);
  CHECK(run_nadir({"min", "x^2+y^2", "--from", "1,1", "--precision", "30"}).says("one variable"));
  CHECK(run_nadir({"root", "--exec", "echo {x}", "--precision", "30"}).says("needs a formula"));
}

TEST_CASE("--digits beyond a double's points to --precision") {
  CHECK(run_nadir({"root", "x^2=2", "--digits", "50"}).says("use --precision 50"));
}

TEST_CASE("steps that were asked for are counted without the starts and the search") {
  const Json walked =
      json_from({"min", "(x-5)^2", "--from", "0", "-m", "golden", "--iterations", "2"});
  CHECK(std::ranges::count(walked["trace"], "golden",
                           [](const Json& row) { return row["step"]; }) == 3);
  // The first exact step of steepest descent on x^2 + 2y^2 from (2, 1) has length 1/3.
  const Json descent = json_from({"min", "x^2+2y^2", "--from", "2,1", "-m", "steepest",
                                  "--line-search", "exact", "--iterations", "1"});
  CHECK(descent["status"] == "stepped");
  CHECK(descent["x"][0].get<double>() == doctest::Approx(2.0 / 3));
  CHECK(json_from({"root", "x-1", "--in", "0,4", "-m", "bisection", "--iterations", "9"})["ok"] ==
        true);
  CHECK(run_nadir({"root", "x^2-a", "--sweep", "a=2,3", "--from", "1", "-m", "newton",
                   "--iterations", "1", "-q"})
            .out == "1.5\n2\n");
}

TEST_CASE("Fibonacci's last probe is --epsilon from the middle") {
  const Json result = json_from({"min", "(x-1)^2", "--in", "0,8", "-m", "fibonacci", "--iterations",
                                 "4", "--epsilon", "0.25"});
  CHECK(result["trace"][3]["right"].get<double>() - result["trace"][3]["left"].get<double>() ==
        doctest::Approx(0.25));
}

TEST_CASE("--solution auto measures errors against the refined answer") {
  const Json steps = json_from(
      {"root", "x^2-2", "--from", "2", "-m", "newton", "--iterations", "1", "--solution", "auto"});
  CHECK(steps["trace"][1]["error"].get<double>() == doctest::Approx(1.5 - M_SQRT2).epsilon(1e-14));
  // Heron's errors are 2 sqrt(2) q/(1 - q), where q is (3 - 2 sqrt(2))^(2^k).
  CHECK(run_nadir({"root", "x^2-2", "--from", "2", "-m", "newton", "--precision", "500",
                   "--solution", "auto"})
            .prints("3.085e-392"));
}

TEST_CASE("each method's table fits the page, under the user's own name for the variable") {
  for (const Method& method : all_methods()) {
    if (method.family != Family::root && method.family != Family::minimum) continue;
    CAPTURE(method.name);
    const bool is_root = method.family == Family::root;
    const Ran ran = run_nadir({is_root ? "root" : "min", is_root ? "t = cos(t)" : "exp(t)-1.3t",
                               "--in", "0,1", "-m", std::string(method.name)});
    CHECK(!ran.prints("left out"));
    CHECK(ran.prints(method.trait == Trait::sections ? "f(left)" : " t "));
    for (const std::string& line : ran.lines()) CHECK(character_count(line) <= 100);
  }
  CHECK(
      run_nadir({"min", "exp(t)-2t", "-m", "golden"}).prints("left out for room: f_left, f_right"));
}

}  // namespace nadir::testing
