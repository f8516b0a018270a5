#include <set>

#include "support/support.hpp"

namespace nadir::testing {
namespace {

const char* const sample_run =
    R"(nadir root --exec 'echo {x} >>calls; awk "BEGIN { print {x} - {a} }"' --set a=3 --in 0,4 )"
    "-m bisection -q --cache kept.csv";

std::string sample_cache() {
  return Scratch().shell("cat '" NADIR_SOURCE_DIR "/tests/data/cache-1.csv'").out;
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
