#include "job/formula_function.hpp"

#include "formula/encloser.hpp"
#include "prove/proof.hpp"

namespace nadir {

FormulaFunction::FormulaFunction(Tape tape, const Parameters& parameters)
    : tape_(std::move(tape)),
      parameters_(parameters),
      evaluator_(tape_),
      may_break_(
          !FastEncloser(tape_,
                        [](std::span<FastInterval> all) { std::fill(all.begin(), all.end(), 1.0); })
               .over_box(std::vector(tape_.variable_count, FastInterval::whole()), 0)
               .f.is_continuous_where_defined()) {}

FormulaFunction::~FormulaFunction() = default;

void FormulaFunction::refresh() {
  evaluator_.set_parameters(parameters_.values());
  encloser_.reset();
}

Encloser FormulaFunction::encloser() const {
  return Encloser(tape_, [this](std::span<Interval> into) {
    std::ranges::copy(parameters_.enclosures(), into.begin());
  });
}

bool FormulaFunction::is_on_seam(std::span<const double> x) {
  const WorkingPrecision precision(WorkingPrecision::low);
  const std::vector<Interval> point(x.begin(), x.end());
  return has_pieces() && !cached_encloser().over_box(point, 1).f.is_smooth();
}

Encloser& FormulaFunction::cached_encloser() {
  if (!encloser_) encloser_ = std::make_unique<Encloser>(encloser());
  return *encloser_;
}

bool FormulaFunction::is_proved_continuous(Range range) {
  const WorkingPrecision precision(WorkingPrecision::low);
  return cached_encloser().over({range.lo, range.hi}, 1).is_continuous();
}

std::optional<double> FormulaFunction::precise(double x, int order) {
  const auto level = static_cast<std::size_t>(order);

  for (const int bits : {WorkingPrecision::medium, WorkingPrecision::high}) {
    const WorkingPrecision precision(bits);
    const Enclosure at = cached_encloser().over(x, level);
    const Interval& y = at.series[level];
    if (!at.is_defined() || (order == 2 && !at.is_smooth())) continue;
    if (y.is_zero()) return 0;
    if (y.sign() == 0 || !y.is_bounded() || !(std::abs((y.width() / y).nearest()) <= eps)) continue;
    return y.sign() * std::max((order == 2 ? 2 : 1) * std::abs(y.nearest()), neighbour(0, 1));
  }
  return std::nullopt;
}

std::optional<double> FormulaFunction::proved_lowest_step(std::span<const double> x,
                                                          std::span<const double> direction,
                                                          double cap, double sign,
                                                          Evaluations& evaluations) {
  Encloser phi = encloser();
  phi.restrict_to_line(x, direction);
  const Goal goal = sign < 0 ? Goal::maximum : Goal::minimum;
  const ProofResult proof =
      prove(std::move(phi), {Claim::optimum, goal, 0.0, cap, {20'000, {}, {}}});
  evaluations += proof.evaluations;
  if (!proof.verdict.ok()) return std::nullopt;
  return proof.x;
}

}  // namespace nadir
