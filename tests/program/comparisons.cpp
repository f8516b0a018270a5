// `compare`: its errors, its sweeps and its pictures; and the profile of a batch.
#include <numbers>
#include <sstream>

#include "support/support.hpp"

namespace nadir::testing {
namespace {

constexpr double dottie = 0.7390851332151607;

/// The results of a command line, as the shell splits it.
Json compared(const std::string& arguments) {
  return Scratch().shell("nadir compare " + arguments + " -f json").json()["results"];
}

bool is_about(const Json& number, double expected, double tolerance = 1e-15) {
  return number.is_number() && std::abs(number.get<double>() - expected) <= tolerance;
}

/// The gnuplot script of a command's picture.
class Drawing {
 public:
  explicit Drawing(const std::string& arguments, const std::string& file = "") {
    const Scratch scratch;
    scratch.write("in.csv", file);
    const Ran ran = scratch.shell("nadir " + arguments +
                                  " --plot a.gp; gnuplot -e 'set term svg' a.gp > a.svg 2> faults");
    REQUIRE_MESSAGE(ran.code == 0, scratch.read("faults"));
    CHECK(scratch.read("faults").empty());
    script_ = scratch.read("a.gp");
  }

  [[nodiscard]] std::size_t count(const std::string& text) const {
    std::size_t found = 0;
    for (auto at = script_.find(text); at != std::string::npos; at = script_.find(text, at + 1))
      ++found;
    return found;
  }

  /// The points of the layer whose entry in the key starts with `title`.
  [[nodiscard]] std::vector<Point> layer(const std::string& title) const {
    const std::size_t entry = script_.find(" title '" + title);
    REQUIRE_MESSAGE(entry != std::string::npos, title);
    const std::size_t name = script_.rfind("$data", entry);
    const std::string heading = script_.substr(name, script_.find(' ', name) - name) + " << END\n";
    std::istringstream block(script_.substr(script_.find(heading) + heading.size()));
    std::vector<Point> points;
    for (Point point{}; block >> point.x >> point.y;) points.push_back(point);
    return points;
  }

 private:
  std::string script_;
};

}  // namespace

TEST_CASE("compare measures every run from the refined solution") {
  const Json runs = compared("root 'cos(x)=x' --in 0,1 -m bisection,secant,newton --xtol 1e-3");
  REQUIRE(runs.size() == 3);
  for (const Json& run : runs) {
    CHECK(run["error"] > 0);
    CHECK(is_about(run["error"], std::abs(run["x"].get<double>() - dottie)));
    CHECK(run["reference"] == "refined");
  }
  for (const Json& run : compared("min x^2+10y^2 --from 4,1 -m steepest,cg --gtol 1e-2"))
    CHECK(is_about(run["error"], std::hypot(run["x"][0].get<double>(), run["x"][1].get<double>())));
}

TEST_CASE("compare gives a trace the errors that the true solution would") {
  for (const auto& [problem, solution] :
       {std::pair{"root x^2-4 --in 0,3 -m bisection,newton --xtol 1e-3", "2"},
        {"root x^2-4 --in 0,3 -m secant,newton --precision 40", "2"},
        {"min '(x-1)^2+4(y-2)^2' --from 4,1 -m steepest,cg --gtol 1e-2", "1,2"}}) {
    const std::string command = fmt::format(
        "nadir compare {} --trace -f csv --columns method,k,error,ratio,order", problem);
    const Ran found = Scratch().shell(command);
    CHECK(found.lines().size() > 8);
    CHECK(found.out == Scratch().shell(command + " --solution " + solution).out);
  }
}

TEST_CASE("compare follows a run that was stopped to the solution that it is heading for") {
  // The first midpoint, 5.5, is nearest to 2 pi, but the sign there sends bisection to the left.
  const Json run = compared("root 'sin(x)' --in 1,10 -m bisection --iterations 1")[0];
  CHECK(is_about(run["solution"], std::numbers::pi));
}

TEST_CASE("compare keeps to a run's own solution where solutions crowd") {
  const double gap = std::numbers::pi / 40;
  for (const std::string problem : {"root 'sin(40x)'", "min 'sin(40x)^2'"}) {
    for (const Json& run : compared(problem + " --in 5,9.1 --xtol 1e-4")) {
      CAPTURE(run["method"]);
      const double x = run["x"];
      if (run["status"] == "converged")
        CHECK(is_about(run["solution"], std::round(x / gap) * gap, 1e-13));
    }
  }
}

TEST_CASE("compare measures a step from the bottom of its dip") {
  // Along (-8, -20) from (4, 1), phi(t) = 26 - 464 t + 4064 t^2.
  for (const Json& run : compared("line x^2+10y^2 --from 4,1 -m backtracking,wolfe"))
    CHECK(is_about(run["error"], std::abs(run["step"].get<double>() - 464.0 / 8128)));
}

TEST_CASE("compare takes --solution in place of its own") {
  const Json run = compared("root x^2-4 --in 0,3 -m brent --solution -2")[0];
  CHECK(is_about(run["error"], 4));
  CHECK(run["reference"] == "given");
}

TEST_CASE("compare says that a black box is measured from its best run") {
  const Scratch scratch;
  const Ran ran = scratch.shell(
      R"(nadir compare root --exec 'awk "BEGIN { printf \"%.17g\", cos({x}) - ({x}) }"' )"
      "--in 0,1 -m bisection,secant --xtol 1e-3 -f json");
  CHECK(ran.says("best answer"));
  const Json runs = ran.json()["results"];
  CHECK(runs[0]["reference"] == "best_run");
  CHECK(runs[1]["error"].is_null());
  CHECK(is_about(runs[0]["error"],
                 std::abs(runs[0]["x"].get<double>() - runs[1]["x"].get<double>())));
}

TEST_CASE("compare --sweep gives each start its own solution") {
  const std::string problem = "root x^3-x -m newton --from s --sweep s=0.4,0.5,0.7 --xtol 1e-2";
  const Json runs = compared(problem);
  REQUIRE(runs.size() == 3);
  const std::array roots = {0.0, -1.0, 1.0};  // the first step, 2s^3/(3s^2 - 1), is -1 at 0.5
  for (std::size_t i = 0; i < roots.size(); ++i)
    CHECK(is_about(runs[i]["error"], std::abs(runs[i]["x"].get<double>() - roots[i])));
  CHECK(runs[2]["s"] == 0.7);
  const Ran csv = Scratch().shell("nadir compare " + problem + " -f csv");
  CHECK(csv.says("different solutions"));
  CHECK(csv.lines()[0].starts_with("s,method,status,x,"));
  CHECK(csv.lines()[2].starts_with("0.5,newton,converged,-1,"));
}

TEST_CASE("compare --sweep runs each method as it would run alone") {
  const Json runs = compared("root x^2-a -m newton,secant --from a,a+1 --sweep a=2,3");
  REQUIRE(runs.size() == 4);
  CHECK(runs[2]["evaluations"] ==
        json_from({"root", "x^2-3", "-m", "newton", "--from", "3"})["evaluations"]);
  CHECK(runs[3]["x"] == json_from({"root", "x^2-3", "-m", "secant", "--from", "3,4"})["x"]);
  const Ran answers = Scratch().shell("nadir compare root x^2-a --in 0,5 --sweep a=4,-1,9 -q");
  CHECK(answers.out == "2\nnan\n3\n");
}

TEST_CASE("compare --sweep keeps a parameter apart from a column of its name") {
  const Ran ran =
      Scratch().shell("nadir compare min x^2 -m golden --in a,1 --sweep a=-1,-2 --trace -f csv");
  CHECK(ran.lines().front().starts_with("input_a,method,k,x,fx,df,a,"));
  CHECK(ran.lines().back().starts_with("-2,golden,"));
}

TEST_CASE("compare --sweep refuses bad input before any run") {
  for (const auto& [options, cause] :
       {std::pair{"--from 1 --sweep s=1,2", "nothing in the problem"},
        {"--from 1 --xtol s --sweep s=1,-1", "s = -1: "},
        {"--from s --sweep s=0:1e6:1", "limit"}}) {
    const Ran ran = Scratch().shell(std::string("nadir compare root x^2-2 -m newton ") + options);
    CHECK((ran.code == 2 && ran.out.empty()));
    CHECK_MESSAGE(ran.says(cause), ran.err);
  }
}

TEST_CASE("compare draws linear convergence as a straight line") {
  // x = x/2 + 1 halves the distance from 2 at each step.
  const Drawing drawing("compare root 'x = x/2+1' --from 1 -m fixed-point,newton --xtol 1e-3");
  CHECK(drawing.count("set logscale x") == 0);
  const std::vector<Point> errors = drawing.layer("fixed-point");
  REQUIRE(errors.size() > 8);
  for (const Point point : errors) CHECK(point.y == std::exp2(errors[0].x - point.x));
}

TEST_CASE("compare draws at most six lines in a panel") {
  const Drawing drawing("compare root x^3-2x-5 --in 0,4");
  const std::size_t methods = compared("root x^3-2x-5 --in 0,4").size();
  CHECK(drawing.count(" title '") == methods);
  CHECK(6 * drawing.count("\nplot ") >= methods);
}

TEST_CASE("compare draws starts, intervals and steps on one curve") {
  const Drawing starts("compare root x^2-4 -m newton --from s --sweep s=-1,4");
  CHECK(starts.count("-1 -3\n-2.5 0\n") == 1);  // the first tangents
  CHECK(starts.count("4 12\n2.5 0\n") == 1);
  const Drawing intervals("compare min 'cos(x)' -m golden --in a,a+3 --sweep a=2,8");
  CHECK(intervals.count("'intervals'") == 1);
  CHECK(intervals.layer("answers")[1].x == doctest::Approx(3 * std::numbers::pi));
  // From t = 1, halving first decreases phi(t) = 26 - 464 t + 4064 t^2 at 1/16.
  const Point step = Drawing("compare line x^2+10y^2 --from 4,1").layer("backtracking").at(0);
  CHECK((step.x == 0.0625 && step.y == 12.875));
}

TEST_CASE("a sweep of starts in two variables draws the basins, with or without compare") {
  for (const std::string command : {"compare root", "root"}) {
    // Newton's iteration for x^2 = 1 keeps the sign of x.
    const Drawing drawing(command +
                          " x^2=1 y=2 -m newton --from a,b --sweep a=-1.5:2.5:1 --sweep b=0:3:1");
    const std::vector<Point> left = drawing.layer("(-1, 2)");
    const std::vector<Point> right = drawing.layer("(1, 2)");
    CHECK(3 * left.size() == 2 * right.size());
    CHECK(std::ranges::all_of(left, [](Point corner) { return corner.x <= 0; }));
    CHECK(std::ranges::all_of(right, [](Point corner) { return corner.x >= 0; }));
  }
  const Drawing both(
      "compare root x^2=1 y=2 -m newton,broyden --from a,b --sweep a=-1.5:2.5:1 --sweep b=0:3:1");
  CHECK((both.count("\nplot ") == 2 && both.count("title '(1, 2)'") == 1));
}

TEST_CASE("the performance profile rises at each ratio, and a failure never counts") {
  const std::string file = "formula,a,b\nx^3-2,0,2\nx^3-2,0,2\nx^2+1,0,1\n";
  const std::string batch = "batch in.csv --command root -m bisection,brent";
  const auto cost = [](const std::string& method) {
    return json_from({"root", "x^3-2", "--in", "0,2", "-m", method})["evaluations"]["f"]
        .get<double>();
  };
  const Drawing drawing(batch + " --profile", file);
  for (const Point point : drawing.layer("brent")) CHECK(point.y == 0.5);
  const std::vector<Point> slow = drawing.layer("bisection");
  REQUIRE(slow.size() == 4);
  CHECK((slow[0].x == 1 && slow[1].y == 0 && slow[2].y == 0.5));
  CHECK(slow[2].x == cost("bisection") / cost("brent"));
  CHECK(Scratch().shell("nadir " + batch + " --plot a.gp").says("add --profile"));
}

}  // namespace nadir::testing
