#include "support/support.hpp"

namespace nadir::testing {
namespace {

/// The ranges of the first panel's axes.
std::array<Range, 2> view_of_plot(const std::string& run) {
  const Scratch scratch;
  const Ran ran = scratch.shell(
      "nadir " + run +
      " --plot a.gp >/dev/null && sed -nE 's/^set .range .(.*):(.*).$/[\\1,\\2]/p' a.gp");
  REQUIRE_MESSAGE(ran.code == 0, ran.err);
  const Json across = Json::parse(ran.lines().at(0));
  const Json up = Json::parse(ran.lines().at(1));
  return {Range{across[0], across[1]}, Range{up[0], up[1]}};
}

}  // namespace

TEST_CASE("each kind of run draws its picture") {
  const Scratch scratch;
  const std::vector<std::pair<std::string, Words>> cases = {
      {"min x^4-x --in 0,2 -m golden", {"probes of row k", "interval k", "|f′|"}},
      {"root x^2-2 --from 3 -m newton", {"tangents", "|f|"}},
      {"root x^2-2 --from 3,2 -m secant", {"secants"}},
      {"root 'log(x)' --from 5 -m newton", {"not_finite"}},
      {"compare root x^2-2 --in 0,2", {"error", "chandrupatla"}},
      {"line 'cos(x)' --from 1 --step 0.7 --mu2 0.1 -m wolfe",
       {"acceptable steps", "sufficient decrease", "bracket", "zoom"}},
      {"min x^2+9y^2 --from 3,1 -m cg", {"path", "|gradient|"}},
      {"min x^2+9y^4+z^2 --from 3,1,1", {"|gradient|"}},
      {"root 'tan(x)' --in 0,7 --all", {"3 roots", "singular"}},
      {"stationary x^3-x --in -2,2", {"maximum", "minimum"}},
      {"max 'sin(x)' --in 0,3 --global", {"maximum"}},
      {"root x^2-a*b --in 0,9 --sweep a=1:4:1 --sweep b=1,2", {"b = 2"}},
      {"root 'x = cos(x)' --from 1 -m fixed-point --iterations 3",
       {"3 steps of fixed-point", "y = x"}},
      {"min 'x^2+exp(x)' --from -1,0,1 -m quadratic", {"parabolas", "vertices"}},
      {"compare root x^2-2 --in 0,2 -m newton,secant --precision 99", {"correct digits"}},
      {"compare min x^2+9y^2 --from 3,1 -m cg,steepest", {"steepest", ">y<"}},
      {"eval x^2+y^2 --at 0,0", {"--at", ">y<"}},
      {"eval 5 --in 0,1", {"f(x)"}},
      {"eval a*x --in 0,1 --sweep a=1,2", {"a = 2"}},
      {"root x^2-a*b --in 0,9 --sweep b=1,2 --sweep a=1:4:1", {"b = 2"}}};
  for (const auto& one : cases) {
    CAPTURE(one.first);
    const Ran ran = scratch.shell("rm -f out.svg; nadir " + one.first + " --plot out.svg");
    CHECK_MESSAGE(ran.code < 2, ran.err);
    for (const std::string& text : one.second)
      CHECK_MESSAGE(scratch.read("out.svg").find(text) != std::string::npos, text);
  }
}

TEST_CASE("a plot's kind comes from its name, and a script needs no gnuplot") {
  const Scratch scratch;
  CHECK(scratch
            .shell("nadir min x^2 --plot a.png && nadir min x^2 --plot a.pdf && nadir min x^2 -q "
                   "--plot -")
            .prints("X  answer"));
  CHECK(scratch.read("a.png").starts_with("\x89PNG"));
  CHECK(scratch.read("a.pdf").starts_with("%PDF"));
  const std::string without = "program=$(command -v nadir); PATH=/nowhere $program min x^2 --plot ";
  const Ran missing = scratch.shell(without + "b.svg");
  CHECK((missing.code == 2 && missing.out.empty() && missing.says("apt install gnuplot")));
  CHECK(scratch.shell(without + "b.gp && gnuplot -e 'set term svg' b.gp").prints("</svg>"));
}

TEST_CASE("a map holds the whole feasible region, or enough of a system's curves") {
  const std::string quadrant = " --subject-to 'x>=0' --subject-to 'y>=0'";
  const std::vector<std::pair<std::string, std::array<Range, 2>>> cases = {
      {"max 3x+5y --subject-to 'x<=4' --subject-to '3x+2y<=18'" + quadrant, {{{0, 4}, {0, 9}}}},
      {"min x+y --subject-to 'x+2y<=4000'" + quadrant, {{{0, 4000}, {0, 2000}}}},
      {"min x+y --subject-to 'x+y>=1' --in x=0,70 --in y=0,50", {{{0, 70}, {0, 50}}}},
      {"max x+y --subject-to 'x^2/9+y^2<=1'", {{{-3, 3}, {-1, 1}}}},
      {"root x^2+y^2=4 y=x --from 1.4,1.4", {{{-2, 2}, {-2, 2}}}},
      {"root y=x^2-3 y=x-1 --from 2.1,1", {{{-1, 2}, {-3, 1}}}}};
  for (const auto& one : cases) {
    CAPTURE(one.first);
    const std::array<Range, 2> view = view_of_plot(one.first);
    for (std::size_t i = 0; i < 2; ++i) {
      CHECK(strictly_inside(view[i], one.second[i].lo));
      CHECK(strictly_inside(view[i], one.second[i].hi));
      CHECK(width(view[i]) < 5 * width(one.second[i]));
    }
  }
  // A distant constraint does not shrink a curved valley to a dot.
  CHECK(width(view_of_plot("min '(x-1)^2+(y-x^2)^2' --subject-to 'x^2+y^2<=1e6' --from 0,0")[0]) <
        10);
}

TEST_CASE("no line is drawn across a pole") {
  const Scratch scratch;
  REQUIRE(scratch.shell("nadir root '1/(x-0.3001)' --in 0,1 --all --plot a.gp").code == 0);
  // The curve is the one block with rows on both sides of the pole that are not level.
  CHECK(scratch
            .shell("awk 'NF == 2 && $2+0 > 99 && last < -99 { joined = 1 } NF == 2 && $2+0 > 99 { "
                   "seen = 1 } "
                   "{ last = NF == 2 ? $2+0 : 0 } END { exit joined || !seen }' a.gp")
            .code == 0);
}

TEST_CASE("users' text reaches gnuplot as text, and a plot runs no command again") {
  const Scratch scratch;
  scratch.write("command",
                "echo {x} | tee -a calls # '`touch a`\"\nsystem() { :; } #' system('touch b')");
  const Ran ran = scratch.shell(
      "nadir root --exec \"$(<command)\" --in -1,2 -f json --plot \"|touch c; it's \\`touch "
      "d\\`.svg\"");
  REQUIRE(ran.code == 0);
  CHECK(scratch.shell("ls | wc -l; ls *.svg | wc -l").out == "3\n1\n");
  CHECK(Json::parse(scratch.shell("wc -l <calls").out) == ran.json()["evaluations"]["f"]);
}

TEST_CASE("completion and the manual page come from the tables") {
  const Scratch scratch;
  const std::string bash =
      "source <(nadir completion bash); try() { COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); "
      "_nadir; echo \"${COMPREPLY[*]}\"; }; ";
  CHECK(scratch.shell(bash + "try nadir st; try nadir root x -m ch; try nadir min x --gl").out ==
        "stationary\nchandrupatla\n--global\n");
  CHECK(scratch
            .shell("HOME=$PWD fish -c 'nadir completion fish | source; complete -C \"nadir root x "
                   "-m ch\"'")
            .prints("chandrupatla"));
  CHECK(scratch.shell("nadir completion zsh >_nadir && zsh -n _nadir && cat _nadir")
            .prints("chandrupatla"));
  const Ran manual = scratch.shell("nadir manual | groff -man -ww -Tascii -P-cbou");
  CHECK((manual.err.empty() && manual.prints("chandrupatla") && manual.prints("--max-evals")));
  CHECK(run_nadir({"--version"}).out.starts_with("nadir 0."));
}

}  // namespace nadir::testing
