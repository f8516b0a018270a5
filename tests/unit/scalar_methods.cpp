// Each method of one variable against its published behaviour.
#include "base/text.hpp"
#include "nadir/nadir.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

struct Rows final : Observer {
  using Observer::on;
  void on(const ScalarRow& row) override { all.push_back(row); }
  std::vector<ScalarRow> all;
};

std::vector<ScalarRow> trace_of(Command command, const std::string& formula,
                                const OptionList& options) {
  Rows rows;
  CHECK(solve<ScalarResult>(command, formula, options, &rows).verdict.ok());
  return rows.all;
}

std::int64_t root_count(const Json& problem, const std::string& method) {
  const auto result = solve<ScalarResult>(Command::root, problem["f"],
                                          {{"in", as_option(problem["in"])},
                                           {"method", method},
                                           {"derivatives", "none"},
                                           {"xtol", "1e-12"},
                                           {"rtol", number_text(4 * eps)}});
  CAPTURE(method);
  CAPTURE(problem["id"]);
  CHECK(result.verdict.ok());
  CHECK((std::abs(result.x - problem["x"].get<double>()) <= 1e-12 + 4 * eps * std::abs(result.x) ||
         result.fx == 0));
  return result.evaluations.f;
}

doctest::Approx exactly(double x) { return doctest::Approx(x).epsilon(1e-14); }

}  // namespace

TEST_CASE("bracketing methods solve the published problems in their peers' counts") {
  const std::vector<std::tuple<std::string, std::string, double>> peers = {
      {"chandrupatla", "chandrupatla", 0}, {"bisection", "scipy_bisect", 0.01},
      {"brent", "gsl_brent", 0.04},        {"modab", "modab", 0.03},
      {"toms748", "boost_toms748", 0.1},   {"itp", "itp", 0.1}};
  for (const auto& [method, peer, slack] : peers) {
    const std::string name = method;
    CAPTURE(name);
    double ours = 0;
    double theirs = 0;
    for (const Json& problem : problem_set("roots")) {
      ours += static_cast<double>(root_count(problem, method));
      theirs += problem["peers"][peer].get<double>();
    }
    CHECK(std::abs(ours / theirs - 1) <= slack);
  }
}

TEST_CASE("auto finds the roots in at most three quarters of the best peer's evaluations") {
  std::int64_t ours = 0;
  std::int64_t theirs = 0;
  for (const Json& problem : problem_set("roots")) {
    ours += root_count(problem, "auto");
    theirs += problem["peers"]["modab_rational"].get<std::int64_t>();
    root_count(problem, "ridders");
  }
  CHECK(4 * ours <= 3 * theirs);
}

TEST_CASE(
    "auto finds the minima in at most four fifths of SciPy's evaluations, and to all digits with "
    "f'") {
  std::int64_t ours = 0;
  std::int64_t theirs = 0;
  std::size_t sharp = 0;
  const std::vector<Json> problems = problem_set("minima");
  for (const Json& problem : problems) {
    CAPTURE(problem["id"]);
    const double x = problem["x"];
    const double unit =
        std::min(1.0, problem["in"][1].get<double>() - problem["in"][0].get<double>());
    const auto by_values = solve<ScalarResult>(Command::min, problem["f"],
                                               {{"in", as_option(problem["in"])},
                                                {"derivatives", "none"},
                                                {"xtol", number_text(6.7e-9 * unit)},
                                                {"rtol", "3e-8"}});
    CHECK(by_values.verdict.ok());
    CHECK(std::abs(by_values.x - x) <=
          std::max(1e-7 * (std::abs(x) + unit), 3 * problem["resolution"].get<double>()));
    ours += by_values.evaluations.f;
    theirs += problem["peers"]["scipy_bounded"]["evals"].get<std::int64_t>();
    const auto by_slopes =
        solve<ScalarResult>(Command::min, problem["f"], {{"in", as_option(problem["in"])}});
    sharp += std::abs(by_slopes.x - x) <= 1e-13 * std::abs(x) ? 1U : 0U;
  }
  CHECK(5 * ours <= 4 * theirs);
  CHECK(100 * sharp >= 85 * problems.size());
}

TEST_CASE("first root iterates are those worked by hand") {
  const auto iterates = [](const std::string& method, const char* start, const std::string& value) {
    return trace_of(Command::root, "x^2-2", {{"method", method}, {start, value}});
  };
  const auto illinois = iterates("illinois", "in", "1,2");
  CHECK(illinois[1].x == exactly(4.0 / 3));
  CHECK(illinois[2].x == exactly(7.0 / 5));
  CHECK(illinois[3].x == exactly(37.0 / 26));  // with f(2) halved
  CHECK(iterates("ridders", "in", "1,2")[1].x == exactly(1.5 - 0.125 / std::sqrt(2.0625)));
  CHECK(iterates("itp", "in", "1,2")[1].x == 1.5);
  CHECK(iterates("secant", "from", "1,2")[3].x == exactly(7.0 / 5));
  const auto halley = iterates("halley", "from", "1");
  CHECK(halley[1].x == exactly(7.0 / 5));
  CHECK(halley[2].x == exactly(1393.0 / 985));
}

TEST_CASE("first minimum iterates are those worked by hand") {
  // The parabola through (0, 0), (1, -2) and (2, 2), and a cubic that the Hermite fit matches.
  CHECK(trace_of(Command::min, "x^3-3x", {{"method", "parabolic"}, {"from", "0,1.5,2"}})[3].x ==
        exactly(6.0 / 7));
  CHECK(trace_of(Command::min, "x^3-3x", {{"method", "cubic"}, {"in", "0,3"}})[1].x == exactly(1));
  CHECK(trace_of(Command::min, "x^3-3x", {{"method", "bisection"}, {"in", "0,3"}})[2].x == 0.75);
  CHECK(trace_of(Command::min, "x^3-3x", {{"method", "secant"}, {"from", "3,2"}})[2].x ==
        exactly(1.4));
  const auto brent = trace_of(Command::min, "(x-0.3)^2", {{"method", "brent"}, {"in", "0,1"}});
  CHECK(brent[2].step == "golden");
  CHECK(brent[3].step == "parabolic");
  CHECK(brent[3].x == exactly(0.3));
}

TEST_CASE(
    "Fibonacci with n evaluations ends at 1/Fn of the interval, and golden section 17% longer") {
  const auto length_by = [](const OptionList& options) {
    const auto result = solve<ScalarResult>(Command::min, "(x-0.3)^2", options);
    CHECK(result.evaluations.f == 20);
    return width(result.interval.value_or(whole_line));
  };
  const double fibonacci = length_by({{"method", "fibonacci"}, {"in", "0,1"}, {"max-evals", "20"}});
  const double golden = length_by({{"method", "golden"}, {"in", "0,1"}, {"xtol", "1.1e-4"}});
  CHECK(fibonacci * 10946 == doctest::Approx(1).epsilon(0.011));
  CHECK(golden * 10946 == doctest::Approx(1.1708).epsilon(0.001));
}

TEST_CASE("each failure has its own status") {
  const std::vector<std::tuple<Command, std::string, OptionList, Status>> cases = {
      {Command::root, "x^2-2", {{"in", "-3,3"}, {"method", "brent"}}, Status::no_bracket},
      {Command::root, "x^2+1", {{"in", "-3,3"}}, Status::no_root},
      {Command::root, "1/x", {{"in", "-1,2"}, {"method", "bisection"}}, Status::pole},
      {Command::root, "x/abs(x)", {{"in", "-1,2"}}, Status::jump},
      {Command::root,
       "floor(x)-1.5",
       {{"in", "0,4"}, {"xtol", "0.1"}, {"derivatives", "none"}},
       Status::jump},
      {Command::root, "exp(-x)", {{"in", "0,1000"}, {"method", "brent"}}, Status::stalled},
      {Command::root, "exp(-x)", {{"in", "0,746"}, {"method", "brent"}}, Status::stalled},
      {Command::root, "1/(x/0.99)", {{"from", "1"}}, Status::pole},
      {Command::root, "x-inf*sin(x)", {{"in", "1,4"}, {"method", "brent"}}, Status::pole},
      {Command::root, "cbrt(x)", {{"from", "1"}, {"method", "newton"}}, Status::diverged},
      {Command::root, "x^3-2x+2", {{"from", "0"}, {"method", "newton"}}, Status::cycle},
      {Command::root, "log(x)", {{"from", "5"}, {"method", "newton"}}, Status::not_finite},
      {Command::root, "cos(x)-x", {{"in", "0,1"}, {"max-evals", "3"}}, Status::limit},
      {Command::min, "x^2", {{"in", "1,2"}, {"method", "golden"}}, Status::boundary},
      {Command::min, "5", {{"in", "1,2"}}, Status::flat},
      {Command::min, "exp(x)", {}, Status::flat},
      {Command::min, "x^3", {}, Status::unbounded},
      {Command::min,
       "log(abs(x-0.3))",
       {{"in", "0,1"}, {"xtol", "1e-4"}, {"derivatives", "none"}},
       Status::unbounded},
      {Command::min, "x^3", {{"from", "1"}, {"method", "newton"}}, Status::wrong_curvature}};
  for (const auto& [command, formula, options, status] : cases) {
    const std::string text = formula;
    CHECK_MESSAGE(
        name_of(solve<ScalarResult>(command, text, options).verdict.status()) == name_of(status),
        text);
  }
}

TEST_CASE("auto gets past rounding error, underflow, poles and undefined regions") {
  const auto root_of = [](const std::string& formula, const OptionList& options) {
    return solve<ScalarResult>(Command::root, formula, options).x;
  };
  CHECK(root_of("x^7-7x^6+21x^5-35x^4+35x^3-21x^2+7x-1", {{"in", "0,2.3"}}) == exactly(1));
  CHECK(root_of("exp(x)-1-1e-20", {{"in", "-1,1"}}) * 1e20 == exactly(1));
  CHECK(root_of("x exp(-x^2)", {{"in", "-30,100"}, {"derivatives", "none"}}) == 0);
  CHECK(root_of("tan(x)", {{"in", "1,4.5"}}) == exactly(M_PI));
  CHECK(root_of("sqrt(x)-2", {{"from", "-5"}}) == exactly(4));
  CHECK(solve<ScalarResult>(Command::min, "sqrt(x-0.1)", {{"in", "-5,5"}}).x == 0.1);
}

TEST_CASE("rounding error is never taken for a root") {
  const std::vector<std::pair<std::string, std::string>> rootless = {
      {"1000((1+x)^20-1)/x = 19990", "0,1"},
      {"cosh(x)-sinh(x)", "18,19"},
      {"(1+1/x)^x = 3", "1,inf"},
      {"sqrt(x^2+1)-x", "0,1e9"},
      {"1-tanh(x)", "0,1000"}};
  for (const auto& one : rootless) {
    for (const std::string& method : method_names(Family::root)) {
      if (method == "fixed-point" || method == "aitken") continue;  // these are not typed for it
      CHECK_MESSAGE(
          !solve<ScalarResult>(Command::root, one.first, {{"in", one.second}, {"method", method}})
               .verdict.ok(),
          one.first, " by ", method);
    }
  }
  // To first order the left side is 20 + 190x.
  CHECK(solve<ScalarResult>(Command::root, "((1+x)^20-1)/x = 20.00019", {}).x * 1e6 ==
        doctest::Approx(1).epsilon(1e-4));
  CHECK(solve<ScalarResult>(Command::root, "x^4-4x^3+6x^2-4x+1", {{"from", "3"}}).x == exactly(1));
}

TEST_CASE("rounding error and noise are never taken for an optimum") {
  const auto highest = [](const std::string& formula, const OptionList& options) {
    return solve<ScalarResult>(Command::max, formula, options);
  };
  CHECK(highest("(1-cos(x))/x^2", {{"in", "-1,1"}}).fx == exactly(0.5));
  CHECK(highest("x^3/(exp(x)-1)", {{"in", "0,100"}}).x ==
        exactly(2.821439372122079));  // 3 + W(-3/e^3)
  CHECK(highest("x^3/(exp(x)-1)", {{"from", "30"}}).x == exactly(2.821439372122079));
  CHECK(highest("x^3/(exp(x)-1)", {{"in", "0,1e4"}}).x == exactly(2.821439372122079));
  CHECK(highest("-sin(x)^2/x", {}).x ==
        exactly(-1.1655611852072114));  // tan(x) = 2x, beyond a hole
  CHECK(highest("5min(x,80)-2x", {{"in", "0,1000"}}).x == exactly(80));
  CHECK(highest("tan(x)", {{"in", "0,pi/2"}}).verdict.status() == Status::unbounded);
  for (const char* method : {"auto", "golden", "brent"}) {
    const auto noisy = highest("1e-6sin(1e15x)-cosh(x-1)",
                               {{"in", "0,3"}, {"derivatives", "none"}, {"method", method}});
    CHECK(contains(noisy.interval.value_or(Range{0, 0}), 1));
  }
}

TEST_CASE("a short Newton step beside a pole is no stationary point") {
  const auto kind_at = [](const std::string& formula, const std::string& at) {
    return solve<CheckResult>(Command::check, formula, {{"at", at}}).point;
  };
  CHECK(kind_at("log(x-1000)", "1000.00001") == PointKind::not_stationary);
  CHECK(kind_at("sin(x)", "1e9") == PointKind::not_stationary);
  CHECK(kind_at("1/(x-1)+y^2", "1.00000001,0") == PointKind::not_stationary);
  CHECK(kind_at("x^2+y^2-0.001abs(y)", "0,0") == PointKind::saddle);
  CHECK(kind_at("x^2+y^2-hypot(x,y)", "0,0") == PointKind::maximum);
  CHECK(kind_at("x^2+floor(x)", "0") == PointKind::undetermined);
  CHECK(kind_at("cos(x)", "pi") == PointKind::minimum);
}

TEST_CASE("the order and constant of known sequences") {
  const auto rate_of = [](double first, double constant, double order, int count) {
    Vector errors = {first};
    while (std::ssize(errors) < count) errors.push_back(constant * std::pow(errors.back(), order));
    return estimate_convergence(errors, 0).value_or(Convergence{0, 0});
  };
  CHECK(rate_of(0.5, 1, 2, 6).order == doctest::Approx(2));
  CHECK(rate_of(0.5, 1, 2, 6).constant == doctest::Approx(1));
  CHECK(rate_of(0.1, 2, 1.618, 8).kind() == "superlinear");
  CHECK(rate_of(1, 0.9, 1, 30).constant == doctest::Approx(0.9));
  CHECK(rate_of(1, 0.9, 1, 30).kind() == "linear");
  CHECK_FALSE(estimate_convergence(Vector{1, 0.1, 1e-17, 2e-17}, 1e-15));
  CHECK_FALSE(estimate_convergence(Vector{1, 2, 4, 8, 16}, 0));
  const auto among_probes = estimate_progress(Vector{0.1, 0.5, 1e-2, 1e-4, 0.3, 1e-8, 0}, 1, 1e-15);
  CHECK(among_probes.value_or(Convergence{0, 0}).order == doctest::Approx(2));
  CHECK(among_probes.value_or(Convergence{0, 0}).constant == doctest::Approx(1));
}

TEST_CASE("the library solves a lambda or a formula, and throws on bad input") {
  std::int64_t calls = 0;
  const Result root = find_root([&](double x) { return ++calls, x * x - 2; }, {.in = {{0, 2}}});
  CHECK(root.x == exactly(std::sqrt(2)));
  CHECK(root.evaluations.f == calls);
  CHECK(maximize("x exp(-x)", {.from = {3}}).x == exactly(1));
  CHECK(minimize([](double x) { return std::cosh(x - 1); }, {.from = {0}, .method = "newton"}).x ==
        doctest::Approx(1).epsilon(1e-9));
  CHECK(find_root("tan(x)", {.in = {{1, 2}}}).status == Status::pole);
  CHECK_THROWS_AS(minimize("1/2x"), InputError);
  CHECK_THROWS_AS(minimize("x^2", {.xtol = -1}), InputError);
}

TEST_CASE("the library gives the evidence for a formula, and speaks of no flags") {
  const Result loose = find_root("x^2-2", {.in = {{0, 2}}, .method = "bisection", .xtol = 1e-3});
  CHECK(loose.proof == Proof::unique);
  CHECK(std::abs(loose.x - std::numbers::sqrt2) <= loose.error_bound.value_or(0));
  CHECK(loose.error_bound < 1e-3);
  const Result sampled = find_root([](double x) { return x * x - 2; }, {.in = {{0, 2}}});
  CHECK(sampled.proof == Proof::none);
  CHECK(!sampled.error_bound);
  for (const Result& failure : {find_root("tan(x)", {.in = {{1, 2}}, .method = "brent"}),
                                find_root("x^2+1", {.in = {{1, 2}}, .method = "brent"}),
                                minimize("x^2+exp(x)", {.max_iter = 1}), minimize("x")}) {
    CHECK(!failure.ok());
    CHECK_MESSAGE(failure.message.find("--") == std::string::npos, failure.message);
  }
}

}  // namespace nadir::testing
