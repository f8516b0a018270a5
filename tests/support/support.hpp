// Ways for a test to run nadir: in this process, or as the real program.
#pragma once

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <random>

#include "job/job.hpp"
#include "job/placement.hpp"
#include "prove/box/proof.hpp"
#include "solve/descent/descent.hpp"
#include "solve/inspect.hpp"
#include "solve/roots/equation.hpp"

namespace nadir::testing {

using Json = nlohmann::json;
using Words = std::vector<std::string>;
using OptionList = std::vector<std::pair<std::string, std::string>>;

Problem problem_of(Command command, const std::string& formula, const OptionList& options);

/// The solver's own result.
template <class Result>
Result solve(Command command, const std::string& formula, const OptionList& options,
             Observer* observer = nullptr) {
  const Job job(problem_of(command, formula, options));
  return dynamic_cast<KindOf<Result>&>(job.kind()).solve(observer, Labels::with);
}

struct Ran {
  int code;
  std::string out, err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
  [[nodiscard]] Words lines() const;
  [[nodiscard]] bool says(std::string_view text) const {
    return err.find(text) != std::string::npos;
  }
  [[nodiscard]] bool prints(std::string_view text) const {
    return out.find(text) != std::string::npos;
  }
};

Ran run_nadir(Words arguments, std::string_view input = {});
/// Adds `-f json`.
Json json_from(Words arguments, std::string_view input = {});

/// A folder that is removed afterwards.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
  void write(const std::string& name, std::string_view text) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// Runs bash in the folder, with nadir on the path.
  [[nodiscard]] Ran shell(const std::string& script) const;

 private:
  std::string folder_;
};

std::vector<Json> problem_set(const std::string& name);
/// A JSON array of numbers as an option's value.
std::string as_option(const Json& numbers);

/// Seeded, and the same with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double between(double lo, double hi) {
    return lo + (hi - lo) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double power_of_ten(double lo, double hi) { return std::pow(10.0, between(lo, hi)); }
  std::size_t below(std::size_t count) { return engine_() % count; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  std::uint64_t bits() { return engine_(); }

  template <class Items>
  const auto& pick(const Items& items) {
    return items[below(std::size(items))];
  }

 private:
  std::mt19937_64 engine_;
};

/// The value of an environment variable that lengthens or reseeds a property test.
std::uint64_t setting(const char* name, std::uint64_t otherwise);

}  // namespace nadir::testing
