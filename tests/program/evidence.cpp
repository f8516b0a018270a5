// What is proved does not depend on the route, and what is claimed is no more than is known.
#include <bit>

#include "nadir/nadir.hpp"
#include "support/support.hpp"

namespace nadir::testing {

TEST_CASE("an idle constraint or another method loses no proof") {
  for (const std::string formula : {"(x-1)^2", "(x-1)^4", "abs(x-1)", "exp(-1000)*(x-1)^2"}) {
    CAPTURE(formula);
    for (const Words& route : {Words{}, Words{"--subject-to", "x<=10"}}) {
      Words arguments = {"min", formula, "--from", "1"};
      arguments.insert(arguments.end(), route.begin(), route.end());
      const Json result = json_from(arguments);
      CHECK(result["x"] == 1);
      CHECK((result["proof"] == "unique" || result["proof"] == "exists"));
    }
  }
  CHECK(json_from({"min", "(x-1)^4", "--from", "3", "-m", "bfgs"})["proof"] != "none");
}

TEST_CASE("a fit on a bound is proved as the same sum of squares is") {
  const Scratch folder;
  folder.write("line.csv", "x,y\n0,1\n1,3\n2,5\n");
  // With a held at 1.5 the best b is the mean of y - 1.5 x.
  const Json fit =
      json_from({"fit", "y = a*x+b", "--data", folder.path("line.csv"), "--in", "a=0,1.5"});
  const Json sum =
      json_from({"min", "(b-1)^2+(a+b-3)^2+(2a+b-5)^2", "--in", "a=0,1.5", "--vars", "a,b"});
  for (const Json& result : {fit, sum}) {
    CHECK(result["status"] == "boundary");
    CHECK(result["proof"] == "unique");
    CHECK(result["x"] == Json({1.5, 1.5}));
  }
}

TEST_CASE("a minimum that is attained at a jump is proved, and a limit there is none") {
  const Json batches = json_from({"min", "50ceil(x/12)+600/x", "--in", "13,30"});
  CHECK(batches["x"] == 24);
  CHECK(batches["fx"] == 125);
  CHECK(batches["proof"] == "exists");
  // No precision shows that 1.5/0.3 is 5.
  CHECK(json_from({"min", "(x-3.5)^2+23.7ceil(x/0.3)", "--in", "1.3,1.7"})["x"] == 1.5);
  CHECK(json_from({"min", "2.3floor(x/0.3)+562.2/x", "--in", "8.8,9.1"})["status"] == "jump");
  CHECK(json_from({"min", "floor(x)-x", "--in", "0.5,1.2", "--from", "0.9"})["status"] == "jump");
  CHECK(json_from({"min", "2floor(x)-x", "--in", "0.5,1.2", "--global"})["status"] == "jump");
}

TEST_CASE("the value at a jump is the one that f takes there") {
  CHECK(json_from({"min", "ceil(10x)+x", "--in", "1.2,1.25"})["fx"].get<double>() ==
        doctest::Approx(13.2));
  CHECK(json_from({"min", "x-floor(x)+1", "--in", "0.5,1.5", "--from", "1.2", "--precision",
                   "30"})["fx"] == 1);
  CHECK(json_from({"min", "mod(x,0.3)+1", "--in", "2,6"})["fx"].get<double>() ==
        doctest::Approx(1));
  CHECK(json_from({"min", "ceil(10x)", "--in", "0.3,3", "--global"})["x"] == 0.3);
}

TEST_CASE("no global minimum is proved above a limit at a jump, or where f has no value") {
  for (const std::string formula :
       {"x>1 ? 1e30*sqrt(abs(x-1)) : 0.5+x^2", "x>0.7 ? 1e20*(x-0.7) : 0.5+x^2"}) {
    CAPTURE(formula);
    const Json result = json_from({"min", formula, "--in", "-1,2", "--global"});
    CHECK((result["status"] == "jump" || result["status"] == "incomplete"));
  }
  const std::string nowhere = "sqrt(x-0.1)+sqrt(0.1-1e-100-x)";
  for (const std::string& formula : {nowhere, nowhere + "+sqrt(y-0.1)+sqrt(0.1-y)"}) {
    const Json proof = json_from({"min", formula, "--in", "0,1", "--global"})["proof"];
    CHECK((proof == "none" || proof == "possible"));
  }
}

TEST_CASE("an end whose formula cancels lies within the error bound") {
  const Json result = json_from({"min", "x", "--in", "1000.1-1000,2"});
  CHECK(std::abs(result["x"].get<double>() - 0.1) <= result["error_bound"].get<double>());
  CHECK(result["error_bound"] < 1e-15);
}

TEST_CASE("a valley that falls for ever, far below the rounding of its sides, has no minimum") {
  CHECK(json_from({"min", "(x-exp(-y))^2+x^4", "--from", "1.3838965267367376e-87,200", "-m",
                   "newton"})["ok"] == false);
}

TEST_CASE("a tail whose curvature has underflowed is no level ground") {
  CHECK(json_from({"min", "max(exp(x-1.4),3)^2+y^2+tanh(z)", "--from", "2.1245,0,-355.17"})["ok"] ==
        false);
}

TEST_CASE("a black box touches 0 only where it rises from there in good order") {
  CHECK(find_root([](double x) { return square(x * x - 2); }, {.from = {1}}).ok());
  CHECK_FALSE(find_root([](double x) {
                return std::pow(std::exp(std::tan(std::pow(x, 4) - std::pow(x, 3) + 1)), 3) +
                       std::exp(-x);
              }).ok());
}

TEST_CASE("an end is an end, though the slope there cannot be told") {
  const Json result = json_from({"max", "x^3-sqrt(x-x)", "--in", "4.4,24.4"});
  CHECK(result["status"] == "boundary");
  CHECK(result["x"] == 24.4);
}

TEST_CASE("optima that crowd towards 0, or lie in a basin under its rounding, are no answers") {
  CHECK_FALSE(
      json_from({"min", "sin(log(x))", "--in", "0,1", "--from", "1e-300", "-m", "newton"})["ok"]
          .get<bool>());
  const Json steep = json_from({"min", "sqrt(x)-1e50x", "--in", "0,1", "--from", "0"});
  CHECK(steep["x"] == 1);
}

TEST_CASE("a noisy black box's root is placed no closer than its noise allows") {
  int answers = 0;
  for (const std::string method :
       {"bisection", "brent", "itp", "illinois", "ridders", "chandrupatla", "toms748", "auto"}) {
    for (const double size : {1e-4, 1e-7, 1e-10}) {
      for (std::uint64_t seed = 0; seed < 20; ++seed) {
        const auto f = [&](double x) {
          return std::expm1(x - 1) +
                 size * Dice(std::bit_cast<std::uint64_t>(x) + (seed << 56U)).between(-1, 1);
        };
        const Result result = find_root(f, {.in = {{0, 2.7}}, .method = method});
        if (!result.ok()) continue;
        CAPTURE(method);
        CAPTURE(size);
        CAPTURE(seed);
        CAPTURE(result.message);
        ++answers;
        CHECK(contains(result.interval.value(), 1));
        CHECK(width(result.interval.value()) < 1000 * size);
      }
    }
  }
  CHECK(answers > 450);
}

TEST_CASE("a named method places a noisy minimum no closer than its noise allows") {
  // With noise of 1e-8, the values of (x - 1)^2 cannot place its minimum to better than 1e-4.
  int answers = 0;
  int misses = 0;
  for (const std::string method : {"golden", "brent", "parabolic", "quadratic"}) {
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
      const auto f = [&](double x) {
        return square(x - 1) +
               1e-8 * Dice(std::bit_cast<std::uint64_t>(x) + (seed << 56U)).between(-1, 1);
      };
      const Result result = minimize(f, {.in = {{0, 2.7}}, .method = method, .xtol = 1e-6});
      answers += result.ok() ? 1 : 0;
      misses += result.ok() && !contains(result.interval.value(), 1) ? 1 : 0;
    }
  }
  CHECK(answers > 100);
  // A few noisy values can look smooth by chance.
  CHECK(misses * 50 <= answers);
}

TEST_CASE("a black box's divisor that is lost in rounding makes no root") {
  const auto solved = [](const std::string& formula, const char* interval) {
    return json_from({"root", formula, "--in", interval, "--derivatives", "none"});
  };
  // Each has the sign of x, and a pole at 0 like that of 1/x^3.
  for (const std::string formula :
       {"8/(x^2/x-tanh(x))-(x+0.75)", "1/(x^2/x-sin(x))", "1/(sinh(x)-x^2/x)"}) {
    for (const char* interval : {"-1.84,1", "-1.2,1", "-0.5,0.7"})
      CHECK_MESSAGE(solved(formula, interval)["ok"] == false, formula, " in ",
                    std::string(interval));
  }
  // Beside this root f is far larger than at any usual distance too.
  CHECK(std::abs(solved("(x^2-2)/(1+1e22(x^2-2)^2)^2", "0,3")["x"].get<double>() -
                 std::numbers::sqrt2) < 1e-15);
}

TEST_CASE("the last step that doubles see of a staircase down to a pole is no level ground") {
  CHECK(json_from({"min", "floor(-1/(x-3))", "--from", "4"})["status"] == "unbounded");
  const Json beside = json_from({"min", "ceil(bessely(3,-x-6)/3)", "--from", "-3.75"});
  CHECK((beside["ok"] == false || beside["x"] < -6.001));
  // Steps as fine are no pole where they have a bottom.
  const Json bottom = json_from({"min", "floor(1e20abs(x-pi))", "--from", "4"});
  CHECK((bottom["ok"] == true && bottom["x"] == std::numbers::pi));
}

TEST_CASE("a step on the way down to a pole is no minimum") {
  // Each falls all the way to its pole from the left, and from there on to the end.
  for (const std::string formula : {"ceil(1/(x-1.58))-x", "floor(1/(x-1.58))-x",
                                    "ceil(1/(x-1.5))-x", "floor(gamma(x-1.58))-9x"}) {
    const Json result = json_from({"min", formula, "--in", "1.1,3"});
    CHECK_MESSAGE((result["status"] == "unbounded" || result["x"] == 3), formula);
  }
  CHECK(json_from({"min", "ceil(1/(x+2.35)^3)-x/7", "--in", "-3.11,-1.78"})["status"] ==
        "unbounded");
  CHECK(json_from({"min", "floor(-1/(x+1.67)^2)-x", "--in", "-2.85,-0.91"})["status"] ==
        "unbounded");
}

TEST_CASE("a point on an edge is no minimum where f falls to a crease close by") {
  // f comes as near to 0 as is wished towards (pi/2, 0, 0), where it has no value.
  const Json result = json_from(
      {"min", "(x-asin(y/(0.95z)))^2+abs(y-cos(x))+z^2+abs(z+y)", "--from", "3.05,4.37,3.65"});
  CHECK((result["ok"] == false || result["fx"] < 1e-12));
}

}  // namespace nadir::testing
