// The peer of the benchmark of many minima: (x-b)^2 + a e^x compiled in, Boost's Brent, one thread.
// Reads `a,b` rows from standard input and writes `a,b,x`, copying the text of the inputs.
#include <array>
#include <boost/math/tools/minima.hpp>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstring>

int main() {
  constexpr int bits = 26;  // the most that it takes
  std::setvbuf(stdout, nullptr, _IOFBF, 1 << 16);
  std::array<char, 256> line{};
  const auto read_line = [&] { return std::fgets(line.data(), 128, stdin) != nullptr; };
  if (read_line()) std::fputs("a,b,x\n", stdout);
  while (read_line()) {
    char* end = line.data() + std::strcspn(line.data(), "\n");
    double a = 0;
    double b = 0;
    std::from_chars(std::from_chars(line.data(), end, a).ptr + 1, end, b);
    const auto f = [a, b](double x) { return (x - b) * (x - b) + a * std::exp(x); };
    *end = ',';
    end = std::to_chars(end + 1, end + 40,
                        boost::math::tools::brent_find_minima(f, -5.0, 8.0, bits).first)
              .ptr;
    *end = '\n';
    std::fwrite(line.data(), 1, static_cast<std::size_t>(end + 1 - line.data()), stdout);
  }
}
