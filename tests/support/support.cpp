#include "support/support.hpp"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "base/text.hpp"
#include "exec/process.hpp"

namespace nadir::testing {
namespace {

/// The variable lets these tests try another build, such as an installed or a sanitized one.
std::string program() {
  const char* other = std::getenv("NADIR_PROGRAM");
  return other != nullptr ? other : NADIR_PROGRAM;
}

Ran run(const Words& arguments, std::string_view input) {
  const Deadline deadline(300);
  Finished finished = run_process(arguments, input);
  REQUIRE_MESSAGE(finished.how == Finished::How::exited, joined(arguments, " "), finished.errors);
  return {finished.code, std::move(finished.output), std::move(finished.errors)};
}

}  // namespace

Problem problem_of(Command command, const std::string& formula, const OptionList& options) {
  std::vector<Given> given;
  for (const auto& [name, value] : options) {
    given.push_back({find_option(name), value});
    if (given.back().option == nullptr) throw std::invalid_argument(name);
  }
  Problem problem = read_request(command, given).problem;
  problem.formula = formula;
  return problem;
}

Words Ran::lines() const {
  Words all;
  std::istringstream text(out);
  for (std::string line; std::getline(text, line);) all.push_back(line);
  return all;
}

Ran run_nadir(Words arguments, std::string_view input) {
  arguments.insert(arguments.begin(), program());
  return run(arguments, input);
}

Json json_from(Words arguments, std::string_view input) {
  arguments.insert(arguments.end(), {"-f", "json"});
  const Ran ran = run_nadir(arguments, input);
  REQUIRE_MESSAGE(ran.code < 2, ran.err);
  Json result = ran.json();
  CHECK((result["ok"] == true || result.value("status", "") == "stepped") == (ran.code == 0));
  return result;
}

Scratch::Scratch() : folder_(std::filesystem::temp_directory_path() / "nadir-test-XXXXXX") {
  REQUIRE(mkdtemp(folder_.data()) != nullptr);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Scratch::write(const std::string& name, std::string_view text) const {
  std::ofstream(path(name), std::ios::binary) << text;
}

std::string Scratch::read(const std::string& name) const {
  std::ostringstream text;
  text << std::ifstream(path(name), std::ios::binary).rdbuf();
  return text.str();
}

Ran Scratch::shell(const std::string& script) const {
  const std::string programs = std::filesystem::path(program()).parent_path();
  return run(
      {"bash", "-c", "cd \"$1\" && PATH=$2:$PATH || exit 99\n" + script, "bash", folder_, programs},
      {});
}

std::vector<Json> problem_set(const std::string& name) {
  std::ifstream file(NADIR_SOURCE_DIR "/tests/problems/" + name + ".jsonl");
  std::vector<Json> rows;
  for (std::string line; std::getline(file, line);) rows.push_back(Json::parse(line));
  REQUIRE(!rows.empty());
  return rows;
}

std::string as_option(const Json& numbers) { return numbers.dump(); }

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

}  // namespace nadir::testing
