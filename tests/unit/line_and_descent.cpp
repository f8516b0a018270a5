#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// Checks the conditions anew from the formula, and returns the result.
LineResult checked_search(const Json& problem, const std::string& method, OptionList options = {}) {
  options.insert(options.end(), {{"from", "0"},
                                 {"direction", "1"},
                                 {"method", method},
                                 {"step", problem["step"].dump()},
                                 {"mu1", problem["mu1"].dump()},
                                 {"mu2", problem["mu2"].dump()}});
  auto result = solve<LineResult>(Command::line, problem["f"], options);
  CAPTURE(method);
  CAPTURE(problem["id"]);
  REQUIRE(result.verdict.ok());
  const Formula formula = read_formula(problem["f"].get<std::string>());
  const Jet start = Evaluator(formula.tape).jet(0);
  const Jet end = Evaluator(formula.tape).jet(result.step);
  const double flattest = problem["mu2"].get<double>() * start.df;
  const bool approximate = method == "hager-zhang" && end.f - start.f <= 1e-6 * std::abs(start.f);
  CHECK((approximate || end.f <= start.f + problem["mu1"].get<double>() * result.step * start.df));
  if (method != "backtracking") CHECK(end.df >= flattest);
  if (method == "auto" || method == "wolfe" || method == "more-thuente") CHECK(end.df <= -flattest);
  return result;
}

DescentResult descent_of(const std::string& formula, const std::string& from,
                         OptionList options = {}) {
  options.emplace_back("from", from);
  return solve<DescentResult>(Command::min, formula, options);
}

bool reaches_a_listed_value(const Json& problem, const DescentResult& result) {
  return result.verdict.ok() &&
         std::any_of(problem["fx"].begin(), problem["fx"].end(), [&](double fx) {
           return std::abs(result.fx - fx) <= 1e-6 * std::max(1.0, std::abs(fx));
         });
}

}  // namespace

TEST_CASE("more-thuente takes the paper's 24 counts, and auto fewer") {
  std::int64_t automatic = 0;
  for (const Json& problem : problem_set("line-search")) {
    CAPTURE(problem["id"]);
    CHECK(checked_search(problem, "more-thuente").iterations ==
          problem["paper"]["evals"].get<std::int64_t>());
    automatic += checked_search(problem, "auto").iterations;
  }
  CHECK(100 * automatic <= 95 * 179);
}

TEST_CASE("each search's own conditions hold at its step") {
  for (const Json& problem : problem_set("line-search")) {
    for (const char* method : {"backtracking", "weak-wolfe", "hager-zhang"})
      checked_search(problem, method);
    for (const char* kind : {"cubic", "quadratic", "bisection"})
      checked_search(problem, "wolfe", {{"interpolation", kind}});
  }
}

TEST_CASE("every search shortens an undefined step, keeps to the cap, and names its failure") {
  for (const std::string& method : methods_for(Command::line)) {
    CAPTURE(method);
    const auto search = [&](const std::string& formula, OptionList options) {
      options.insert(options.end(), {{"from", "0"}, {"direction", "1"}, {"method", method}});
      return solve<LineResult>(Command::line, formula, options);
    };
    const LineResult barrier = search("-log(1-x)-3x", {{"step", "50"}});
    CHECK((barrier.verdict.ok() && barrier.step < 1));
    CHECK(search("(x-5)^2", {{"max-step", "0.01"}}).step <= 0.01);
    CHECK(search("x^2+x", {}).verdict.status() == Status::not_descent);
    if (method == "backtracking") continue;
    CHECK(search("-x", {}).verdict.status() == Status::unbounded);
    if (method != "exact")
      CHECK(search("x<0.3 ? -x : 5-x", {}).verdict.status() == Status::stalled);
  }
}

TEST_CASE("an exact search finds the lowest dip under a cap, and the first without one") {
  const std::string formula = "3x1^2+2x2^2+20cos(x1)cos(x2)+40";
  const OptionList exact = {{"from", "-4,3"}, {"normalize", ""}, {"method", "exact"}};
  CHECK(solve<LineResult>(Command::line, formula, exact).step ==
        doctest::Approx(3.390604287214674).epsilon(1e-12));
  for (const OptionList& more :
       {OptionList{{"exact-method", "golden"}}, OptionList{{"exact-method", "newton"}},
        OptionList{{"derivatives", "none"}}}) {
    OptionList options = exact;
    options.insert(options.end(), {{"max-step", "10"}, more[0]});
    CHECK(solve<LineResult>(Command::line, formula, options).step ==
          doctest::Approx(6.878881104945394).epsilon(1e-7));
  }
  CHECK(solve<LineResult>(Command::line, "tan(x)", {{"from", "1"}, {"method", "exact"}})
            .verdict.status() == Status::unbounded);
  const auto needle = solve<LineResult>(
      Command::line, "(x-1)^2-99exp(-1e8(x-7.123)^2)",
      {{"from", "0"}, {"direction", "1"}, {"method", "exact"}, {"max-step", "10"}});
  CHECK(needle.step == doctest::Approx(7.123).epsilon(1e-6));
}

TEST_CASE("auto and bfgs solve the problems of More, Garbow and Hillstrom") {
  std::int64_t ours = 0;
  std::int64_t theirs = 0;
  for (const Json& problem : problem_set("descent")) {
    CAPTURE(problem["id"]);
    const DescentResult automatic = descent_of(problem["f"], as_option(problem["from"]));
    CHECK(reaches_a_listed_value(problem, automatic));
    CHECK(automatic.point != PointKind::saddle);
    const DescentResult bfgs = descent_of(problem["f"], as_option(problem["from"]),
                                          {{"method", "bfgs"}, {"gtol", "1e-6"}});
    CHECK(reaches_a_listed_value(problem, bfgs));
    ours += bfgs.evaluations.f;
    theirs += problem["peers"]["scipy_bfgs"]["f_evals"].get<std::int64_t>();
  }
  CHECK(ours < theirs);  // the totals move by a tenth with rounding
}

TEST_CASE("every method reaches a quadratic's minimum with every line search") {
  for (const std::string& method : method_names(Family::descent)) {
    for (const std::string& search : method_names(Family::line)) {
      if (search == "diminishing" || !require_method(Family::descent, method).takes_a_line_search())
        continue;
      CAPTURE(method);
      CAPTURE(search);
      OptionList options = {{"method", method}, {"line-search", search}};
      if (search == "constant") options.emplace_back("step", "0.1");
      const DescentResult result = descent_of("(x-1)^2+3(y+2)^2+(x-1)(y+2)+5", "4,4", options);
      CHECK(result.verdict.ok());
      CHECK(length(moved(result.x, -1, {1, -2})) < 1e-6);
    }
  }
}

TEST_CASE("auto finds a minimum at a kink, and one that is badly scaled") {
  const std::vector<std::tuple<std::string, std::string, Vector>> cases = {
      {"abs(1-a)+abs(3-a-b)+abs(4-a-2b)+abs(8-a-3b)+abs(9-a-4b)", "0,0", {1, 2}},
      {"x^2+y^2+100abs(x+2y-1)", "3,1", {0.2, 0.4}},
      {"x+y+10abs(x^2+y^2-2)", "2,2", {-1, -1}},
      {"(1.5-x(1-y))^2+(2.25-x(1-y^2))^2+(2.625-x(1-y^3))^2", "10,10", {3, 0.5}},
      {"(1-a-1.7e9b)^2+(3-a-1700003600b)^2+(4-a-1700007200b)^2",
       "0,0",
       {8.0 / 3 - 1700003600 / 2400.0, 1 / 2400.0}}};
  for (const auto& [formula, from, minimum] : cases) {
    const DescentResult result = descent_of(formula, from);
    CHECK(result.verdict.ok());
    CHECK(length(moved(result.x, -1, minimum)) < 1e-5 * length(minimum));
  }
  CHECK_FALSE(descent_of("10abs(y-x^2)+(1-x)^2", "-1.2,1", {{"derivatives", "none"}}).verdict.ok());
}

TEST_CASE("descents behave as theory says on a quadratic") {
  const std::string bowl = "x^2+10y^2";
  for (const char* method : {"cg", "bfgs", "lbfgs"}) {  // exact steps end in n of them
    CHECK(length(descent_of(bowl, "10,1",
                            {{"method", method}, {"line-search", "exact"}, {"max-iter", "2"}})
                     .x) < 1e-12);
  }
  CHECK(descent_of(bowl, "10,1", {{"method", "newton"}}).iterations <= 2);
  const DescentResult zigzag = descent_of(
      bowl, "10,1", {{"method", "steepest"}, {"line-search", "exact"}, {"gtol", "1e-6"}});
  CHECK(zigzag.convergence.value_or(Convergence{}).constant == doctest::Approx(9.0 / 11));
  // Each step multiplies x by 1 - 2t, with t = 1/4 and then 1/8.
  const DescentResult fading = descent_of("x^2+y^2", "8,0",
                                          {{"method", "steepest"},
                                           {"line-search", "diminishing"},
                                           {"step", "0.25"},
                                           {"max-iter", "2"}});
  CHECK(fading.x == Vector{3, 0});
}

TEST_CASE("a descent calls nothing but a minimum converged") {
  const auto status_of = [](const std::string& formula, const std::string& from,
                            const std::string& method) {
    return name_of(descent_of(formula, from, {{"method", method}}).verdict.status());
  };
  CHECK(status_of("x^2-y^2", "1,0", "bfgs") == "wrong_curvature");
  CHECK(status_of("x^3+y^2", "1,1", "newton") == "wrong_curvature");
  CHECK(status_of("(y-x^2)(y-3x^2)", "0,0", "newton") == "wrong_curvature");
  CHECK(status_of("x+y", "0,0", "auto") == "unbounded");
  CHECK(status_of("exp(x)+y^2", "1,2", "auto") == "flat");
  CHECK(status_of("log(x)+y^2", "-1,2", "bfgs") == "not_finite");
  CHECK(status_of("log(x)+y^2", "-1,2", "auto") == "unbounded");  // as another start shows
  CHECK(status_of("100abs(y-x)+(x-9)^2", "0,0.3", "steepest") == "stalled");
  CHECK(status_of("1e8+(x-1)^2+(y-x)^4", "5,2", "bfgs") == "converged");
}

TEST_CASE("check looks past a singular Hessian") {
  const auto kind_at = [](const std::string& formula, const std::string& at) {
    return name_of(solve<CheckResult>(Command::check, formula, {{"at", at}})
                       .point.value_or(PointKind::undetermined));
  };
  CHECK(kind_at("x^4+y^4", "0,0") == "minimum");
  CHECK(kind_at("-x^4-y^2", "0,0") == "maximum");
  CHECK(kind_at("x y z", "0,0,0") == "saddle");
  CHECK(kind_at("(x-y)^2", "1,1") == "undetermined");
  CHECK(kind_at("x+y^2", "0,0") == "not_stationary");
  CHECK(kind_at("abs(x)", "0") == "minimum");
  CHECK(kind_at("x^4-4x^3+6x^2-4x+1", "1") == "minimum");
}

}  // namespace nadir::testing
