// Any text is either refused, or gives a tape that runs over doubles and intervals.
#include "formula/read/formula.hpp"

#include <cstdint>
#include <cstdlib>

#include "formula/tape/encloser.hpp"
#include "formula/tape/evaluator.hpp"
#include "job/options.hpp"
#include "job/statement.hpp"
#include "nadir/error.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace nadir;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  try {
    const Formula formula = read_formula(text, {.parameters = {"a"}, .equation_allowed = true});
    const std::size_t n = formula.variables.size();
    const std::vector<double> x(n, 0.5);
    std::vector<double> hessian(n * n);
    Evaluator evaluator(formula.tape);
    evaluator.set_parameters(std::array{2.0});
    if (evaluator.terms() > 1e3) return 0;
    evaluator.hessian(x, hessian);
    const WorkingPrecision precision(WorkingPrecision::low);
    if (n == 1 && evaluator.unenclosable() == nullptr)
      Encloser(formula.tape, [](std::span<Interval> into) { into[0] = 2.0; }).over({0.25, 1}, 3);
    read_quantities("in", text, {});
  } catch (const InputError& error) {
    // What the token pass lets through, muParser must accept.
    if (std::string_view(error.what()).starts_with("the formula cannot be read")) std::abort();
  }
  try {
    equations_in(text, {});
    constraints_in({std::string(text)});
    read_request(Command::min, std::array{Given{find_option("in"), std::string(text)}});
    read_request(Command::min, std::array{Given{find_option("from"), std::string(text)}});
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
