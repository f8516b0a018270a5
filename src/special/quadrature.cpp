// Bisection with the 21-point Gauss-Kronrod rule, and extrapolation into a singular or infinite
// end, as in QUADPACK (Piessens, de Doncker, Ueberhuber and Kahaner, 1983).
#include "special/quadrature.hpp"

#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss_kronrod.hpp>

namespace nadir::special {
namespace {

// Errors, as shares of the integral of the absolute value.
constexpr double wanted_of_a_panel = 1e-15;
constexpr double wanted_of_an_extrapolation = 1e-12;
constexpr double accepted_in_all = 1e-10;
/// Intervals of doubles cannot tell less than about this from 0.
constexpr double least_error = 1e-290;

/// A jump takes 50 panels, and each period of a wave one or two.
constexpr std::size_t most_panels = 4000;
/// A derivative that is all rounding error never settles, so it may ask for only this many.
constexpr std::size_t most_panels_for_derivatives = 500;
constexpr int most_bisections = 200;

/// Beside a singular end, a panel this much narrower than the end is far from 0 still has half of
/// the digits of its distances from the end.
constexpr double singular_share = 0x1p-22;
/// An infinite range is searched this far out, and extrapolated beyond.
constexpr double horizon = 0x1p50;
constexpr int shell_count = 9;

struct Estimate {
  double value = 0;
  double mass = 0;  ///< The integral of the absolute value.
  double error = 0;
};

struct Panel {
  Range range;
  std::vector<Estimate> parts;  ///< One for each component.
  bool has_gaps = false;        ///< Some sample had no value, and was counted as 0.
  bool can_be_halved = true;
  double wanted = wanted_of_a_panel;
};

/// What a series has still to add after these terms, by Wynn's epsilon algorithm (1956). That would
/// give a sum to a diverging series too, so the terms must shrink.
Estimate rest_of_series(const std::vector<double>& terms) {
  constexpr double slowest_decay = 0.999;
  const double last = std::abs(terms.back());
  Estimate best{0, 0, last == 0 ? 0 : infinity};
  if (!(last < slowest_decay * std::abs(terms[terms.size() - 2]))) return best;
  // Partial sums less the last of them, whose limit is the rest itself.
  std::vector<double> column(terms.size() + 1);
  for (std::size_t i = terms.size(); i-- > 0;) column[i] = column[i + 1] - terms[i];
  std::vector<double> before(column.size());
  for (bool holds_limits = true; column.size() > 2; holds_limits = !holds_limits) {
    const std::size_t n = column.size() - 1;
    const double error = std::abs(column[n] - column[n - 1]) + std::abs(column[n] - column[n - 2]);
    if (holds_limits && error < best.error) best = {column[n], std::abs(column[n]), error};
    for (std::size_t i = 0; i < n; ++i) before[i] = before[i + 1] + 1 / (column[i + 1] - column[i]);
    before.resize(n);
    column.swap(before);
  }
  return best;
}

class Quadrature {
 public:
  Quadrature(Integrand& integrand, Range range)
      : integrand_(integrand), range_(range), count_(integrand.components()) {}

  std::optional<Integrals> run() {
    lay_first_panels();
    for (int k = 0; k < most_bisections && !is_undefined_ && panels_.size() < most_panels; ++k) {
      if (!halve_the_doubtful()) break;
    }
    const std::vector<Estimate> all = totals();
    if (is_undefined_ || !std::isfinite(all[0].mass) ||
        !(all[0].error <= accepted_in_all * all[0].mass + least_error * most_panels))
      return std::nullopt;
    Integrals found;
    for (const Estimate& part : all)
      found.values.push_back(std::isfinite(part.error) ? part.value : not_a_number);
    for (const Panel& panel : panels_) {
      if (is_bounded(panel.range)) found.middles.push_back(halfway(panel.range.lo, panel.range.hi));
    }
    std::ranges::sort(found.middles);
    return found;
  }

 private:
  void lay_first_panels() {
    std::vector<double> edges;
    for (const double edge : {range_.lo, 0.0, range_.hi}) {
      if (std::isfinite(edge) && contains(range_, edge)) edges.push_back(edge);
    }
    const Range finite{edges.front(), edges.back()};
    if (std::isinf(range_.lo)) reach_out(finite.lo, -1, edges);
    if (std::isinf(range_.hi)) reach_out(finite.hi, 1, edges);
    std::ranges::sort(edges);
    for (std::size_t i = 1; i < edges.size(); ++i) {
      if (edges[i - 1] < edges[i]) panels_.push_back(examined({edges[i - 1], edges[i]}));
    }
  }

  /// Adds edges ever farther out, and a panel for all beyond them.
  void reach_out(double start, double side, std::vector<double>& edges) {
    const double unit = std::max(std::abs(start), 1.0);
    double greatest = 0;
    double latest = infinity;
    for (double distance = unit; distance <= horizon * unit; distance *= 4) {
      const double t = start + side * distance;
      const double mass = std::abs(value_at(t)) * distance;
      // Long after exp(t)/(1 + exp(t))^2 has died away, it overflows into infinity over infinity.
      if (std::isnan(mass) && latest < eps * eps * greatest &&
          !integrand_.survey({t, t}).is_undefined)
        return;
      latest = mass;
      if (std::isfinite(mass)) greatest = std::max(greatest, mass);
      edges.push_back(t);
    }
    Panel tail = extrapolated(start, side * horizon * unit, 2);
    tail.range = spanning(edges.back(), side * infinity);
    tail.can_be_halved = false;
    panels_.push_back(std::move(tail));
  }

  double value_at(double t) { return integrand_.sample({&t, 1})[0]; }

  Panel by_the_rule(Range range) {
    using Kronrod = boost::math::quadrature::gauss_kronrod<double, 21>;
    using Gauss = boost::math::quadrature::gauss<double, 10>;
    const double radius = half_width(range);
    const double middle = halfway(range.lo, range.hi);
    std::array<double, 21> points{};
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = middle + (i % 2 == 0 ? radius : -radius) * Kronrod::abscissa()[(i + 1) / 2];
    const std::span<const double> samples = integrand_.sample(points);
    Panel panel{range, std::vector<Estimate>(count_)};
    for (std::size_t k = 0; k < count_; ++k) {
      Estimate& part = panel.parts[k];
      double coarse = 0;
      for (std::size_t i = 0; i < points.size(); ++i) {
        const double share = samples[i * count_ + k] * radius;
        const std::size_t node = (i + 1) / 2;
        panel.has_gaps = panel.has_gaps || (k == 0 && !std::isfinite(share));
        if (!std::isfinite(share)) continue;
        part.value += Kronrod::weights()[node] * share;
        part.mass += Kronrod::weights()[node] * std::abs(share);
        if (node % 2 == 1) coarse += Gauss::weights()[node / 2] * share;
      }
      const double gap = std::abs(part.value - coarse);
      part.error = gap <= points.size() * eps * part.mass ? 0 : gap;
    }
    return panel;
  }

  Panel examined(Range range) {
    Panel panel = by_the_rule(range);
    const Survey survey = integrand_.survey(range);
    is_undefined_ = is_undefined_ || survey.is_undefined;
    const double unseen = panel.has_gaps ? infinity : survey.unseen_height * width(range);
    if (std::isinf(unseen)) {
      if (std::optional<Panel> end = as_singular_end(range)) return std::move(*end);
    }
    Estimate& own = panel.parts[0];
    panel.can_be_halved = width(range) > 8 * eps * farthest_from_zero(range);
    if (!panel.can_be_halved) {
      // No doubles are left between the samples.
      own.error = std::min(unseen, own.mass);
      return panel;
    }
    if (own.error > 0 &&
        own.error <= width(range) * integrand_.rounding_at(halfway(range.lo, range.hi)))
      own.error = 0;
    own.error += unseen;
    // Where the function has a kink, its derivatives jump.
    for (std::size_t k = 1; k < count_ && !survey.is_smooth; ++k)
      panel.parts[k].error += panel.parts[k].mass;
    return panel;
  }

  /// Nothing unless the panel is a narrow one at 0 or at an end of the range.
  std::optional<Panel> as_singular_end(Range range) {
    for (const double side : {1.0, -1.0}) {
      const double end = side > 0 ? range.lo : range.hi;
      const double room = side > 0 ? range_.hi - end : end - range_.lo;
      const double scale = end == 0 ? std::min(room, 1.0) : std::abs(end);
      if ((end != 0 && end != range_.lo && end != range_.hi) ||
          width(range) > std::min(singular_share * scale, std::ldexp(room, -shell_count - 1)))
        continue;
      Panel panel = extrapolated(end, side * width(range), 0.5);
      panel.range = range;
      panel.can_be_halved = width(range) > square(singular_share) * std::abs(end);
      return panel;
    }
    return std::nullopt;
  }

  /// The integral over the offsets from `origin` that start at `offset` and go on by `ratio`, to 0
  /// or to infinity. It follows from the shells that lead up to `offset`.
  Panel extrapolated(double origin, double offset, double ratio) {
    std::vector<std::vector<double>> shells(count_);
    Estimate last;
    for (int k = shell_count; k > 0; --k) {
      const double from = offset / std::pow(ratio, k);
      const Panel shell = by_the_rule(spanning(origin + from, origin + from * ratio));
      for (std::size_t i = 0; i < count_; ++i) shells[i].push_back(shell.parts[i].value);
      last = shell.parts[0];
      if (shell.has_gaps) last.error = infinity;
    }
    Panel panel{.range = {}, .parts = {}, .wanted = wanted_of_an_extrapolation};
    for (const std::vector<double>& terms : shells) panel.parts.push_back(rest_of_series(terms));
    Estimate& own = panel.parts[0];
    own.error += last.error;
    // The shells say nothing of a feature on a scale of its own, as in exp(-1e12 t)/sqrt(t).
    for (int k = 0; k < most_bisections / 2; ++k) {
      offset *= ratio * ratio;
      const double mass = std::abs(value_at(origin + offset) * offset);
      if (std::isfinite(mass) && mass > 2 * last.mass) own.error += mass;
    }
    return panel;
  }

  [[nodiscard]] std::vector<Estimate> totals() const {
    std::vector<Estimate> all(count_);
    for (std::size_t k = 0; k < count_; ++k) {
      long double sum = 0;
      for (const Panel& panel : panels_) {
        sum += panel.parts[k].value;
        all[k].mass += panel.parts[k].mass;
        all[k].error += panel.parts[k].error;
      }
      all[k].value = static_cast<double>(sum);
    }
    return all;
  }

  /// False if none is left.
  bool halve_the_doubtful() {
    const std::vector<Estimate> all = totals();
    const std::size_t before = panels_.size();
    const std::size_t judged = before < most_panels_for_derivatives ? count_ : 1;
    for (std::size_t i = 0; i < before; ++i) {
      bool is_doubtful = false;
      for (std::size_t k = 0; k < judged; ++k)
        is_doubtful = is_doubtful ||
                      panels_[i].parts[k].error > panels_[i].wanted * all[k].mass + least_error;
      if (!is_doubtful || !panels_[i].can_be_halved) continue;
      const Range range = panels_[i].range;
      const double middle = halfway(range.lo, range.hi);
      panels_[i] = examined({range.lo, middle});
      panels_.push_back(examined({middle, range.hi}));
    }
    return panels_.size() > before;
  }

  Integrand& integrand_;
  Range range_;
  std::size_t count_;
  std::vector<Panel> panels_;
  bool is_undefined_ = false;
};

}  // namespace

std::optional<Integrals> integrate(Integrand& integrand, Range range) {
  if (range.lo == range.hi) return Integrals{std::vector<double>(integrand.components()), {}};
  return Quadrature(integrand, range).run();
}

}  // namespace nadir::special
