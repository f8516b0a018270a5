#include <cmath>
#include <cstdio>
#include <nadir/nadir.hpp>

int main() {
  const auto root = nadir::find_root([](double x) { return std::cos(x) - x; }, {.in = {{0, 1}}});
  const auto lowest = nadir::minimize("x^2 + exp(x)");
  std::printf("root %.12f, minimum at %.12f\n", root.x, lowest.x);
  return root.ok() && lowest.ok() ? 0 : 1;
}
