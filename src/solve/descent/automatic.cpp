// The default method in several variables: the fastest method that suits f, and after a failure
// others that fail in other ways.
#include <numbers>

#include "probe/by_values.hpp"
#include "problem/objective.hpp"
#include "solve/descent/rules.hpp"
#include "solve/descent/simplex.hpp"

namespace nadir::descents {
namespace {

/// An exact Hessian costs n gradients and its factors n^3, and BFGS keeps n^2 numbers.
constexpr std::size_t most_for_matrices = 100;
/// Beyond this many variables a simplex makes little headway.
constexpr std::size_t most_for_simplex = 12;
/// A simplex has found its valley once it is this share of the scale across, or after so many steps
/// for each variable.
constexpr double settled_simplex = 1e-3;
constexpr std::size_t simplex_steps = 100;
/// Values are noisy if they scatter by this many of their last digits. Stencils then take at most
/// so many steps for each variable.
constexpr double rounding_noise = 1e3;
constexpr std::size_t stencil_steps = 40;
/// A formula is cheap enough to be tried from a few more starts.
constexpr int other_starts = 6;
/// Each edge that a descent follows may lead it to another.
constexpr int most_edges = 4;
/// A descent that has met an edge is within this share of the scale of it.
constexpr double edge_radius = 1e-7;

class Automatic {
 public:
  explicit Automatic(Descent& descent)
      : descent_(descent),
        meter_(descent.field.meter),
        n_(descent.options.from.size()),
        has_pieces_(descent.field.has_pieces()) {}

  Verdict solve() {
    const Verdict first = from(descent_.options.from, "start");
    if (first.ok()) return first;
    descent_.has_seen_abyss = first.status() == Status::unbounded;
    const Position failed_at = descent_.here;
    const std::optional<PointKind> kind = descent_.point;
    if (const std::optional<Verdict> verdict = precisely(); verdict && verdict->ok())
      return *verdict;
    if (const std::optional<Verdict> verdict = by_values(); verdict && verdict->ok())
      return *verdict;
    if (const std::optional<Verdict> verdict = after_simplex(); verdict && verdict->ok())
      return *verdict;
    if (const std::optional<Verdict> verdict = by_values(); verdict && verdict->ok())
      return *verdict;
    for (int k = 1; k <= other_starts && meter_.has_exact_derivatives() && n_ <= most_for_simplex;
         ++k) {
      if (const Verdict verdict = from(other_start(k), "restart"); verdict.ok()) return verdict;
    }
    descent_.here = descent_.best = failed_at;
    descent_.point = kind;
    return first;
  }

 private:
  [[nodiscard]] std::unique_ptr<DirectionRule> quasi_newton() const {
    return n_ <= most_for_matrices ? bfgs_rule() : lbfgs_rule();
  }

  /// Ever farther from the start, so that some lie beyond a pole at 0, and the same on every run.
  [[nodiscard]] Vector other_start(int k) const {
    Vector x = descent_.options.from;
    for (std::size_t i = 0; i < n_; ++i) {
      const double turn = std::numbers::phi * static_cast<double>((i + 1) * (i + 2)) * k;
      x[i] += descent_.field.scale(x, i) * (k + 1) / 2 * std::sin(turn);
    }
    return descent_.options.bounds.exist()
               ? descent_.options.bounds.other_start(descent_.options.from, k)
               : x;
  }

  Verdict from(const Vector& x, std::string_view kind) {
    // Newton's method jams at a kink, where BFGS with the weak Wolfe conditions goes on (Lewis and
    // Overton, 2013).
    descent_.prefer_search(has_pieces_ ? "weak-wolfe" : "auto");
    const bool by_newton =
        meter_.has_exact_derivatives() && n_ <= most_for_matrices && !has_pieces_;
    Verdict verdict = descent_.follow(*(by_newton ? newton_rule() : quasi_newton()), x, kind);
    if (by_newton && verdict.status() == Status::diverged)
      verdict = descent_.follow(*quasi_newton(), x, "restart");
    for (int edges = 0; edges < most_edges && !verdict.ok() && meter_.has_exact_derivatives();
         ++edges) {
      const std::optional<Verdict> along = along_edge();
      if (!along) break;
      verdict = *along;
    }
    return verdict;
  }

  /// Nothing if the descent has not stopped at the edge of f's domain.
  std::optional<Verdict> along_edge() {
    const Vector x = descent_.best.x;
    const std::unique_ptr<Function> held = meter_.uncounted().along_edge(
        x, scaled(edge_radius, descent_.field.scales(x)), meter_.sign());
    if (!held) return std::nullopt;
    descent_.prefer_search("weak-wolfe");
    meter_.use(*held);
    const Verdict on_crease = descent_.follow(*quasi_newton(), descent_.off_creases(x), "edge");
    meter_.use_own();
    if (!on_crease.ok()) {
      descent_.here = descent_.best = descent_.field.at(x);
      return std::nullopt;
    }
    const DescentEnding ending = descent_.verifier.verify_on_edge(descent_.here.x);
    descent_.point = ending.point;
    if (ending.next) return descent_.follow(*quasi_newton(), *ending.next, "escape");
    descent_.move_to(descent_.field.at(ending.x.value_or(x)), std::nullopt, "edge");
    return ending.verdict;
  }

  /// Nothing unless overflow, underflow or cancellation has hidden f.
  std::optional<Verdict> precisely() {
    if (!meter_.has_exact_derivatives()) return std::nullopt;
    const Vector x = descent_.verifier.is_hidden(descent_.options.from) ? descent_.options.from
                                                                        : descent_.here.x;
    if (!descent_.verifier.is_hidden(x)) return std::nullopt;
    meter_.go_precise(x);
    const Verdict verdict = descent_.follow(*quasi_newton(), x, "precise");
    if (!verdict.ok()) meter_.use_own();
    return verdict;
  }

  /// Nothing unless a black box has more noise than rounding explains.
  std::optional<Verdict> by_values() {
    if (meter_.is_transparent() || n_ > most_for_simplex || !std::isfinite(descent_.best.f))
      return std::nullopt;
    Position at{descent_.best.x, descent_.best.f, {}};
    for (std::size_t steps = 0; steps < stencil_steps * n_; ++steps) {
      const double noise = noise_around(descent_.field, at);
      if (!(noise >
            rounding_noise * least_noise(std::max(std::abs(at.f), descent_.field.first_size()))))
        break;
      const DescentEnding ending = verify_by_values(descent_.field, at, noise);
      if (!ending.next) {
        descent_.here = at;
        descent_.point = ending.point;
        return ending.verdict;
      }
      descent_.check_iteration_budget();
      at = {*ending.next, descent_.field.value(*ending.next), {}};
      descent_.move_to(at, std::nullopt, "stencil");
    }
    return std::nullopt;
  }

  /// Its short first steps keep a simplex in the valley of the start, where a line search may have
  /// leapt to a pole or a tail. It also steps off a start where f has no gradient.
  std::optional<Verdict> after_simplex() {
    if (n_ > most_for_simplex) return std::nullopt;
    Simplex simplex(descent_.field, descent_.options.from);
    const auto has_settled = [&] {
      const Vector margin =
          moved(simplex.spread(), -settled_simplex, descent_.field.scales(simplex.best().x));
      return !std::isfinite(simplex.best().f) ||
             *std::max_element(margin.begin(), margin.end()) < 0;
    };
    for (std::size_t steps = 0; steps < simplex_steps * n_ && !has_settled(); ++steps) {
      descent_.check_iteration_budget();
      const std::string_view kind = simplex.step();
      descent_.move_to(simplex.best(), std::nullopt, kind);
    }
    return std::isfinite(simplex.best().f) ? std::optional(from(simplex.best().x, "restart"))
                                           : std::nullopt;
  }

  Descent& descent_;
  Meter& meter_;
  std::size_t n_;
  bool has_pieces_;
};

}  // namespace

Verdict automatic(Descent& descent) { return Automatic(descent).solve(); }

}  // namespace nadir::descents
