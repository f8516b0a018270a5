#include <numbers>
#include <set>

#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

std::string awk_printing(const std::string& expression) {
  return "awk 'BEGIN { printf \"%.17g\\n\", " + expression + " }'";
}

}  // namespace

TEST_CASE("a command is run once for each point, and counted honestly") {
  const Scratch scratch;
  const std::vector<Words> problems = {
      {"root", "--in", "0,2"},
      {"min", "--in", "-3,2"},
      {"min", "--from", "1", "-m", "newton", "--derivatives", "central"}};
  for (Words arguments : problems) {
    scratch.write("calls", "");
    arguments.insert(arguments.end(), {"--xtol", "1e-6", "--exec",
                                       "echo {x} >>" + scratch.path("calls") + "; " +
                                           awk_printing("({x})^2-({x})-1")});
    const Json result = json_from(arguments);
    CHECK(std::abs(result["x"].get<double>() - (arguments[0] == "min" ? 0.5 : std::numbers::phi)) <=
          1e-6);
    const Words calls = Ran{0, scratch.read("calls"), ""}.lines();
    CHECK(result["evaluations"]["f"] == calls.size());
    CHECK(std::set(calls.begin(), calls.end()).size() == calls.size());
  }
}

TEST_CASE("only the names of variables and parameters are replaced") {
  const Json result =
      json_from({"root", "--in", "0,5", "--set", "a=3", "--exec",
                 "x=noise; echo ${x}; " + awk_printing("{x}-{a}") + " | awk '{print}'"});
  CHECK(result["x"] == 3);
  const Json pair = json_from(
      {"min", "--from", "0,0", "--gtol", "1e-6", "--exec", awk_printing("({x}-1)^2+({y}-2)^2")});
  CHECK(pair["x"][1].get<double>() == doctest::Approx(2).epsilon(1e-6));
  CHECK(run_nadir({"root", "--exec", "echo {x} {a}"}).says("--set a="));
}

TEST_CASE("differences suit the digits that a command prints") {
  const auto lowest = [](const std::string& expression, const char* from) {
    const Json result = json_from({"min", "--from", from, "--exec",
                                   "awk -v x={x} -v y={y} 'BEGIN { print " + expression + " }'"});
    CHECK(result["ok"] == true);
    return result["x"].get<Vector>();
  };
  CHECK(length(moved(lowest("(x-1)^2+10*(y-2)^2+x*y+100", "0,0"), -1, {0, 2})) < 0.05);
  CHECK(length(moved(lowest("100*(y-x*x)^2+(1-x)^2", "-1.2,1"), -1, {1, 1})) < 1e-3);
}

TEST_CASE("a failing command gives its stderr and the best point so far") {
  const Ran failed = run_nadir({"root", "--in", "0,1", "-f", "json", "--exec",
                                "[ {x} = 0 ] && echo -1 || { echo broken pump >&2; exit 3; }"});
  CHECK(failed.code == 1);
  CHECK(failed.json()["status"] == "command_failed");
  CHECK(failed.json()["x"] == 0);
  CHECK((failed.says("broken pump") && failed.says("status 3")));
  CHECK(json_from({"root", "--exec", "echo {x} apples"})["status"] == "command_failed");
}

TEST_CASE("a hang, Ctrl-C and a command's own background jobs leave no child behind") {
  const Scratch scratch;
  const std::string hang =
      "--exec '[ {x} = 0 ] && echo -1 || { sleep 200 & echo $! >pid; wait; }' --in 0,1 -f json";
  const std::string child_is_gone =
      "for i in {1..100}; do grep -qs '^State:.[^Z]' /proc/$(<pid)/status || exit 0; sleep 0.1; "
      "done; exit 1";
  CHECK(scratch.shell("nadir root --timeout 1 " + hang).json()["status"] == "limit");
  CHECK(scratch.shell(child_is_gone).code == 0);
  const Ran interrupted =
      scratch.shell("rm pid; nadir root " + hang +
                    " & until [ -s pid ]; do sleep 0.05; done; kill -INT $!; wait $!");
  CHECK(interrupted.code == 1);
  CHECK(interrupted.json()["status"] == "interrupted");
  CHECK(interrupted.json()["x"] == 0);
  CHECK(scratch.shell(child_is_gone).code == 0);
  CHECK(scratch.shell("nadir root --in 0,1 --exec 'sleep 200 & echo $! >pid; echo {x}'").code == 0);
  CHECK(scratch.shell(child_is_gone).code == 0);
}

TEST_CASE("each row is written before the next point is run") {
  const Scratch scratch;
  CHECK(scratch
            .shell("nadir root --in -1,2 -m bisection --max-iter 3 -f csv -o rows --exec 'wc -l "
                   "<rows >>seen; echo {x}'")
            .code == 1);
  CHECK(scratch.read("seen") == "0\n0\n2\n3\n4\n");
}

TEST_CASE("a failure is seen though SIGCHLD was ignored") {
  const Ran ran =
      Scratch().shell("trap '' CHLD; exec nadir root --in -1,2 -f json --exec 'echo {x}; exit 3'");
  CHECK(ran.json()["status"] == "command_failed");
}

TEST_CASE("a command that runs out of time may tidy up, and one that will not end is killed") {
  const Scratch scratch;
  scratch.write("model", "trap 'sleep 0.2; touch tidied; exit' TERM; sleep 200 & wait");
  CHECK(scratch.shell("nadir root --timeout 0.5 --exec 'sh model {x}; true'; ls tidied").code == 0);
  CHECK(scratch.shell("nadir root --timeout 0.5 --exec \"trap '' TERM; sleep 200; echo {x}\"")
            .says("limit"));
}

TEST_CASE("on a terminal, a command may set its modes, and a failure is told once") {
  const Scratch scratch;
  const auto on_terminal = [&](const std::string& command) {
    scratch.write("typed", command);
    return scratch.shell("script -qec 'sh typed' /dev/null");
  };
  CHECK(on_terminal("nadir root --in -1,3 --timeout 20 -q --exec 'stty sane </dev/tty && echo {x}'")
            .code == 0);
  const std::string screen = on_terminal("nadir root 'x^2+1'").out;
  CHECK(screen.find("no real root") != std::string::npos);
  CHECK(screen.find("no real root") == screen.rfind("no real root"));
  CHECK(std::ranges::count(screen, '\n') < 25);
}

}  // namespace nadir::testing
