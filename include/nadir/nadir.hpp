// Roots, minima and maxima of a function given as C++ or as a formula.
//
//   nadir::Result result = nadir::find_root("cos(x) = x", {.in = {{0, 1}}});
//   if (result.ok()) use(result.x);
//
// Bad input throws nadir::InputError. A search that finds no answer returns a result that says why.
// Calls share no state, so any number of threads may make them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nadir/error.hpp"
#include "nadir/result.hpp"

namespace nadir {

/// Each member means what the command line's option of that name does.
struct Options {
  std::optional<Range> in = {};
  std::vector<double> from = {};
  std::string method = "auto";  ///< A name from `nadir methods`.
  double xtol = 0;
  double rtol = 0;
  std::optional<std::int64_t> max_iter = {};
  std::optional<std::int64_t> max_evals = {};
};

/// NaN means undefined. A method that needs derivatives gets central differences.
using Callable = std::function<double(double)>;

Result find_root(const Callable& f, const Options& options = {});
Result minimize(const Callable& f, const Options& options = {});
Result maximize(const Callable& f, const Options& options = {});

Result find_root(std::string_view formula, const Options& options = {});
Result minimize(std::string_view formula, const Options& options = {});
Result maximize(std::string_view formula, const Options& options = {});

/// A problem in several variables. Each member means what the command line's option does.
struct Model {
  std::string formula = {};  ///< For `find_root`, equations parted by semicolons.
  /// For `minimize` and `maximize`, in place of a formula. It needs `from`, and takes no
  /// constraint.
  std::function<double(const std::vector<double>&)> function = {};
  std::vector<std::string> vars = {};
  std::vector<Range> in = {};  ///< None, or one for each variable.
  std::vector<std::string> subject_to = {};
};

/// `Options::in` bounds every variable.
Solution find_root(const Model& model, const Options& options = {});
Solution minimize(const Model& model, const Options& options = {});
Solution maximize(const Model& model, const Options& options = {});

}  // namespace nadir
