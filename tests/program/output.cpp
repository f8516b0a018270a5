// Formats, streams, exit codes and faults of the real program.
#include <filesystem>

#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

const Words newton = {"root", "x^2-2", "--from", "2", "-m", "newton"};

Words with(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

}  // namespace

TEST_CASE("CSV, TSV and JSON Lines hold the trace, in rows of one shape") {
  const Words csv = run_nadir(with(newton, {"-f", "csv"})).lines();
  CHECK(csv.at(0) ==
        "k,x,fx,df,a,b,step,f_evals,left,right,f_left,f_right,width,change,error,ratio,order,d2f,"
        "relative_change,f_change");
  CHECK(csv.at(2) == "1,1.5,0.25,3,,,newton,2,,,,,,0.5,,,,,0.3333333333333333,1.75");
  for (const std::string& line : csv) CHECK(std::count(line.begin(), line.end(), ',') == 19);
  CHECK(run_nadir(with(newton, {"-ftsv", "--columns", "x,k", "--no-header"})).lines().at(1) ==
        "1.5\t1");
  const Words lines = run_nadir(with(newton, {"--format=jsonl"})).lines();
  CHECK(lines.size() + 1 == csv.size());
  CHECK(Json::parse(lines.at(2))["x"] == 17.0 / 12);
}

TEST_CASE("-q, --summary and --digits") {
  CHECK(run_nadir(with(newton, {"-q"})).out == "1.4142135623730951\n");
  CHECK(run_nadir(with(newton, {"-q", "--digits", "4"})).out == "1.414\n");
  CHECK(run_nadir({"root", "x^2-4", "--in", "-3,3", "--all", "-q"}).out == "-2\n2\n");
  CHECK(run_nadir({"min", "(a-1)^2+(b-2)^2", "--from", "0,0", "-q", "--digits", "9"}).out ==
        "1,2\n");
  CHECK(run_nadir(with(newton, {"--summary", "-f", "csv", "--columns", "status,x"})).out ==
        "status,x\nconverged,1.4142135623730951\n");
  CHECK_FALSE(json_from(with(newton, {"--summary"})).contains("trace"));
}

TEST_CASE("an exact answer is said to be at x") {
  CHECK(json_from({"max", "x(10-x)"})["message"] == "f' changes sign at x");
}

TEST_CASE("a failure prints its result, says why on stderr, and exits with 1") {
  const Ran ran = run_nadir({"root", "log(x)", "--from", "5", "-m", "newton", "-f", "json"});
  CHECK(ran.code == 1);
  CHECK(ran.json()["fx"].is_null());
  CHECK((ran.says("not_finite") && ran.says("try")));
  const Json limited =
      json_from({"min", "x^2+exp(x)", "--in", "-1,1", "-m", "golden", "--max-iter", "3"});
  CHECK(limited["status"] == "limit");
  CHECK(limited["iterations"] == 3);
  CHECK(std::abs(limited["x"].get<double>() + 0.35) < 0.2);
}

TEST_CASE("bad input exits with 2, names its cause, and prints nothing") {
  const std::vector<std::pair<Words, std::string>> cases = {
      {{}, "command"},
      {{"minimum", "x"}, "min"},
      {{"min"}, "formula"},
      {{"min", "x^2", "--xtoll", "1"}, "--xtol"},
      {{"min", "x^2", "--all"}, "no use"},
      {{"min", "x^2", "--in"}, "needs a value"},
      {{"min", "x", "+", "1"}, "quotes"},
      {{"min", "x+y", "--subject-to", "x>=1", "y>=2"}, "own --subject-to"},
      {{"fit", "y = a*x", "runs.csv"}, "--data runs.csv"},
      {{"min", "x^2", "--in", "0,5,2,5"}, "decimal comma"},
      {{"min", "x^2", "--in", "0,1", "--from", "2"}, "outside"},
      {{"min", "x^2", "-f", "cvs"}, "csv"},
      {{"min", "x^2", "--columns", "nope"}, "fx"},
      {{"root", "t-1", "--set", "t=3"}, "no variable"},
      {{"root", "e = 2"}, "--vars e"},
      {{"root", "x^2 >= 2"}, "inequality"},
      {{"min", "x^2", "--plot", "-", "-f", "json"}, "-o"},
      {{"min", "x^2+u^2"}, "--from"},
      {{"min", "x^2+y^2", "--from", "1,2,3"}, "2 variables"},
      {{"min", "x^2", "-m", "newton", "--derivatives", "none"}, "central"},
      {{"line", "x^2", "--from", "1", "--mu1", "0.5", "--mu2", "0.1"}, "--mu2"},
      {{"eval", "x", "--in", "0,1", "--points", "1e7"}, "limit"},
      {{"root", "x", "--in", "0,1", "--all", "--max-iter", "1e7"}, "limit"},
      {{"root", "x-a", "--sweep", "a=0:1:1e-12"}, "limit"},
      {{"min", "x^2", "--plot", "x.gif"}, ".svg"}};
  for (const auto& one : cases) {
    const Ran ran = run_nadir(one.first);
    CHECK_MESSAGE((ran.code == 2 && ran.out.empty() && ran.says(one.second)),
                  joined(one.first, " "), ": ", ran.err);
  }
}

TEST_CASE("tables fit 100 columns") {
  const std::vector<Words> commands = {
      {"min", "1e-200(x+1e-120)^2+1e-300", "--in", "-1e-110,-1e-130"},
      {"min", "a^4+b^4+c^4+1", "--from", "-1,-2,-3"},
      {"root", "tan(x)", "--in", "1,2"},
      {"root", "tan(x)", "--in", "0,40", "--all"},
      {"line", "x^2", "--from", "-1"},
      {"compare", "min", "x^2+exp(x)"},
      {"compare", "min", "100(y-x^2)^2+(1-x)^2", "--from", "-1.2,1"},
      {"methods"},
      {"compare", "line", "x^2+10y^2", "--from", "4,1", "--trace"},
      {"compare", "min", "x^2+10y^2", "--from", "4,1", "--trace"},
      {"root", "x^2-a", "--in", "0,2", "--sweep", "a=1,5"}};
  for (const Words& command : commands) {
    const Words lines = run_nadir(command).lines();
    CHECK(lines.size() > 2);
    for (const std::string& line : lines) CHECK_MESSAGE(character_count(line) <= 100, line);
  }
}

TEST_CASE("colour appears only on a terminal, and not under NO_COLOR") {
  const Scratch scratch;
  const std::string on_terminal = "TERM=xterm script -qec 'nadir min x^2' /dev/null";
  CHECK(scratch.shell("NO_COLOR= " + on_terminal).prints("\x1B["));
  CHECK_FALSE(scratch.shell("NO_COLOR=1 " + on_terminal).prints("\x1B["));
  CHECK_FALSE(run_nadir({"min", "x^2"}).prints("\x1B["));
}

TEST_CASE("a better point elsewhere brings a warning that names --global") {
  CHECK(run_nadir({"min", "x^2-20exp(-(100(x-3))^2)", "--in", "-5,5"}).says("--global"));
  CHECK(run_nadir({"min", "cos(x)", "--in", "0,20"}).err.empty());
  CHECK(run_nadir({"min", "x^2-20exp(-(100(x-3))^2)", "--in", "-5,5", "--derivatives", "none"})
            .err.empty());
  CHECK(run_nadir({"min", "x^2", "-v"}).says("method: auto"));
}

TEST_CASE("compare gives a row to each method, a failing one too") {
  const Json results = json_from({"compare", "min", "x^2+exp(x)", "--from", "0"})["results"];
  CHECK(results.size() == method_names(Family::minimum).size());
  for (const Json& result : results) {
    const Json alone = json_from({"min", "x^2+exp(x)", "--from", "0", "-m", result["method"]});
    CHECK(result["evaluations"] == alone["evaluations"]);
    CHECK(result["ok"] == (result["method"] != "quasi-newton"));
    if (result["ok"] == true)
      CHECK(result["error"].get<double>() ==
            doctest::Approx(std::abs(result["x"].get<double>() + 0.35173371124919583))
                .epsilon(1e-15));
  }
  const Words trace = run_nadir({"compare", "root", "x^2-2", "--in", "0,2", "-m", "bisection,brent",
                                 "--trace", "-f", "csv"})
                          .lines();
  CHECK(trace.front().starts_with("method,k,x"));
  CHECK(trace.back().starts_with("brent,"));
  CHECK(run_nadir({"compare", "root", "x^2-4", "--in", "0,3", "-q"}).out == "2\n");
}

TEST_CASE("rate reads a column of iterates or of errors") {
  const Json squares = json_from({"rate"}, "0.5\n0.25\n0.0625\n0.00390625\n1.52587890625e-05\n");
  CHECK(squares["order"].get<double>() == doctest::Approx(2));
  CHECK(squares["constant"].get<double>() == doctest::Approx(1));
  CHECK(json_from({"rate", "--solution", "1"},
                  "k;x\n0;1,808\n1;1,404\n2;1,202\n3;1,101\n")["constant"]
            .get<double>() == doctest::Approx(0.5));
  CHECK(run_nadir({"rate", "--errors", "-q", "--digits", "3"},
                  "x,error\n1.5,0.5\n1.25,0.25\n1.0625,0.0625\n1.004,0.00390625\n")
            .out == "2\n");
  CHECK(run_nadir({"rate"}, "1\n2\n").code == 1);
  CHECK(run_nadir({"rate"}, "1\n2\nthree\n").says("line 3"));
  CHECK(run_nadir({"rate"}, "p,q\n1,2\n").says("--column"));
}

TEST_CASE("output that cannot be written is an error, and a closed pipe is none") {
  const Scratch scratch;
  CHECK(scratch.shell("nadir min x^2 >/dev/full").code == 2);
  CHECK(scratch.shell("nadir root x-a --sweep a=1:9999:1 -o /dev/full").says("No space"));
  CHECK(scratch.shell("nadir min x^2 -o missing/out.txt").code == 2);
  const Ran piped = scratch.shell("nadir root x-a --sweep a=1:1e8:1 -f csv | head -1");
  CHECK((piped.code == 0 && piped.err.empty()));
}

TEST_CASE("a refused run leaves files alone, and -o never destroys the input") {
  const Scratch scratch;
  scratch.write("old.csv", "a\n4\n");
  for (const char* command :
       {"min 1/2x -o old.csv", "min x^2 --columns nope -o old.csv",
        "min x^2 --columns nope -o new.csv", "root x-a --params old.csv -o ./old.csv",
        "root x-a --params - -o old.csv <old.csv", "root x-a --params old.csv >>old.csv",
        "rate old.csv -o old.csv", "root --exec 'sh old.csv {x}' -o old.csv"}) {
    CAPTURE(command);
    CHECK(scratch.shell(std::string("nadir ") + command).code == 2);
    CHECK(scratch.shell("cat *").out == "a\n4\n");
  }
  CHECK(scratch.shell("nadir root x-2 -q -o old.csv").out.empty());
  CHECK(scratch.read("old.csv") == "2\n");
}

// The sources of locales come only with the system, and a user without root cannot add them.
TEST_CASE("a decimal-comma locale changes nothing" *
          doctest::skip(!std::filesystem::exists("/usr/share/i18n/locales/de_DE"))) {
  const Scratch scratch;
  const std::string commands =
      "nadir root x^2-0.5 --in 0.1,2.5; nadir root x^2-0.5 --in 0.1,2.5 --all -f csv";
  REQUIRE(scratch.shell("localedef -i de_DE -f ISO-8859-1 ./commas").code == 0);
  const std::string german = "export LOCPATH=$PWD LC_ALL=commas 2>/dev/null; ";
  REQUIRE(scratch.shell(german + "env printf %.1f 1").out == "1,0");
  CHECK(scratch.shell(german + commands).out == scratch.shell(commands).out);
}

#ifndef NADIR_SANITIZED  // a sanitizer reserves terabytes
TEST_CASE("huge input is refused, and long runs stream, under a cap on memory and time") {
  const Scratch scratch;
  const std::string capped = "ulimit -v 100000 -t 20; set -o pipefail; ";
  CHECK(scratch.shell(capped + "nadir batch - < <(yes x | tr -d '\\n')").says("limit of 1048576"));
  CHECK(scratch.shell(capped + "nadir min \"$(printf '(%.0s' {1..100000})\"").says("limit"));
  CHECK(scratch
            .shell(capped +
                   "nadir min x^2+y^2 --from 1,1 -m steepest --line-search diminishing --step 0.01 "
                   "--max-iter 600000 -f json | grep -c '\"k\":'")
            .out == "600001\n");
  CHECK(scratch.shell(capped + "nadir root x-a --in 0,1e7 --sweep a=1:2e6:1 -j 1 -q | wc -l").out ==
        "2000000\n");
}
#endif

TEST_CASE("--columns takes the variable's name, and says if that means another column") {
  const auto swept = [](const char* formula, const char* columns) {
    return run_nadir(
        {"root", formula, "--in", "0,5", "--sweep", "k=4", "-f", "csv", "--columns", columns});
  };
  CHECK(swept("lam^2=k", "k,lam").out == "k,lam\n4,2\n");
  CHECK(swept("x^2=k", "k,x,f").err.empty());
  CHECK(swept("f^2=k", "k,f").err ==
        "nadir: --columns: f stands for the column fx; the variable f is in the column x\n");
}

}  // namespace nadir::testing
