// What a real program needs of --exec: failures, an input file, named outputs and runs at once.
#include "exec/printed.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// The start of a script after which nadir's temporary files are in `tmp`.
const std::string with_own_tmp = "mkdir -p tmp; export TMPDIR=$PWD/tmp; ";

Printed printed_by(std::string_view output, const Names& wanted = {}) {
  OutputReader reader(wanted);
  for (; !output.empty(); output.remove_prefix(std::min<std::size_t>(output.size(), 7)))
    reader.read(output.substr(0, 7));
  return reader.finish();
}

Problem of_a_command(const std::string& command, const std::string& formula,
                     const OptionList& options) {
  Problem problem = problem_of(Command::min, formula, options);
  problem.exec = command;
  if (formula.empty()) problem.formula.reset();
  return problem;
}

}  // namespace

TEST_CASE("a failed run is skipped on request, and a command that never works ends soon") {
  const Scratch scratch;
  const std::string run =
      "nadir min --in 0,10 --xtol 1e-4 -f json --exec \"awk 'BEGIN { if ({x} > 3.5) exit 1; "
      "print ({x}-2)^2 }'\"";
  CHECK(scratch.shell(run).says("--on-failure skip"));
  const Ran skipping = scratch.shell(run + " --on-failure skip");
  CHECK(std::abs(skipping.json()["x"].get<double>() - 2) < 1e-3);
  CHECK((skipping.code == 0 && skipping.says("skipped")));
  for (const char* start : {"1", "1,1"}) {
    const Ran hopeless = scratch.shell(
        std::string("rm -f calls; nadir min --on-failure skip --exec 'echo {x} {y} >>calls; "
                    "echo no licence >&2; false' --from ") +
        start + (start[1] == '\0' ? " --set y=0" : ""));
    CHECK((hopeless.code == 1 && hopeless.says("no licence")));
    CHECK(std::ranges::count(scratch.read("calls"), '\n') < 20);
  }
  CHECK(scratch.shell("nadir min --on-failure skip --exec './mistyped {x}'").says("not found"));
}

TEST_CASE("a last line that is no number brings the names of the outputs") {
  const Ran ran = run_nadir({"min", "--in", "0,1", "--exec", "echo drag = {x}; echo done"});
  CHECK(ran.says("names an output: drag"));
}

TEST_CASE("each run has its own copy of a template, and none is left") {
  const Scratch scratch;
  scratch.write("my deck's.awk", "BEGIN { printf \"%.17g\\n\", ({width}) - {goal}; {exit} }");
  const std::string run = "nadir root --template \"my deck's.awk\" --set goal=3 --in 0,5 -q ";
  for (const char* path : {"{input}", "\"{input}\""}) {
    const Ran ran = scratch.shell(with_own_tmp + run + "--exec 'echo {input} >>seen; touch " +
                                  path + ".log; awk -f " + path + "'; ls -A tmp");
    CHECK(ran.out == "3\n");
  }
  const Words seen = Ran{0, scratch.read("seen"), ""}.lines();
  CHECK((seen[0] != seen[1] && seen[0].ends_with(".awk")));
  CHECK(scratch.shell("mkdir 'a b'; TMPDIR=\"$PWD/a b\" " + run + "--exec 'awk -f {input}'").out ==
        "3\n");
  CHECK(scratch.shell(run + "--exec 'echo 1'").says("needs {input}"));
  CHECK(scratch.shell(run + "--exec 'awk -f {input}' -o \"my deck's.awk\"").says("overwrite"));
  CHECK(scratch.shell("nadir root --template absent --exec 'cat {input}'").says("cannot read"));
  CHECK(scratch.shell("nadir root x --template seen").says("--exec"));
}

TEST_CASE("a template's copies are removed after any signal") {
  const Scratch scratch;
  scratch.write("deck", "{x}");
  scratch.write("model",
                "trap 'touch warned' TERM; echo $$ >pid; for i in 1 2 3; do sleep 1; done");
  const std::string start =
      with_own_tmp +
      "rm -f pid warned; nadir root --template deck --exec 'exec sh model "
      "{input}' >/dev/null & until [ -s pid ]; do sleep 0.05; done; ls tmp >had; ";
  const std::string leftovers = "; wait $!; kill -KILL -- -$(<pid); ls -A tmp";
  CHECK(scratch.shell(start + "kill -TERM $!" + leftovers).out.empty());
  CHECK(scratch
            .shell(start + "kill -INT $!; until [ -e warned ]; do sleep 0.05; done; kill -INT $!" +
                   leftovers)
            .out.empty());
  CHECK(scratch
            .shell(start +
                   "kill -KILL $!; for i in {1..100}; do [ -z $(ls tmp) ] || sleep 0.1; done" +
                   leftovers)
            .out.empty());
  CHECK(!scratch.read("had").empty());
}

TEST_CASE("named outputs are read from any line, and never in part") {
  const Printed printed = printed_by(
      "cost = 9\r\ncost=1.5D+00\n  a = 1, b = 2 c=3\nstress = 50 MPa\nfirst cost = 7\n"
      "lost = 1\nlost = ****\ncomma = 1,5\ngroups = 1 000\nsum = 2 + 3\nloss: 4\n\n");
  CHECK(printed.named ==
        decltype(printed.named){{"cost", 1.5}, {"a", 1}, {"b", 2}, {"c", 3}, {"stress", 50}});
  CHECK(printed.last == 4);
  std::string flood = "early = 1\n" + std::string(300'000, 'z') + "\n";
  for (int i = 0; i < 20'000; ++i) flood += "u" + std::to_string(i) + " = 0\n";
  const Names wanted = {"early", "late"};
  CHECK(printed_by(flood + "late = 2", wanted).find_all(wanted) == Vector{1, 2});
}

TEST_CASE("a formula may use a command's outputs") {
  const std::string model =
      R"(awk 'BEGIN { printf "cost = %.17g\nweight = %.17g\ndone\n", 8/{width}, {width} }')";
  const Json best = json_from(
      {"min", "cost + k*weight", "--set", "k=2", "--exec", model, "--in", "1,9", "--xtol", "1e-6"});
  CHECK(std::abs(best["x"].get<double>() - 2) <= 1e-6);
  CHECK((best["formula"] == "cost + k*weight" && best["exec"] == model));
  CHECK(json_from({"root", "cost = 2width", "--exec", model, "--in", "1,9"})["x"].get<double>() ==
        doctest::Approx(2));
  CHECK(json_from({"root", "total = sqrt(4)", "--set", "total=cost+gamma", "--in", "0,4", "--exec",
                   "echo cost = {x}; echo gamma = -1"})["x"] == 3);
  const Ran misspelt = run_nadir({"min", "wieght", "--exec", model, "--in", "1,9"});
  CHECK((misspelt.says("'wieght = NUMBER'") && misspelt.says("cost, weight")));
  CHECK(run_nadir({"min", "width^2", "--exec", model}).says("uses nothing that the command"));
}

TEST_CASE("the placeholders are the variables") {
  const auto variables = [](const std::string& command, const std::string& formula,
                            const OptionList& options) {
    return Job(of_a_command(command, formula, options)).variables();
  };
  CHECK(variables("m {w} {h}", "", {{"in", "0,5"}}) == Names{"h", "w"});
  CHECK(variables("m {width} {height} | awk '{print}'", "", {}) == Names{"height", "width"});
  CHECK(variables("m {x} {rate}", "cost/rate", {{"from", "1,2"}}) == Names{"rate", "x"});
  CHECK(variables("m {x} {word}", "", {}) == Names{"x"});
  CHECK(run_nadir({"min", "--exec", "echo {x} {a}", "--in", "0,1"}).says("--set a="));
  CHECK(run_nadir({"min", "--exec", "echo {x} {word}", "--in", "0,1"}).says("{word} is left"));
}

TEST_CASE("the objective and the constraints share each run") {
  const Scratch scratch;
  Job job(of_a_command("echo >>" + scratch.path("calls") + "; echo load = {y}; echo {x}", "",
                       {{"subject-to", "load <= 5"}, {"subject-to", "x + y >= 1"}}));
  CHECK(job.relations()[1].value({2, 3}) == 4);
  CHECK(!job.function().remembers(Vector{2, 3}));
  CHECK(job.relations()[0].value({2, 3}) == 2);
  CHECK(job.function().value(Vector{2, 3}) == 2);
  CHECK(job.function().outputs(Vector{2, 3}) == Vector{3, 2});
  CHECK(job.function().outer()->value(Vector{0, 0, 7, 8}) == 8);
  CHECK(scratch.read("calls") == "\n");
}

TEST_CASE("prepared points run at once, and a failure waits for its turn") {
  const Scratch scratch;
  // No run can end until all three have begun.
  Problem problem = of_a_command("cd " + scratch.path("") +
                                     "; echo >>calls; until [ $(wc -l <calls) -ge 3 ]; do sleep "
                                     "0.02; done; [ {x} != 2 ] && echo {x}0",
                                 "", {{"cache", scratch.path("kept.csv")}});
  problem.options.jobs = 3;
  Job job(problem);
  Function& f = job.function();
  const Deadline against_a_hang(60);
  f.prepare(std::vector<Vector>{{1}, {1}, {2}, {3}});
  CHECK(std::ranges::count(scratch.read("kept.csv"), '\n') == 3);
  CHECK(!f.remembers(Vector{1}));
  CHECK(f.value_at(1) == 10);
  CHECK(f.remembers(Vector{1}));
  CHECK_THROWS_AS(f.value_at(2), Stop);
  CHECK(f.value_at(3) == 30);
  CHECK(scratch.read("calls") == "\n\n\n");
}

TEST_CASE("a file of problems supplies neither a command nor a template") {
  const Scratch scratch;
  scratch.write("rows.csv", "command,in,--exec,--template\nroot,\"0,4\",touch ran,absent\n");
  const Ran ran =
      scratch.shell("nadir batch rows.csv --formula 'p = 3' --exec 'echo p = {x}' -f jsonl");
  CHECK(ran.json()["x"] == 3);
  CHECK(scratch.shell("ls ran").code != 0);
}

TEST_CASE("a terminal shows the best run so far") {
  const Scratch scratch;
  scratch.write("typed",
                "nadir root -q --in -1,3 --timeout 2 --exec '[ {x} = -1 ] || sleep 60; echo {x}'");
  CHECK(scratch.shell("script -qec 'sh typed' /dev/null").prints("best f = -1 at x = -1"));
}

TEST_CASE("under constraints too, a run that fails is told with its cause") {
  const auto under = [](const char* command, const char* constraint) {
    return run_nadir(
        {"min", "c", "--exec", command, "--from", "1", "--subject-to", constraint, "-f", "json"});
  };
  const Ran misspelt = under("echo c = {x}", "g <= 1");
  CHECK((misspelt.json()["status"] == "command_failed" && misspelt.says("no line 'g = NUMBER'")));
  const Ran later =
      under("[ {x} = 1 ] && echo c = 1, g = 0 || { echo no mesh >&2; false; }", "g <= 1");
  CHECK((later.json()["status"] == "command_failed" && later.says("no mesh")));
  CHECK(later.json()["x"] == 1);
}

TEST_CASE("a program that fails by chance is retried on request, and every run is counted") {
  const Scratch scratch;
  scratch.write(
      "model",
      "echo >>calls; [ $(($(wc -l <calls) % 4)) != 1 ] && awk \"BEGIN { print ($1-3)^2+1 }\"");
  const std::string run =
      "rm -f calls; nadir min --exec 'sh model {x}' --in 0,20 --xtol 1e-2 -f json --on-failure ";
  const Json retried = scratch.shell(run + "retry").json();
  CHECK((retried["status"] == "converged" && std::abs(retried["x"].get<double>() - 3) < 1e-2));
  CHECK(retried["evaluations"]["f"] == std::ranges::count(scratch.read("calls"), '\n'));
  const Ran skipped = scratch.shell(run + "skip");
  CHECK(skipped.says("--on-failure retry"));
  CHECK((skipped.code == 1 || std::abs(skipped.json()["x"].get<double>() - 3) < 1e-2));
}

}  // namespace nadir::testing
