// The peer of the million-row benchmark: Kepler's equation compiled in, GSL's Brent, one thread.
// Reads `ecc,M` rows from standard input and writes `ecc,M,x,fx`. It copies the
// text of the inputs, as nadir does, and so has only two numbers to format.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <numbers>

namespace {

struct Orbit {
  double eccentricity = 0;
  double mean_anomaly = 0;
};

double kepler(double x, void* data) {
  const auto* orbit = static_cast<const Orbit*>(data);
  return x - orbit->eccentricity * std::sin(x) - orbit->mean_anomaly;
}

double solve(gsl_root_fsolver* solver, Orbit& orbit) {
  gsl_function f{kepler, &orbit};
  gsl_root_fsolver_set(solver, &f, 0, 2 * std::numbers::pi);
  for (int i = 0; i < 100; ++i) {
    gsl_root_fsolver_iterate(solver);
    if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver), gsl_root_fsolver_x_upper(solver),
                               1e-12, 0) == GSL_SUCCESS)
      break;
  }
  return gsl_root_fsolver_root(solver);
}

}  // namespace

int main() {
  gsl_root_fsolver* solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  std::setvbuf(stdout, nullptr, _IOFBF, 1 << 16);
  std::array<char, 256> line{};
  const auto read_line = [&] { return std::fgets(line.data(), 128, stdin) != nullptr; };
  if (read_line()) std::fputs("ecc,M,x,fx\n", stdout);
  while (read_line()) {
    char* end = line.data() + std::strcspn(line.data(), "\n");
    Orbit orbit;
    std::from_chars(std::from_chars(line.data(), end, orbit.eccentricity).ptr + 1, end,
                    orbit.mean_anomaly);
    const double x = solve(solver, orbit);
    for (const double result : {x, kepler(x, &orbit)}) {
      *end = ',';
      end = std::to_chars(end + 1, end + 40, result).ptr;
    }
    *end = '\n';
    std::fwrite(line.data(), 1, static_cast<std::size_t>(end + 1 - line.data()), stdout);
  }
  gsl_root_fsolver_free(solver);
}
