// Systems, bounds and constraints, as a user meets them.
#include "base/text.hpp"
#include "nadir/nadir.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

Json answer_to(Words arguments) {
  arguments.emplace_back("--summary");
  return json_from(std::move(arguments));
}

}  // namespace

TEST_CASE("Newton's and Broyden's first steps for a system are those worked by hand") {
  // From (1, 2), J = [2 4; 2 1] and F = (1, 1), so the step is (-1/2, 0).
  for (const char* method : {"newton", "broyden"}) {
    const Json result = json_from(
        {"root", "x^2+y^2=4", "x y=1", "--from", "1,2", "-m", method, "--iterations", "2"});
    CHECK(length(moved(result["trace"][1]["x"], -1, {0.5, 2})) < 1e-15);
    // There F = (1/4, 0). Newton's J is [1 4; 2 1/2], and Broyden's is [3/2 4; 2 1].
    const Vector second = method == std::string("newton") ? Vector{0.5 + 1.0 / 60, 2 - 1.0 / 15}
                                                          : Vector{0.5 + 1.0 / 26, 2 - 1.0 / 13};
    CHECK(length(moved(result["x"], -1, second)) < 1e-15);
  }
}

TEST_CASE("a small residual alone is no solution") {
  for (const char* system : {"exp(-x)=0; y=1", "exp(-x^2)=0; y=1", "x^2+1e-30=0; y=1", "1/x=y; y=0",
                             "x+y=3; x-y=1; 2x+y=5.1"})
    CHECK_MESSAGE(answer_to({"root", system})["ok"] == false, system);
  CHECK(answer_to({"root", "sin(x)=-0.01; y=1", "--in", "0,2"})["ok"] == false);
  CHECK(answer_to({"root", "[x+y=3, x-y=1, 2x+y=5]"})["x"] == Json{2, 1});
}

TEST_CASE("the published systems are solved, and those with no solution are not") {
  for (const Json& row : problem_set("systems")) {
    if (row["factor"] != 1 || row["from"].size() == 1 || row["equations"].dump().size() > 5000)
      continue;
    const Json result = answer_to(
        {"root", joined(row["equations"].get<Words>(), ";"), "--from", as_option(row["from"])});
    CHECK_MESSAGE(result["ok"] == row["solvable"], row["id"]);
  }
}

TEST_CASE(
    "the problems of Hock and Schittkowski reach a published value, or say that they do not") {
  for (const Json& row : problem_set("constrained")) {
    Words arguments = {"min", row["f"], "--from", as_option(row["from"])};
    for (std::size_t i = 0; i < row["bounds"].size(); ++i) {
      const auto end = [&](std::size_t side, const char* none) {
        return row["bounds"][i][side].is_null() ? none : row["bounds"][i][side].dump();
      };
      arguments.insert(arguments.end(),
                       {"--in", fmt::format("x{}={},{}", i + 1, end(0, "-inf"), end(1, "inf"))});
    }
    for (const Json& rule : row["subject_to"])
      arguments.insert(arguments.end(), {"--subject-to", rule});
    const Json result = answer_to(arguments);
    INFO(row["id"], result.dump());
    const auto is_reached = [&](const Json& best) {
      return std::abs(result["fx"].get<double>() - best.get<double>()) <=
             1e-6 * std::max(1.0, std::abs(best.get<double>()));
    };
    const bool has_no_multipliers = row["id"] == "hs13";
    if (result["ok"] == true) {
      CHECK(std::any_of(row["fx"].begin(), row["fx"].end(), is_reached));
    } else {
      CHECK((has_no_multipliers || (row["fx"].empty() && result["status"] == "infeasible")));
    }
  }
}

TEST_CASE("multipliers are shadow prices, and a constrained maximum is no minimum") {
  // Hillier and Lieberman's Wyndor Glass problem.
  const Json plan =
      answer_to({"max", "3x+5y", "--subject-to", "x<=4; 2y<=12; 3x+2y<=18", "--in", "0,inf"});
  CHECK(plan["x"] == Json{2, 6});
  CHECK(plan["constraints"][0]["active"] == false);
  CHECK(plan["constraints"][1]["multiplier"] == 1.5);
  const Words on_circle = {"x+y", "--subject-to", "x^2+y^2=2"};
  const auto with = [&](const char* command, const Words& more) {
    Words all = on_circle;
    all.insert(all.begin(), command);
    all.insert(all.end(), more.begin(), more.end());
    return answer_to(all);
  };
  CHECK(with("min", {"--from", "1,1", "-m", "sqp"})["status"] == "wrong_curvature");
  CHECK(with("min", {"--from", "1,1"})["x"] == Json{-1, -1});
  CHECK(with("check", {"--at", "x=1,y=1"})["point"] == "maximum");
  CHECK(with("check", {"--at", "1,-1"})["point"] == "not_stationary");
  CHECK(answer_to({"min", "1+exp(-x-y)+(x-y)^2", "--subject-to", "y>=2"})["ok"] == false);
  CHECK(answer_to({"min", "abs(x)+2abs(y)", "--subject-to", "x+y>=1"})["fx"] == doctest::Approx(1));
}

TEST_CASE("a steep slope that the constraints balance does not slow sqp") {
  for (const char* stiffness : {"1e3", "1e6", "1e10"}) {
    // On the plane the first term is constant, and (0, 1, 0) is the corner nearest to (0, 2, 0).
    const Json result = answer_to({"min", std::string(stiffness) + "(x+y+z)^2+x^2+(y-2)^2+z^2",
                                   "--in", "0,1", "--subject-to", "x+y+z=1", "-m", "sqp"});
    INFO(result.dump());
    CHECK(result["ok"] == true);
    CHECK(length(moved(result["x"], -1, {0, 1, 0})) < 1e-9);
    CHECK(result["iterations"] < 10);
  }
}

TEST_CASE("sqp follows a curved valley to a flat minimum") {
  // The greater of the two is 1 + x^6 + (y - x^3)^2 + 2 |y - x^3|.
  const Json result = answer_to(
      {"min", "z", "--subject-to", "z>=x^6+(y-x^3-1)^2; z>=x^6+(y-x^3+1)^2", "-m", "sqp"});
  CHECK(result["ok"] == true);
  CHECK(result["fx"] == doctest::Approx(1).epsilon(1e-12));
}

TEST_CASE("where branches of a constraint meet, a minimum is one on each") {
  // Scheel and Scholtes: x or y is 0, so z cannot be positive, and no multipliers exist at the
  // origin.
  const Json corner = answer_to({"min", "x+y-z", "--subject-to", "z<=4x; z<=4y; x*y=0", "--in",
                                 "x=0,inf", "--in", "y=0,inf"});
  CHECK(corner["ok"] == true);
  CHECK(corner["x"] == Json{0, 0, 0});
  CHECK(corner["constraints"][2]["multiplier"].is_null());
  // f rises along the x axis, but falls along the y axis.
  const Words falling = {"(x+1)^2+(y-1)^2", "--subject-to", "x*y=0; x>=0; y>=0"};
  const auto with = [&](Words words) {
    words.insert(words.begin() + 1, falling.begin(), falling.end());
    return answer_to(words);
  };
  CHECK(with({"check", "--at", "0,0"})["point"] != "minimum");
  CHECK(with({"min", "--from", "3,0"})["x"] == Json{0, 1});
}

TEST_CASE("a constraint with no gradient hides no way down") {
  // In each, y falls from the origin along a parabola or a circle.
  for (const char* constraint : {"y^2=x^4", "y^2<=x^4", "y*(y+x^2)=0", "(x^2+(y+1)^2-1)^2=0"}) {
    const Json result =
        answer_to({"min", "y", "--subject-to", constraint, "--in", "-1,1", "--from", "0,0"});
    INFO(constraint, result.dump());
    CHECK((result["ok"] == false || length(result["x"]) > 0.01));
  }
}

TEST_CASE("a level floor of minima is left where it leads lower") {
  // f is 0 along y = 0, and falls from there only where x > 1.2.
  const Json result = answer_to({"min", "y*(1.2-x)", "--subject-to", "x+y<=9", "--in", "x=0,2",
                                 "--in", "y=0,1", "--from", "1,0"});
  CHECK(result["x"] == Json{2, 1});
}

TEST_CASE("a bound that stands for no limit does not place the start") {
  const auto start = [](const char* range) {
    return answer_to({"min", "x^2+y^2", "--in", range, "--max-iter", "0"})["x"];
  };
  CHECK(start("0,1e8") == start("0,inf"));
  CHECK(start("-1e20,1e20") == start("-inf,inf"));
  CHECK(start("1e7,1e8")[0] > 4e7);
}

TEST_CASE("a name that may be a slip is refused or mentioned") {
  CHECK(run_nadir({"min", "x^2+y^2", "--subject-to", "xy=1"}).says("write x*y"));
  CHECK(run_nadir({"root", "x+y=3", "ax=2", "x-y=1", "--set", "a=1"}).says("write a*x"));
  CHECK(run_nadir({"min", "x^2+y^2", "--subject-to", "x+y=c"}).says("--set c="));
  CHECK(run_nadir({"root", "a+d+e=5; a=1"}).says("Euler"));
  CHECK(answer_to({"max", "x+y", "--subject-to", "x-y<=4, x,y>=0"})["status"] == "unbounded");
  CHECK(answer_to({"min", "exp(-x)", "--in", "0,inf", "--global"})["status"] == "flat");
}

TEST_CASE("no descent evaluates outside the bounds") {
  for (const std::string& method : method_names(Family::descent)) {
    int outside = 0;
    const auto f = [&](const Vector& x) {
      outside += x[0] < 0 || x[0] > 1 || x[1] < 0 || x[1] > 3 ? 1 : 0;
      return square(x[0] - 2) + square(x[1] - x[0]);
    };
    const Solution found =
        minimize(Model{.function = f, .in = {{0, 1}, {0, 3}}}, {.from = {-1, 3}, .method = method});
    INFO(method, ": ", found.message);
    CHECK(outside == 0);
    CHECK(found.status == Status::boundary);
    CHECK(length(moved(found.x, -1, {1, 1})) < 1e-5);
  }
  CHECK(answer_to({"min", "-x y", "--in", "0,1", "--from", "0,0"})["x"] == Json{1, 1});
  CHECK(answer_to({"min", "sum((x-k)^2+(y+k)^2, k, 1, 3)", "--in", "0,5"})["x"] == Json{2, 0});
}

TEST_CASE("a noisy black box is minimised from its values") {
  const auto f = [](const Vector& x) {
    return square(x[0] - 3) + 10 * square(x[1] - x[0]) +
           1e-5 * std::sin(1e9 * x[0] + 3e9 * x[1] * x[1]);
  };
  const Solution found = minimize(Model{.function = f}, {.from = {0, 0}});
  CHECK(found.ok());
  CHECK(length(moved(found.x, -1, {3, 3})) < 0.03);
}

TEST_CASE("a message names an option as a flag or as a member, and quotes what was typed") {
  const auto refusal = [](const Model& model, const Options& options) -> std::string {
    try {
      return find_root(model, options).message;
    } catch (const InputError& error) {
      return error.what();
    }
  };
  CHECK(refusal({.formula = "x-1"}, {.max_iter = -1}).starts_with("`max_iter` must be"));
  CHECK(refusal({.formula = "x-1"}, {.in = {{0, 2}}, .from = {3}}) ==
        "`from` 3 lies outside `in` 0,2");
  CHECK(refusal({.formula = "x=a; y=a"}, {}).ends_with("add one"));
  CHECK(
      refusal({.formula = "x-1"}, {.method = "<--in>"}).starts_with("there is no method '<--in>'"));
  CHECK(run_nadir({"root", "x-1", "--in", "0,2", "--from", "3"})
            .says("--from 3 lies outside --in 0,2"));
  CHECK(run_nadir({"root", "x=a", "y=a"}).says("add one, or use --set for a"));
}

TEST_CASE("the library and sweeps take systems and constraints") {
  CHECK(find_root(Model{.formula = "x+y=3; x-y=1"}).x == Vector{2, 1});
  CHECK(minimize(Model{.formula = "x^2+y^2", .subject_to = {"x+y>=2"}}).multipliers == Vector{2});
  CHECK(run_nadir({"root", "x+y=a; x-y=1", "--sweep", "a=3,5", "-q"}).out == "2,1\n3,2\n");
  CHECK(run_nadir({"min", "x^2+y^2", "--subject-to", "x+y>=b", "--in", "x=-9,b/4", "--sweep",
                   "b=4,8", "-q"})
            .out == "1,3\n2,6\n");
}

TEST_CASE("the names in --integer are variables") {
  CHECK(json_from({"max", "n*m-m^2", "--integer", "n,m", "--in", "1,4"})["x"] == Json{2, 4});
}

}  // namespace nadir::testing
