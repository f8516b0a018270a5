#include "job/row_block.hpp"

#include <cstring>
#include <new>

#include "job/lane_function.hpp"
#include "verify/judge.hpp"

namespace nadir {
namespace {

/// A row that takes more is mostly bisecting, towards something that the first look cannot prove.
constexpr double most_steps_in_a_block = 48;

/// An assignment would copy what was just made, and the processor would first wait for each part.
template <class T, class Make>
void make_in_place(T& place, Make make) {
  static_assert(std::is_trivially_destructible_v<T>);
  new (&place) T(make());
}

}  // namespace

bool RowBlock::suits(const Job& job) {
  const SolveOptions& options = job.options();
  const Budget& budget = options.budget;
  const Method* method = job.method();
  return method != nullptr &&
         (method->family == Family::root || method->family == Family::minimum) &&
         job.formula() != nullptr && job.problem().has_interval &&
         LaneFunction::suits(*job.formula()) && options.derivatives == Derivatives::exact &&
         !options.digits && !options.is_stepping() && options.ftol == 0 && options.gtol == 0 &&
         !budget.iterations && !budget.evaluations && !budget.seconds;
}

RowBlock::RowBlock(const Job& job)
    : job_(job),
      level_(FirstTest::order_for(job.options().goal)),
      jets_(job.formula()->tape(), level_ + 1, capacity),
      close_(capacity / rows_enclosed_at_once,
             CloseEncloserOf<rows_enclosed_at_once>(job.formula()->tape())),
      pairs_(capacity / 2),
      constants_(capacity * jets_.constants().size()),
      parameters_(job.formula()->tape().parameter_count) {
  outcome_.method = job.method()->name;
  outcome_.theory = job.method()->order;
  outcome_.voice = {job.options().goal};
  outcome_.rows = {{.x = {0}}};
}

void RowBlock::take(std::size_t place) {
  const SolveOptions& options = job_.options();
  if (!is_bounded(options.domain) || job_.formula()->unenclosable() != nullptr) return;
  Pair& pair = pairs_[place / 2];
  const std::size_t i = place % 2;
  if (active_.empty() || active_.back() != place / 2) active_.push_back(place / 2);
  pair.is_searching[i] = -1;
  pair.domain_lo[i] = options.domain.lo;
  pair.domain_hi[i] = options.domain.hi;
  pair.absolute[i] = options.tolerance.absolute;
  pair.relative[i] = options.tolerance.relative;
  for (std::size_t k = 0; k < jets_.constants().size(); ++k)
    constants_[k * capacity + place] = job_.formula()->constant(jets_.constants()[k]);
  job_.parameters().enclose(std::span(parameters_));
  close_[place / rows_enclosed_at_once].set_parameters(place % rows_enclosed_at_once, parameters_);
}

template <class PointOf>
void RowBlock::evaluate(PointOf point_of) {
  const bool has_shrunk = std::exchange(gathered_, active_.size()) != active_.size();
  for (std::size_t c = 0; c < jets_.constants().size() && has_shrunk; ++c) {
    double* lane = jets_.input(jets_.constants()[c]);
    const double* all = &constants_[c * capacity];
    for (const std::size_t k : active_) lane = std::copy_n(all + 2 * k, 2, lane);
  }
  double* lane = jets_.input(0);
  for (const std::size_t k : active_) {
    const DoublePair x = point_of(pairs_[k]);
    std::memcpy(std::exchange(lane, lane + 2), &x, sizeof x);
  }
  jets_.run(2 * active_.size());
}

DoublePair RowBlock::result(std::size_t derivative, std::size_t k) {
  DoublePair two;
  std::memcpy(&two, jets_.result(derivative) + 2 * k, sizeof two);
  return two;
}

/// Once the ends have their values.
void RowBlock::Pair::begin() {
  lo = domain_lo;
  hi = domain_hi;
  const DoublePair size = max(abs(lo), abs(hi));
  surely_open = absolute + relative * size + 2 * eps * size + smallest_normal;
  is_searching &= (hi - lo > surely_open) & (((y_lo < 0) & (y_hi > 0)) | ((y_lo > 0) & (y_hi < 0)));
  is_proposed = PairTruth();
  steps = DoublePair();
  rule = {lo, hi};
}

/// As `BracketOf::probe` and `narrow` do. Where those would do anything unusual, the row is left.
[[gnu::always_inline]] inline void RowBlock::Pair::step(DoublePair f, DoublePair y,
                                                        DoublePair slope) {
  const PairTruth goes_on =
      is_searching & (abs(f + y + slope) < infinity) & (steps < most_steps_in_a_block);
  x = either_of(goes_on, rule.next(), x);
  fx = either_of(goes_on, f, fx);
  steps += either_of(goes_on, DoublePair{1, 1}, DoublePair());
  const PairTruth is_upper = (y < 0) ^ (y_lo < 0);
  const PairTruth is_best = abs(y) < abs(either_of(is_upper, y_lo, y_hi));
  const PairTruth moves = goes_on & (y != 0);
  lo = either_of(moves & ~is_upper, x, lo);
  hi = either_of(moves & is_upper, x, hi);
  y_lo = either_of(moves & ~is_upper, y, y_lo);
  y_hi = either_of(moves & is_upper, y, y_hi);
  rule.take(y, slope, lo, hi, absolute + relative * abs(x));
  is_searching = moves & ~rule.has_settled();
  const PairTruth is_narrow = is_searching & (hi - lo <= surely_open);
  is_proposed |= goes_on & ~is_searching & is_best;
  for (std::size_t i = 0; i < 2 && (is_narrow[0] | is_narrow[1]) != 0; ++i) {
    const Range bracket{lo[i], hi[i]};
    const bool is_closed = tolerance(i).is_met_by(bracket) || !can_be_split(bracket);
    const bool is_near_zero =
        farthest_from_zero(bracket) < eps * farthest_from_zero(Range{domain_lo[i], domain_hi[i]});
    if (is_narrow[i] == 0 || !(is_closed || is_near_zero)) continue;
    is_searching[i] = 0;
    is_proposed[i] = is_closed ? is_best[i] : 0;
  }
}

void RowBlock::search() {
  const double sign = orientation(job_.options().goal);
  gathered_ = 0;
  for (const bool is_upper : {false, true}) {
    evaluate([is_upper](const Pair& pair) { return is_upper ? pair.domain_hi : pair.domain_lo; });
    for (std::size_t k = 0; k < active_.size(); ++k) {
      Pair& pair = pairs_[active_[k]];
      const DoublePair y = (is_upper ? pair.y_hi : pair.y_lo) = sign * result(level_, k);
      pair.is_searching &= abs(result(0, k) + y) < infinity;
      // Between a rise and a fall lies the wrong kind of optimum.
      if (is_upper && level_ == 1) pair.is_searching &= y > 0;
      if (is_upper) pair.begin();
    }
  }
  while (!active_.empty()) {
    evaluate([](const Pair& pair) { return pair.rule.next(); });
    std::size_t kept = 0;
    for (std::size_t k = 0; k < active_.size(); ++k) {
      Pair& pair = pairs_[active_[kept] = active_[k]];
      pair.step(result(0, k), sign * result(level_, k), sign * result(level_ + 1, k));
      kept += static_cast<std::size_t>((pair.is_searching[0] | pair.is_searching[1]) & 1);
    }
    active_.resize(kept);
  }
}

FirstLook RowBlock::look_at(std::size_t place) const {
  const Pair& pair = pairs_[place / 2];
  const std::size_t i = place % 2;
  return {job_.options().goal,
          {pair.domain_lo[i], pair.domain_hi[i]},
          pair.x[i],
          Range{pair.lo[i], pair.hi[i]},
          pair.tolerance(i).at(pair.x[i])};
}

/// For the rows of one encloser.
void RowBlock::test_proposals(std::size_t group) {
  auto& close = close_[group];
  const std::size_t first = group * rows_enclosed_at_once;
  for (std::size_t place = first; place < first + rows_enclosed_at_once; ++place) {
    if (pairs_[place / 2].is_proposed[place % 2] == 0) continue;
    const FirstLook look = look_at(place);
    if (look.is_worth_taking(std::max(std::abs(look.x), width(look.domain))))
      close.place(place - first, look.interval());
  }
  close.run(level_);
  const Goal goal = job_.options().goal;
  for (std::size_t row = 0; row < rows_enclosed_at_once; ++row)
    make_in_place(tests_[first + row], [&] { return FirstTest::of(close, row, goal); });
}

void RowBlock::solve() {
  if (active_.empty()) return;
  const std::size_t last_group = 2 * active_.back() / rows_enclosed_at_once;
  search();
  for (std::size_t group = 0; group <= last_group; ++group) test_proposals(group);
}

const Outcome* RowBlock::outcome(std::size_t place) {
  Pair& pair = pairs_[place / 2];
  const std::size_t i = place % 2;
  if (pair.is_proposed[i] == 0) return nullptr;
  pair.is_proposed[i] = 0;
  const FirstLook look = look_at(place);
  const std::optional<FirstTest::Passed>& passed = tests_[place];
  if (!passed || !look.is_settled_by(*passed)) return nullptr;
  const ScalarReport report = look.report(*passed);
  make_in_place(outcome_.verdict, [&] { return judge(report.grounds); });
  outcome_.fx = pair.fx[i] + 0.0;
  const std::int64_t steps = outcome_.iterations = static_cast<std::int64_t>(pair.steps[i]);
  // The ends have the derivatives up to `level_`, and each step one more.
  const std::int64_t points = steps + 2;
  outcome_.evaluations = {points, level_ == 0 ? steps : points, level_ == 0 ? 0 : steps,
                          FirstLook::checks};
  ResultRow& row = outcome_.rows[0];
  row.x[0] = look.x;
  row.fx = outcome_.fx;
  row.proof = outcome_.verdict.evidence().proof;
  row.error_bound = passed->certificate.bound();
  row.interval = report.interval;
  return &outcome_;
}

}  // namespace nadir
