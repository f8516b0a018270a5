#include "support/support.hpp"

namespace nadir::testing {
namespace {

ProofResult all_roots(const std::string& formula, const std::string& in, OptionList options = {}) {
  options.insert(options.end(), {{"in", in}, {"all", ""}});
  return solve<ProofResult>(Command::root, formula, options);
}

ProofResult global_minimum(const std::string& formula, const std::string& in) {
  return solve<ProofResult>(Command::min, formula, {{"in", in}, {"global", ""}});
}

void check_lists(const ProofResult& result, Vector xs) {
  std::sort(xs.begin(), xs.end());
  CHECK(result.complete());
  REQUIRE(result.results.size() == xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) {
    CHECK(contains(result.results[i].interval, xs[i]));
    CHECK(result.results[i].x == doctest::Approx(xs[i]).epsilon(1e-15));
  }
}

}  // namespace

TEST_CASE("every root of the published problems is listed once, to full precision") {
  for (const Json& problem : problem_set("all-roots")) {
    CAPTURE(problem["id"]);
    check_lists(all_roots(problem["f"], as_option(problem["in"])), problem["xs"]);
  }
}

TEST_CASE("every global minimum of the published problems is proved") {
  for (const Json& problem : problem_set("global")) {
    CAPTURE(problem["id"]);
    const ProofResult result = global_minimum(problem["f"], as_option(problem["in"]));
    check_lists(result, problem["xs"]);
    const Range bound = result.bound.value_or(whole_line);
    CHECK(contains(bound, problem["fx"]));
    CHECK(width(bound) <= 1e-14 * std::max(1.0, std::abs(bound.lo)));
  }
}

TEST_CASE("a proof is of the formula, its ends and its parameters as typed") {
  check_lists(all_roots("sin(x)", "0,2pi"), {0, M_PI, 2 * M_PI});
  check_lists(all_roots("x^2-2a x+0.01", "0,1", {{"set", "a=0.1"}}), {0.1});
  check_lists(all_roots("x^2-0.2x+0.01+1e-40", "0,1"), {});
  check_lists(all_roots("(x-1)(x-1-1e-30)", "0,2"), {1, 1});
  check_lists(all_roots("x-1", "1,1"), {1});
  check_lists(all_roots("log(x)+100", "0,1"), {std::exp(-100)});
  check_lists(all_roots("x^2-2", "-inf,inf"), {-M_SQRT2, M_SQRT2});
}

TEST_CASE("each entry says what was proved") {
  CHECK(all_roots("x-sin(x)", "-1,2").results.at(0).proof() == Proof::unique);
  CHECK(all_roots("sqrt(1-x^2)", "0,2").results.at(0).proof() == Proof::exists);
  CHECK(all_roots("sin(x)-1", "0,2").results.at(0).proof() == Proof::possible);
  CHECK(global_minimum("cos(x)", "0,4").results.at(0).proof() == Proof::unique);
  CHECK(global_minimum("cos(x)", "0,10").results.at(1).proof() == Proof::possible);
}

TEST_CASE("poles, jumps, kinks and holes are singular, and no results") {
  const auto only_singularity = [](const ProofResult& result) {
    CHECK((result.complete() && result.results.empty()));
    REQUIRE(result.singular.size() == 1);
    return name_of(result.singular[0].kind);
  };
  CHECK(only_singularity(all_roots("1/(x-0.7)", "0,2")) == "pole");
  CHECK(only_singularity(all_roots("x<0.3 ? x-0.3 : 1", "0,2")) == "jump");
  CHECK(only_singularity(all_roots("sin(x)/x-1", "-1,2")) == "undefined");
  CHECK(only_singularity(solve<ProofResult>(Command::stationary, "abs(x-0.3)", {{"in", "0,1"}})) ==
        "kink");
}

TEST_CASE("a level stretch is one entry") {
  for (const ProofResult& result :
       {all_roots("max(abs(x),1)-1", "-3,4"), global_minimum("max(abs(x),1)", "-3,4")}) {
    REQUIRE(result.results.size() == 1);
    CHECK(result.results[0].interval.lo == doctest::Approx(-1).epsilon(1e-15));
    CHECK(result.results[0].interval.hi == doctest::Approx(1).epsilon(1e-15));
  }
  check_lists(global_minimum("x==0.5 ? -1 : 0", "0,1"), {0.5});
}

TEST_CASE("a global minimum is proved past a hole or a rising pole, and not past a falling one") {
  check_lists(global_minimum("x log(x)", "0,2"), {1 / M_E});
  check_lists(global_minimum("x^x", "0,2"), {1 / M_E});
  check_lists(global_minimum("x^-12-2x^-6", "0,3"), {1});
  CHECK(global_minimum("x^2+1e-30/(x-0.3)", "-1,1").verdict.status() == Status::unbounded);
}

TEST_CASE("on a budget, every root is listed or lies in an open region") {
  const ProofResult result = all_roots("sin(1/x)", "0,1", {{"max-iter", "500"}});
  CHECK(result.verdict.status() == Status::incomplete);
  CHECK(result.results.size() > 20);
  for (int k = 1; k < 2000; ++k) {
    const double root = 1 / (k * M_PI);
    CHECK((std::any_of(
               result.results.begin(), result.results.end(),
               [&](const ProvedPoint& point) { return std::abs(point.x / root - 1) < 1e-15; }) ||
           std::any_of(result.open.begin(), result.open.end(),
                       [&](Range region) { return contains(region, root); })));
  }
}

TEST_CASE("ordinary tails are settled") {
  const std::string line = "-inf,inf";
  check_lists(all_roots("x*exp(-0.1x)", line), {0});
  check_lists(all_roots("exp(x)-x^2*exp(x-1)*e", line), {-1, 1});
  check_lists(all_roots("exp(-(x-1)^2)-exp(-(x+3)^2)", line), {-1});
  CHECK(solve<ProofResult>(Command::min, "x*sin(x)/x",
                           {{"in", "1,inf"}, {"global", ""}, {"max-iter", "99"}})
            .verdict.status() != Status::unbounded);
  check_lists(all_roots("log(x)/sqrt(x)", line), {1});
  check_lists(all_roots("x^2+sin(x)+2", line), {});
  check_lists(all_roots("2^x-x^2", "0,inf"), {2, 4});
  check_lists(global_minimum("-x^3*exp(-x^2/2)", line), {std::sqrt(3)});
  check_lists(global_minimum("x^2*exp(-x)", line), {0});
  check_lists(global_minimum("-log(x)/x", "1,inf"), {M_E});
  check_lists(solve<ProofResult>(Command::stationary, "x/(1+x^2)", {}), {-1, 1});
  // The last root is far out, where a tail that was settled too soon would lose it.
  check_lists(all_roots("(log(x)-100)/x", "1,inf"), {std::exp(100)});
  check_lists(all_roots("x^2*(1e-9x-1)*exp(-x)", "1,inf"), {1e9});
  CHECK(global_minimum("x-x^2/log(x)", "2,inf").verdict.status() == Status::unbounded);
  CHECK(global_minimum("1/x", "1,inf").verdict.status() == Status::flat);
}

TEST_CASE("a value that f only tends to at a jump is no global optimum") {
  CHECK(global_minimum("x<0.3 ? 1-x : 5", "0,1").verdict.status() == Status::jump);
  CHECK(global_minimum("ceil(x)-x+(x==1)", "0.5,1.5").verdict.status() == Status::jump);
  CHECK(global_minimum("atan(1/x)", "-1,1").verdict.status() == Status::jump);
  CHECK(global_minimum("x<=0.3 ? 1-x : 5", "0,1").x == doctest::Approx(0.3));
  check_lists(global_minimum("x-floor(x)", "0.5,1.5"), {1});
}

TEST_CASE("a guard or a comparison at a hole hides nothing") {
  check_lists(solve<ProofResult>(Command::stationary, "x!=0 ? sin(x)/x : 1", {{"in", "-1,2"}}),
              {0});
  check_lists(all_roots("x==0 ? 0 : sin(x)/x", "-1,2"), {0});
  check_lists(all_roots("sin(x)/x > 0.1 ? 1 : x", "-1,2"), {0});
  check_lists(all_roots("x<=0.3 ? x-0.3 : 1", "0,2"), {0.3});
  check_lists(all_roots("(x-0.3)^2/(x-0.3)", "0,2"), {});
  check_lists(all_roots("x-floor(0.3/0.1)", "0,5"), {3});
}

}  // namespace nadir::testing
