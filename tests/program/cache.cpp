#include <set>

#include "support/support.hpp"

namespace nadir::testing {
namespace {

const char* const sample_run =
    R"(nadir root --exec 'echo {x} >>calls; awk "BEGIN { print {x} - {a} }"' --set a=3 --in 0,4 )"
    "-m bisection -q --cache kept.csv";

std::string sample_cache(const std::string& version = "1") {
  return Scratch().shell("cat '" NADIR_SOURCE_DIR "/tests/data/cache-" + version + ".csv'").out;
}

}  // namespace

TEST_CASE("a killed run resumes from its cache, and repeats no point") {
  const Scratch scratch;
  // The sixth call kills nadir outright, as a scheduler would, before it has its value.
  scratch.write("model",
                "if [ ! -e killed ] && [ $(cat calls | wc -l) = 5 ]; then\n"
                "  touch killed; kill -KILL $(cat pid); exit 1\nfi\n"
                "echo $1 >>calls; awk \"BEGIN { printf \\\"%.17g\\\", cos($1) - ($1) }\"\n");
  const std::string run =
      "nadir root --exec 'sh model {x}' --in 0,1 -m bisection --xtol 1e-4 -f csv";
  CHECK(scratch.shell("touch calls; " + run + " --cache kept.csv & echo $! >pid; wait $!").code !=
        0);
  CHECK(Ran{0, scratch.read("kept.csv"), ""}.lines().size() == 6);
  const Ran resumed = scratch.shell(run + " --cache kept.csv");
  CHECK(resumed.code == 0);
  const Words calls = Ran{0, scratch.read("calls"), ""}.lines();
  CHECK(std::set(calls.begin(), calls.end()).size() == calls.size());
  CHECK(resumed.out == scratch.shell(run).out);
}

TEST_CASE("a cache of the first format is read, whole or cut off at any byte") {
  const std::string sample = sample_cache();
  const Scratch scratch;
  for (std::size_t size = sample.size();; size -= std::min<std::size_t>(size, 7)) {
    CAPTURE(size);
    scratch.write("kept.csv", sample.substr(0, size));
    scratch.write("calls", "");
    CHECK(scratch.shell(sample_run).out == "3\n");
    if (size == sample.size()) CHECK(scratch.read("calls") == "3\n");
    CHECK(scratch.read("kept.csv")
              .starts_with(sample.substr(0, sample.substr(0, size).rfind('\n') + 1)));
    scratch.write("calls", "");
    CHECK(scratch.shell(sample_run).out == "3\n");
    CHECK(scratch.read("calls").empty());
    if (size == 0) break;
  }
}

TEST_CASE("a cache of named outputs is read, whole or cut off, and serves other formulas") {
  const std::string sample = sample_cache("2");
  const Scratch scratch;
  scratch.write("model",
                "echo $1 >>calls; echo gap = $(($1 - $2)); echo twice = $((2 * $1)); echo end");
  const std::string run =
      "rm -f calls; nadir root --exec 'sh model {x} {a}' --set a=3 --in 0,4 -m bisection -q "
      "--cache kept.csv ";
  for (std::size_t size = sample.size() % 7; size <= sample.size(); size += 7) {
    CAPTURE(size);
    scratch.write("kept.csv", sample.substr(0, size));
    CHECK(scratch.shell(run + "gap").out == "3\n");
    if (size == sample.size()) CHECK(scratch.read("calls") == "3\n");
    CHECK(scratch.shell(run + "'twice = 6'; ls calls").out == "3\n");
  }
  CHECK(scratch.read("kept.csv") == sample + "3,3,,gap=0 twice=6,\"sh model {x} {a}\"\n");
  scratch.write("kept.csv", sample_cache());
  CHECK(scratch.shell(std::string(sample_run) + " gap").says("without named outputs"));
  CHECK(scratch.read("kept.csv") == sample_cache());
}

TEST_CASE("a cache remembers a failure, which is never passed over unless that is asked for") {
  const Scratch scratch;
  const std::string run =
      "rm -f calls; nadir min --exec 'sh model {x}' --in 0,10 --xtol 1e-3 -f csv --cache kept.csv";
  const std::string skipping = run + " --on-failure skip";
  scratch.write("model", "exit 1");
  CHECK(scratch.shell(skipping).code == 1);
  scratch.write("model", "echo >>calls; awk \"BEGIN { if ($1 > 3.5) exit 1; print ($1-2)^2 }\"");
  const Ran mended = scratch.shell(skipping);
  CHECK(mended.code == 0);
  CHECK(scratch.shell(skipping + "; ls calls").out == mended.out);
  CHECK(scratch.shell(run).says("command_failed"));
}

TEST_CASE("a cache is not used with another text of the template") {
  const Scratch scratch;
  const std::string run =
      "nadir root --exec 'awk -f {input}' --template deck --in 0,4 -q --cache kept.csv";
  scratch.write("deck", "BEGIN { print {x} - 3 }");
  CHECK(scratch.shell(run + " && " + run).out == "3\n3\n");
  scratch.write("deck", "BEGIN { print {x} - 1 }");
  CHECK(scratch.shell(run).says("not this command's"));
}

TEST_CASE("of two commands that start on a new cache, the first to finish a run keeps it") {
  const Scratch scratch;
  const std::string run = "nadir root --in -1,2 -q --cache kept.csv --exec ";
  const Ran both = scratch.shell(
      run + "'touch begun; until [ -e ended ]; do sleep 0.02; done; echo {x}' & " +
      "until [ -e begun ]; do sleep 0.02; done; " + run + "'echo {x}'; touch ended; wait $!");
  CHECK((both.code == 2 && both.says("not this command's")));
  CHECK(scratch.shell(run + "'echo {x}'").code == 0);
}

TEST_CASE("a file that is not this command's cache is refused and left whole") {
  const Scratch scratch;
  for (const char* text : {"x,a,fx,command\n0,3,-3,\"./other {x} {a}\"\n",
                           "x,a,fx,command\n0,3,-3,\"./ot", "my thesis", "x,y\n1,2\n"}) {
    scratch.write("kept.csv", text);
    const Ran refused = scratch.shell(sample_run);
    CHECK((refused.code == 2 && refused.says("not this command's")));
    CHECK(scratch.read("kept.csv") == text);
  }
  scratch.write("kept.csv", sample_cache());
  CHECK(scratch.shell(std::string(sample_run) + " -o kept.csv").code == 2);
  CHECK(scratch.read("kept.csv") == sample_cache());
}

TEST_CASE("the threads of a sweep share one cache") {
  const Scratch scratch;
  const std::string run =
      "nadir root --exec 'echo {x} >>calls; awk \"BEGIN { print {x} - {a} }\"' --in 0,16 "
      "--sweep a=1:12:1 --jobs 4 --cache kept.csv -f csv";
  const Ran first = scratch.shell(run);
  scratch.write("calls", "");
  CHECK((first.code == 0 && scratch.shell(run).out == first.out));
  CHECK(scratch.read("calls").empty());
}

}  // namespace nadir::testing
