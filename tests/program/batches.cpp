#include "base/text.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

const Words square_roots = {"root", "x^2-area", "--in", "0,99",      "--params",
                            "-",    "-f",       "csv",  "--columns", "name,area,x"};

std::string as_utf16(std::string_view text, bool big_endian) {
  std::string bytes;
  for (std::size_t at = 0; at < text.size();) {
    const char32_t code = next_character(text, at);
    const std::array pair = {static_cast<char>(code & 0xFFU), static_cast<char>(code >> 8U)};
    bytes += {pair[big_endian ? 1 : 0], pair[big_endian ? 0 : 1]};
  }
  return bytes;
}

}  // namespace

TEST_CASE("a sweep runs its grid in order, on decimal values") {
  CHECK(run_nadir({"root", "x-a-b", "--sweep", "a=0.1:0.3:0.1", "--sweep", "b=0,1", "--in",
                   "a+b-1,a+b+2", "-f", "csv", "--columns", "a,b,ok"})
            .out ==
        "a,b,ok\n0.1,0,true\n0.1,1,true\n0.2,0,true\n0.2,1,true\n0.3,0,true\n0.3,1,true\n");
  CHECK(run_nadir({"root", "x^2-a", "--in", "-9,9", "--all", "--sweep", "a=4", "-f", "csv",
                   "--columns", "a,x"})
            .out == "a,x\n4,-2\n4,2\n");
}

TEST_CASE("pool: the bytes are the same for any --jobs, and each row equals the single run") {
  const auto sweep = [](const char* jobs) {
    return run_nadir({"root", "x-0.9sin(x)-M", "--in", "0,2pi", "--sweep", "M=0:7:0.002", "-f",
                      "jsonl", "--jobs", jobs});
  };
  const Ran alone = sweep("1");
  const Ran shared = sweep("7");
  CHECK(shared.code == 1);
  CHECK((alone.out == shared.out && alone.err == shared.err));
  Json row = Json::parse(shared.lines().at(1234));
  row.erase("M");
  CHECK(row ==
        json_from({"root", "x-0.9sin(x)-M", "--in", "0,2pi", "--set", "M=2.468", "--summary"}));

  std::string table = "command,formula,in,global\n";
  for (int i = 1; i <= 200; ++i)
    table += fmt::format("min,sin({}x/9),\"0,9\",{}\n", i, i % 2 == 0 ? "yes" : "");
  const Ran batch = run_nadir({"batch", "-", "-f", "csv", "-j", "5"}, table);
  CHECK(batch.code == 0);
  CHECK(batch.out == run_nadir({"batch", "-", "-f", "csv", "-j", "1"}, table).out);
}

TEST_CASE("pool: a slow producer gets each answer before it writes the next row") {
  const Ran ran =
      Scratch().shell(R"(coproc nadir root x-a --params - -f csv --columns x --no-header -j 3
    exec {rows}>&"${COPROC[1]}" {answers}<&"${COPROC[0]}"
    echo a >&$rows
    for a in 5 6; do echo $a >&$rows; read -r -t 60 x <&$answers; echo "$x"; done)");
  CHECK(ran.out == "5\n6\n");
}

TEST_CASE("files as people save them give the answers of a clean one") {
  const std::string clean = "name,area\nZoë,2.25\n\"a, b\",1600\n";
  const std::string expected = "name,area,x\nZoë,2.25,1.5\n\"a, b\",1600,40\n";
  const Words variants = {
      clean,
      "\xEF\xBB\xBF" + clean,
      "```csv\n" + clean + "```\n",
      as_utf16("\uFEFF" + clean, false),
      as_utf16(clean, true),
      "name,area\r\nZo\xEB,2.25\r\n\"a, b\",1600",
      "name,area\rZoë,2.25\r\"a, b\",1600\r",
      "name;area\nZoë;2,25\na, b;1.600,0\n",
      "sep=|\nname|area\nZoë|2.25\na, b|1600\n",
      "name\tarea\nZoë\t2.25\na, b\t1600\n",
      "Plots, 2024\n\n# surveyed\n Name , AREA ,\n\nZoë , \"2.25\" ,\n,,\n \"a, b\" ,1600,\n",
      "{\"name\": \"Zoë\", \"area\": 2.25}\n\n{\"area\": \"1600\", \"name\": \"a, b\"}\n"};
  for (const std::string& variant : variants) {
    CAPTURE(printable(variant));
    const Ran ran = run_nadir(square_roots, variant);
    CHECK(ran.code == 0);
    CHECK(ran.out == expected);
  }
}

TEST_CASE("each piece of advice on a file works when it is followed") {
  struct Case {
    std::string text, advice, sum;
    Words options = {};
  };
  for (const Case& one :
       std::vector<Case>{{"y\n01/02/2024\n01/03/2024\n", "--dates mdy", "1"},
                         {"y\n01/02/2024\n01/03/2024\n", "--dates dmy", "29"},
                         {"x\ty\n1\t1,250\n", "--decimal point", "1250"},
                         {"1 000,5\n", "--delimiter comma", "5", {"--names", "x,y"}},
                         {"x,y\n1,n/a\n2,7\n", "--skip-bad-rows", "7"}}) {
    CAPTURE(one.text);
    Words arguments = {"root", "q = sum(y)", "--data", "-", "-q"};
    arguments.insert(arguments.end(), one.options.begin(), one.options.end());
    CHECK(run_nadir(arguments, one.text).says(one.advice));
    for (const std::string_view word : split(one.advice, ' ')) arguments.emplace_back(word);
    CHECK(run_nadir(arguments, one.text).out == one.sum + "\n");
  }
  CHECK_FALSE(run_nadir({"root", "q = sum(y)", "--data", "-"}, "y\n2.01(3)\n").says("--skip"));
}

TEST_CASE("a number far down a file cannot change how those above were read") {
  std::string text = "y\n";
  for (int i = 0; i < 2000; ++i) text += "1.250\n";
  CHECK(run_nadir({"root", "q = sum(y)", "--data", "-", "--skip-bad-rows"}, text + "3,75\n")
            .says("--decimal"));
  CHECK(
      run_nadir({"root", "q = sum(y)", "--data", "-"}, "y\n23:59:00\n00:01:00\n").says("midnight"));
}

TEST_CASE("a column with a unit sets a parameter, unless the problem needs it as its variable") {
  CHECK(run_nadir({"root", "x = a*k", "--params", "-", "-q"}, "a,k (m)\n2,3\n").out == "6\n");
  CHECK(run_nadir({"root", "t = a", "--params", "-", "-q"}, "a,t (s)\n2,3\n").out == "2\n");
}

TEST_CASE("what is ambiguous or broken in a file is named") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"name,area\nz,\"1,600\"\n", "--decimal"},
      {"name,area\nz,2,25\n", "line 2: the row has 3 cells"},
      {"name,area,area\n", "two columns"},
      {"name,size\nz,4\n", "area"},
      {"", "empty"},
      {"name;area\nz;1.600\n", "--decimal"},
      {"name,area\nz,16(1)\n", "not a number"},
      {"name\tarea\nz\t2\t25\n", "3 cells"},
      {"area,name\n#N/A,z\n", "line 2"},
      {"PK\x03\x04", "save it as CSV"},
      {"name,area\n\"z,4\ny,9\n", "quote"},
      {"name,area\nz,4\ny,2024-01-05\n", "a date or a time among numbers"},
      {"[{\"area\": 4}]", "JSON Lines"}};
  for (const auto& one : cases) {
    const Ran ran = run_nadir(square_roots, one.first);
    CHECK_MESSAGE((ran.code != 0 && ran.says(one.second)), ran.err);
  }
}

TEST_CASE("a file's other numbers settle 1.600, and nothing is dropped or rebound in silence") {
  const Scratch scratch;
  const auto solved = [&](const char* formula, const char* rows) {
    scratch.write("rows.csv", rows);
    return scratch.shell(fmt::format("nadir root '{}' --params rows.csv -q --digits 5", formula));
  };
  CHECK(solved("x-a", "a;b\n1.600;1\n1.234,5;1\n").out == "1600\n1234.5\n");
  CHECK(solved("x-a", "a;b\n1.600;0.5\n").out == "1.6\n");
  CHECK(solved("x-a", "id,a\n#1,1\n2,2\n").says("skipped 1 row"));
  CHECK(solved("e^x = k", "k,E\n2,200\n").out == "0.69315\n");
}

TEST_CASE("a bad row is reported in its place, and the others go on") {
  const Ran ran =
      run_nadir({"batch", "-", "--command", "root", "--in", "0,5", "-f", "jsonl"},
                "id,formula,a,b,Method\n007,x-1,,,\n\n8,1/2x,,,\n9,x^2+1,,,brent\n10,x-7,6,8,\n");
  CHECK(ran.code == 1);
  CHECK(ran.says("2 of 4 rows failed"));
  std::vector<Json> rows;
  for (const std::string& line : ran.lines()) rows.push_back(Json::parse(line));
  REQUIRE(rows.size() == 4);
  CHECK((rows[0]["id"] == "007" && rows[0]["x"] == 1));
  CHECK((rows[1]["status"] == "bad_input" && rows[1]["line"] == 4));
  CHECK((rows[2]["status"] == "no_bracket" && rows[2]["line"] == 5));
  CHECK(rows[3]["x"] == 7);
}

TEST_CASE("text stays text in a spreadsheet, and is read back unchanged") {
  const Words arguments = {"batch", "-",   "--command", "max",
                           "-f",    "csv", "--columns", "note,formula,from,x"};
  const Ran first = run_nadir(arguments, "note,formula,from\n=cmd(),-x^2,-1\n");
  CHECK(first.out == "note,formula,from,x\n'=cmd(),'-x^2,-1,0\n");
  const Json again = json_from({"batch", "-", "--command", "max"}, first.out)["results"][0];
  CHECK((again["note"] == "=cmd()" && again["formula"] == "-x^2"));
}

TEST_CASE("a file cannot run a command") {
  const Scratch scratch;
  scratch.write("rows.csv", "command,formula,exec\nroot,x-1,touch ran; echo {x}\n");
  CHECK(scratch.shell("nadir batch rows.csv && test ! -e ran").code == 0);
}

TEST_CASE("--profile sums up by method") {
  // Bisection's first midpoint is the root of the first, and the second has none.
  const Ran ran = run_nadir({"batch", "-", "--command", "root", "--in", "0,2", "-m",
                             "bisection,ridders", "--profile", "-f", "csv"},
                            "formula\nx-1\nx+1\n");
  CHECK(ran.out == "method,solved,failed,evaluations,best\nbisection,1,1,5,1\nridders,1,1,5,1\n");
}

TEST_CASE("a batch takes the methods for systems and for constraints from the command line") {
  const auto point_by = [](const std::string& method, std::string_view rows) {
    return run_nadir({"batch", "-", "-m", method, "--from", "2,2", "-q", "--digits", "6"}, rows)
        .out;
  };
  CHECK(point_by("broyden", "command,formula\nroot,x^2+y-2;x-y\n") == "1,1\n");
  CHECK(point_by("sqp", "command,formula,subject-to\nmin,x^2+y^2,x+y>=1\n") == "0.5,0.5\n");
}

TEST_CASE("under GNU parallel the output is that of one run") {
  const Ran ran = Scratch().shell(R"(export HOME=$PWD; { echo a; seq 3000; } >rows.csv
    options=(root x^2-a --in 0,99 --params - -f csv --columns a,x --no-header)
    nadir "${options[@]}" <rows.csv >whole
    parallel --will-cite --pipe --keep-order --header : --block 2k -q nadir "${options[@]}" <rows.csv >parts
    cmp whole parts && wc -l <parts)");
  CHECK(ran.out == "3000\n");
}

}  // namespace nadir::testing
