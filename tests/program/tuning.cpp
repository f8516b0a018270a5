// The method `model` on real commands.
#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// Minimises what awk prints, with x, y and n as its variables where the program has them.
Json tuned(const std::string& program, Words options, const std::string& formula = "") {
  std::string command = "awk";
  for (const char* name : {"n", "x", "y"}) {
    if (program.find(fmt::format("{}_", name)) != std::string::npos)
      command += fmt::format(" -v {0}_={{{0}}}", name);
  }
  options.insert(options.begin(),
                 {"min", "--exec", command + " 'BEGIN { OFMT = \"%.17g\"; " + program + " }'"});
  if (!formula.empty()) options.push_back(formula);
  return json_from(options);
}

/// The distance that the message gives.
double stated_bound(const Json& result) {
  const std::string message = result["message"];
  return std::stod(
      message.substr(message.find("within about ") + std::string_view("within about ").size()));
}

}  // namespace

TEST_CASE("noise and few digits end a search with an interval that holds the minimum") {
  const std::string bowl = "(x_-1)^2+3*(y_+2)^2+(x_-1)*(y_+2)+(x_-1)^4+5";
  for (const std::string& program :
       {"printf \"%.6g\\n\", " + bowl, "print " + bowl + "+1e-3*sin(1e9*x_+1e8*y_)"}) {
    for (const std::string from : {"3,1", "-2,-4", "0.5,7"}) {
      CAPTURE(program);
      CAPTURE(from);
      const Json result = tuned(program, {"--from", from});
      REQUIRE(result["status"] == "converged");
      CHECK(largest_component(moved(result["x"].get<Vector>(), -1, {1, -2})) <=
            stated_bound(result));
      CHECK(stated_bound(result) < 0.2);
    }
  }
}

TEST_CASE("the best point run is the one reported, however the search ends") {
  const Scratch scratch;
  for (const char* most : {"4", "11", "30", "1000"}) {
    scratch.write("values", "");
    const Json result = tuned("f = 100*(y_-x_^2)^2+(1-x_)^2+1e-4*sin(1e9*x_); print f >>\"" +
                                  scratch.path("values") + "\"; print f",
                              {"--from", "-1.2,1", "--max-evals", most});
    Vector values;
    for (const std::string& line : Ran{0, scratch.read("values"), ""}.lines())
      values.push_back(std::stod(line));
    CHECK(result["fx"] == *std::ranges::min_element(values));
    CHECK(result["evaluations"]["f"] == values.size());
  }
}

TEST_CASE("a saddle, a slope and the edge of where runs fail are no minima") {
  CHECK(tuned("print x_^2-y_^2+y_^4", {"--from", "1,0"})["fx"].get<double>() ==
        doctest::Approx(-0.25));
  CHECK(tuned("print x_+y_^2", {"--from", "1,1"})["status"] == "unbounded");
  const Json edge = tuned("if (x_ < 1) exit 1; print x_^2+(y_-1)^2",
                          {"--from", "3,3", "--on-failure", "skip", "--xtol", "1e-4"});
  CHECK((edge["status"] == "stalled" && edge["fx"] < 1.01));
}

TEST_CASE("a constraint on an output gets its multiplier, and an answer that meets it") {
  // On x y = c the least x + y is 2 sqrt(c), whose slope at 4 is 1/2.
  const Json result =
      tuned("print \"cost =\", x_+y_; print \"area =\", x_*y_",
            {"--from", "5,3", "--subject-to", "area >= 4", "--xtol", "1e-5"}, "cost");
  REQUIRE(result["ok"] == true);
  CHECK(result["fx"].get<double>() == doctest::Approx(4));
  CHECK(result["constraints"][0]["value"] >= 0);
  CHECK(result["constraints"][0]["multiplier"].get<double>() == doctest::Approx(0.5).epsilon(0.01));
  CHECK(tuned("print \"a =\", x_^2+y_^2",
              {"--from", "1,2", "--subject-to", "a <= -1", "--xtol", "1e-3"},
              "a")["status"] == "infeasible");
}

TEST_CASE("a whole number is judged with the other variables at their best for it") {
  // With x held, every n next to the present one is worse.
  const Json result = tuned("if (n_ != int(n_)) exit 1; print 50*(x_-n_)^2+(n_-13.3)^2",
                            {"--integer", "n", "--from", "n=3,x=2", "--xtol", "1e-4"});
  CHECK((result["ok"] == true && result["x"][0] == 13));
  CHECK(tuned("print (n_-41.7)^2", {"--integer", "n", "--in", "0.5,1000"})["x"] == 42);
}

TEST_CASE("the same number of jobs gives the same answer") {
  const auto with_jobs = [] {
    return tuned("print (x_-1)^2+exp(y_)-x_*y_",
                 {"--from", "2,2", "--jobs", "3", "--xtol", "1e-5"});
  };
  const Json result = with_jobs();
  CHECK(result["ok"] == true);
  CHECK(result == with_jobs());
}

}  // namespace nadir::testing
