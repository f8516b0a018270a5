// The observed rate, on sequences and runs whose true rate is known.
#include "solve/rate.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

Vector sequence_of(int count, const std::function<double(double)>& error) {
  Vector errors;
  for (int k = 1; k <= count; ++k) errors.push_back(error(k));
  return errors;
}

std::string_view kind_of_rate(const Vector& errors) {
  const std::optional<Convergence> rate = estimate_convergence(errors, 0);
  return rate ? rate->kind() : "none";
}

}  // namespace

TEST_CASE("a power of k is never linear, and a mixture of linear rates is never sublinear") {
  for (const int count : {7, 12, 30, 128}) {
    CAPTURE(count);
    for (const double power : {0.5, 1.0, 2.0, 4.0}) {
      CHECK(kind_of_rate(sequence_of(count, [=](double k) { return std::pow(k, -power); })) ==
            "sublinear");
      CHECK(kind_of_rate(sequence_of(
                count, [=](double k) { return std::pow(k + 5000, -power); })) == "sublinear");
    }
    CHECK(kind_of_rate(sequence_of(count, [](double k) { return std::pow(0.9999, k); })) ==
          "linear");
  }
  for (int count = 3; count < 80; ++count) {
    CAPTURE(count);
    const auto two_rates = [](double k) {
      return std::hypot(0.08 * std::pow(0.98, k), 0.25 * std::pow(0.8, k));
    };
    CHECK(kind_of_rate(sequence_of(count, two_rates)) != "sublinear");
  }
}

TEST_CASE("a rough estimate that contradicts the theory is withheld, and a steady one is not") {
  CHECK_FALSE(if_supported(estimate_convergence(Vector{1e-1, 1e-3, 1e-9}, 0), 2));
  CHECK(if_supported(estimate_convergence(Vector{1e-1, 1e-3, 1e-9}, 0), 3));
  const auto cubic = if_supported(estimate_convergence(Vector{1e-1, 1e-3, 1e-9, 1e-27}, 0), 2);
  CHECK(cubic.value_or(Convergence{0, 0}).order == doctest::Approx(3));
}

TEST_CASE("Newton's order follows the root, not the theory") {
  const auto order = [](const char* formula) {
    return json_from({"root", formula, "--from", "0.9", "-m", "newton"})["convergence"];
  };
  CHECK(order("sin(x)")["order"].get<double>() == doctest::Approx(3).epsilon(0.02));  // f'' is 0
  CHECK(order("(x-0.5)^3")["constant"].get<double>() == doctest::Approx(2.0 / 3).epsilon(0.01));
  CHECK(order("(x-0.5)^3")["theory"] == 2);
}

}  // namespace nadir::testing
