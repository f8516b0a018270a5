// Runs GSL, Boost.Math and nadir's library on a problem set, all through the same compiled formula.
// Usage: compiled_peers roots|minima < FILE. Prints one JSON object for each solver and problem.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <gsl/gsl_roots.h>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <chrono>
#include <iostream>
#include <memory>
#include <nlohmann/json.hpp>

#include "formula/read/formula.hpp"
#include "formula/tape/evaluator.hpp"
#include "nadir/nadir.hpp"

namespace {

using nadir::Callable;
using nadir::Range;

constexpr double root_xtol = 1e-12;
constexpr double root_rtol = 4 * nadir::eps;
constexpr double minimum_rtol = 3e-8;

double minimum_xtol(Range in) { return 6.7e-9 * std::min(1.0, width(in)); }

gsl_function for_gsl(Callable& f) {
  return {[](double x, void* callable) { return (*static_cast<Callable*>(callable))(x); }, &f};
}

double gsl_root(Callable f, Range in) {
  const std::unique_ptr<gsl_root_fsolver, void (*)(gsl_root_fsolver*)> owner(
      gsl_root_fsolver_alloc(gsl_root_fsolver_brent), gsl_root_fsolver_free);
  gsl_root_fsolver* solver = owner.get();
  gsl_function function = for_gsl(f);
  if (gsl_root_fsolver_set(solver, &function, in.lo, in.hi) != GSL_SUCCESS)
    return nadir::not_a_number;
  for (int i = 0; i < 1000 && gsl_root_fsolver_iterate(solver) == GSL_SUCCESS; ++i) {
    if (gsl_root_test_interval(solver->x_lower, solver->x_upper, root_xtol, root_rtol) ==
        GSL_SUCCESS)
      break;
  }
  return solver->root;
}

/// GSL needs a start that is lower than both ends, and gets the golden section point.
double gsl_minimum(Callable f, Range in) {
  const std::unique_ptr<gsl_min_fminimizer, void (*)(gsl_min_fminimizer*)> owner(
      gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent), gsl_min_fminimizer_free);
  gsl_min_fminimizer* solver = owner.get();
  gsl_function function = for_gsl(f);
  if (gsl_min_fminimizer_set(solver, &function, nadir::part_way(in.lo, in.hi, 0.381966), in.lo,
                             in.hi) != GSL_SUCCESS)
    return nadir::not_a_number;
  for (int i = 0; i < 200 && gsl_min_fminimizer_iterate(solver) == GSL_SUCCESS; ++i) {
    if (gsl_min_test_interval(solver->x_lower, solver->x_upper, 2 * minimum_xtol(in),
                              2 * minimum_rtol) == GSL_SUCCESS)
      break;
  }
  return solver->x_minimum;
}

double boost_root(Callable f, Range in) {
  boost::uintmax_t most = 1000;
  const auto is_close = [](double a, double b) {
    return b - a <= root_xtol + root_rtol * std::min(std::abs(a), std::abs(b));
  };
  const auto [a, b] = boost::math::tools::toms748_solve(std::move(f), in.lo, in.hi, is_close, most);
  return nadir::halfway(a, b);
}

double boost_minimum(Callable f, Range in) {
  return boost::math::tools::brent_find_minima(std::move(f), in.lo, in.hi, 26).first;
}

double answer_of(const nadir::Result& result) {
  return result.ok() ? result.x : nadir::not_a_number;
}

using Solver = std::pair<const char*, std::function<double(const Callable&, Range)>>;

std::vector<Solver> solvers_for(std::string_view set) {
  if (set == "roots") {
    return {
        {"nadir auto",
         [](const Callable& f, Range in) {
           return answer_of(nadir::find_root(f, {.in = in, .xtol = root_xtol, .rtol = root_rtol}));
         }},
        {"GSL brent", gsl_root},
        {"Boost toms748", boost_root}};
  }
  return {{"nadir auto",
           [](const Callable& f, Range in) {
             return answer_of(
                 nadir::minimize(f, {.in = in, .xtol = minimum_xtol(in), .rtol = minimum_rtol}));
           }},
          {"GSL brent", gsl_minimum},
          {"Boost brent", boost_minimum}};
}

void run(std::string_view set) {
  for (std::string line; std::getline(std::cin, line);) {
    const nlohmann::json problem = nlohmann::json::parse(line);
    const nadir::Formula formula = nadir::read_formula(problem["f"].get<std::string>());
    nadir::Evaluator evaluator(formula.tape);
    for (const auto& [name, solve] : solvers_for(set)) {
      constexpr int repeats = 20;
      int calls = 0;
      const Callable f = [&](double x) {
        ++calls;
        return evaluator.value({&x, 1});
      };
      double x = 0;
      const auto start = std::chrono::steady_clock::now();
      for (int i = 0; i < repeats; ++i) x = solve(f, {problem["in"][0], problem["in"][1]});
      const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
      std::cout << nlohmann::json{{"solver", name},
                                  {"x", x},
                                  {"calls", calls / repeats},
                                  {"seconds", took.count() / repeats}}
                << '\n';
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  gsl_set_error_handler_off();
  run(argc > 1 ? argv[1] : "roots");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
