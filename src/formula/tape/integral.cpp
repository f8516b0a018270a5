#include "formula/tape/integral.hpp"

#include "formula/tape/interval_pass.hpp"
#include "special/quadrature.hpp"

namespace nadir {
namespace {

/// How many of the tape's first slots it takes to run the loop.
std::size_t slots_used(const Loop& loop) {
  Slot last = std::max(loop.counter, loop.term);
  for (const Node& node : loop.body) last = std::max(last, node.out);
  return last + std::size_t{1};
}

/// The body of an integral as a function of its variable. Intervals show what samples may miss.
class BodyIntegrand : public special::Integrand {
 public:
  BodyIntegrand(const Loop& loop, const CompiledNodes& body, double* slots)
      : loop_(loop), slots_(slots), body_(body), enclosures_(slots_used(loop)) {
    for (std::size_t i = 0; i < enclosures_.size(); ++i) {
      enclosures_[i] = std::isnan(slots[i]) ? rules::nowhere<FastInterval>(highest_fast_order)
                                            : Part{Series::constant(slots[i], highest_fast_order)};
    }
    // What was left in the counters of inner sums is no value from outside.
    for (const Node& node : loop.body) forget_counters(node);
  }

  [[nodiscard]] std::size_t components() const override { return 1; }

  std::span<const double> sample(std::span<const double> points) override {
    Deadline::check();
    samples_.clear();
    sampled_.assign(loop_.body.size(), {infinity, -infinity});
    for (const double t : points) {
      samples_.push_back(run_at(t));
      for (std::size_t i = 0; i < sampled_.size(); ++i) {
        const double value = slots_[loop_.body[i].out];
        sampled_[i] = {std::min(sampled_[i].lo, value), std::max(sampled_[i].hi, value)};
      }
      add_derivatives(samples_);
    }
    return samples_;
  }

  /// Each node is judged on its own scale, so that a small peak on a large slope is noticed too.
  special::Survey survey(Range panel) override {
    // A peak that fits between 21 samples has f''/2 * radius^2 above 100 times its height.
    constexpr double sharpest_bend = 32;
    constexpr double underflowing = 1e-200;
    const Part& whole = enclosed_over(panel);
    bool is_resolved = true;
    for (std::size_t i = 0; i < sampled_.size(); ++i) {
      const Part& part = enclosures_[loop_.body[i].out];
      const double bend = abs(part.series[2]).hi() * square(half_width(panel));
      const bool is_seen = part.is_smooth() &&
                           bend <= sharpest_bend * farthest_from_zero(sampled_[i]) + underflowing;
      is_resolved = is_resolved && (is_seen || part.is_undefined());
    }
    return {is_resolved ? 0 : width(whole.value().outward()), whole.is_smooth(),
            whole.is_undefined()};
  }

  double rounding_at(double t) override {
    sample({&t, 1});
    const FastInterval value = enclosed_over(FastInterval::widened(t, t).outward()).value();
    return value.is_bounded() ? width(value.outward()) : 0;
  }

 protected:
  double run_at(double t) {
    slots_[loop_.counter] = t;
    return body_.run(slots_, slots_[0]);
  }

  /// Appends the other components, at the point that was run last.
  virtual void add_derivatives(std::vector<double>& /*samples*/) {}

  const Loop& loop_;
  double* slots_;

 private:
  using Series = TaylorOf<FastInterval>;
  using Part = EnclosureOf<FastInterval>;

  void forget_counters(const Node& node) {
    if (node.loop == nullptr) return;
    const Part zero{Series::constant(0.0, highest_fast_order)};
    enclosures_[node.loop->counter] = zero;
    for (const auto& column : node.loop->columns) enclosures_[column.first] = zero;
    for (const Node& inner : node.loop->body) forget_counters(inner);
  }

  const Part& enclosed_over(Range panel) {
    enclosures_[loop_.counter] = {Series::variable(FastInterval(panel), highest_fast_order)};
    IntervalPass<FastInterval> pass(enclosures_);
    for (std::size_t i = 0; i < sampled_.size(); ++i) {
      const Node& node = loop_.body[i];
      if (node.op->can_enclose == nullptr) {
        pass.run(node);
      } else {
        enclosures_[node.out] = judged_by_samples(node, sampled_[i], half_width(panel));
      }
    }
    return enclosures_[loop_.term];
  }

  /// Distribution functions and Bessel functions have slow intervals or none, but no narrow peaks
  /// either. Samples show all of one whose arguments move by no more than about their own size.
  [[nodiscard]] Part judged_by_samples(const Node& node, Range seen, double radius) const {
    if (seen.lo > seen.hi) return rules::nowhere<FastInterval>(highest_fast_order);
    for (const Slot operand : {node.a, node.b, node.c}) {
      const Range argument = enclosures_[operand].value().outward();
      if (!(width(argument) <= 4 * std::max(nearest_to_zero(argument), 1.0)))
        return rules::wild(FastInterval::whole(), highest_fast_order, Regularity::partly_defined);
    }
    const FastInterval slope = FastInterval(-1, 1) * width(seen) / radius;
    return {Series{{FastInterval::widened(seen.lo, seen.hi), slope, slope / radius},
                   highest_fast_order}};
  }

  const CompiledNodes& body_;
  std::vector<Part> enclosures_;
  std::vector<Range> sampled_;  ///< For each node of the body, over the last samples.
  std::vector<double> samples_;
};

/// Leibniz's rule: the integrals of the derivatives, and a term for each edge that moves. The edges
/// are the limits, and the places where the integrand changes from one piece to another.
class LeibnizRule final : public BodyIntegrand {
 public:
  LeibnizRule(const Node& node, const CompiledNodes& body, double* slots, std::size_t order,
              const LineariseBody& linearise)
      : BodyIntegrand(*node.loop, body, slots),
        linearise_(linearise),
        inputs_(loop_.inputs),
        inner_(inputs_.size()),
        n_(inner_ + 2),
        has_second_(order > 1) {
    inputs_.insert(inputs_.end(), {node.a, node.b});
  }

  [[nodiscard]] std::size_t components() const override {
    return 1 + inner_ + (has_second_ ? inner_ * inner_ : 0);
  }

  WideNode<double> run() {
    const double from = slots_[inputs_[inner_]];
    const double to = slots_[inputs_[inner_ + 1]];
    const double sign = from <= to ? 1 : -1;
    total_ = level(0);
    std::optional<special::Integrals> inside;
    if (!std::isunordered(from, to)) inside = special::integrate(*this, spanning(from, to));
    if (!inside) return {inputs_, level(not_a_number)};
    for (std::size_t i = 0; i < inner_; ++i) {
      total_.gradient[i] = sign * inside->values[1 + i];
      for (std::size_t j = 0; j < inner_ && has_second_; ++j)
        total_.hessian[i * n_ + j] = sign * inside->values[1 + inner_ + i * inner_ + j];
    }
    for (std::size_t i = 1; i < inside->middles.size() && inner_ > 0; ++i)
      add_breaks({inside->middles[i - 1], inside->middles[i]}, sign);
    add_limit(inner_, from, -1);
    add_limit(inner_ + 1, to, 1);
    return {inputs_, total_};
  }

 private:
  /// Derivatives of a slot of the body. Those by the limits are 0.
  struct Local {
    AllPartials<double> by_inputs;
    double by_t = 0, by_t_twice = 0;
    std::vector<double> by_t_and_input;
  };

  [[nodiscard]] AllPartials<double> level(double value) const {
    return {std::vector(n_, value), std::vector(has_second_ ? n_ * n_ : 0, value)};
  }

  /// Of slot `of`, less slot `less` if there is one, at the point that was run last.
  Local local(Slot of, std::optional<Slot> less = {}) {
    linearise_(sweeps_);
    const auto difference = static_cast<Slot>(slots_used(loop_));
    if (less) sweeps_.nodes.push_back({difference, of, *less, {.a = 1, .b = -1}});
    sweeps_.sweep_back(less ? difference : of, difference + std::size_t{1});
    Local by{level(0), sweeps_.by(loop_.counter), 0, std::vector<double>(n_)};
    for (std::size_t i = 0; i < inner_; ++i) {
      by.by_inputs.gradient[i] = sweeps_.by(inputs_[i]);
      if (!has_second_) continue;
      const std::vector<double>& row = sweeps_.second_by(inputs_[i]);
      for (std::size_t j = 0; j < inner_; ++j) by.by_inputs.hessian[i * n_ + j] = row[inputs_[j]];
      by.by_t_and_input[i] = row[loop_.counter];
    }
    if (has_second_) by.by_t_twice = sweeps_.second_by(loop_.counter)[loop_.counter];
    return by;
  }

  void add_derivatives(std::vector<double>& samples) override {
    if (inner_ == 0) return;
    const AllPartials<double> by = local(loop_.term).by_inputs;
    for (std::size_t i = 0; i < inner_; ++i) samples.push_back(by.gradient[i]);
    for (std::size_t k = 0; k < inner_ * inner_ && has_second_; ++k)
      samples.push_back(by.hessian[k / inner_ * n_ + k % inner_]);
  }

  /// The term for an upper edge at `t`, whose own derivatives are `edge`.
  void add_edge(double t, const AllPartials<double>& edge, double sign) {
    const double value = run_at(t);
    const Local by = local(loop_.term);
    const std::vector<double>& moves = edge.gradient;
    const std::vector<double>& slopes = by.by_inputs.gradient;
    for (std::size_t i = 0; i < n_; ++i) {
      total_.gradient[i] += sign * through(value, moves[i]);
      for (std::size_t j = 0; j < n_ && has_second_; ++j) {
        total_.hessian[i * n_ + j] +=
            sign * (through(value, edge.hessian[i * n_ + j]) + through(slopes[i], moves[j]) +
                    through(slopes[j], moves[i]) + through(by.by_t, moves[i] * moves[j]));
      }
    }
  }

  void add_limit(std::size_t input, double t, double sign) {
    if (std::isinf(t)) return;
    AllPartials<double> edge = level(0);
    edge.gradient[input] = 1;
    add_edge(t, edge, sign);
  }

  /// For each node of the body, a number that tells which of its pieces holds at `t`.
  std::vector<double> pieces_at(double t) {
    run_at(t);
    std::vector<double> pieces;
    for (const Node& node : loop_.body) {
      const double a = slots_[node.a];
      const double out = slots_[node.out];
      double piece = 0;
      if (node.op->nature == Nature::piecewise && node.op->arity < 3 && !std::isnan(out)) {
        const double slope = node.op->partials(a, slots_[node.b], out).a;
        piece = node.op->arity == 2 ? sign_of(a - slots_[node.b]) : slope != 0 ? slope : out;
      }
      pieces.push_back(piece);
    }
    return pieces;
  }

  void add_breaks(Range range, double sign) {
    const std::vector<double> left = pieces_at(range.lo);
    const std::vector<double> right = pieces_at(range.hi);
    if (left == right) return;
    Deadline::check();
    if (width(range) > 4 * eps * farthest_from_zero(range) + smallest_normal) {
      const double middle = halfway(range.lo, range.hi);
      add_breaks({range.lo, middle}, sign);
      return add_breaks({middle, range.hi}, sign);
    }
    const Node& cause =
        loop_.body[static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin())];
    const Local condition =
        local(cause.a, cause.op->arity == 2 ? std::optional(cause.b) : std::nullopt);
    if (condition.by_t == 0) return;
    const AllPartials<double> edge = moves_of_a_break(condition);
    add_edge(range.lo, edge, sign);
    add_edge(range.hi, edge, -sign);
  }

  /// By implicit differentiation, since the condition keeps its value at the break.
  [[nodiscard]] AllPartials<double> moves_of_a_break(const Local& s) const {
    AllPartials<double> edge = level(0);
    std::vector<double>& moves = edge.gradient;
    for (std::size_t i = 0; i < n_; ++i) moves[i] = -s.by_inputs.gradient[i] / s.by_t;
    for (std::size_t k = 0; k < edge.hessian.size(); ++k) {
      const std::size_t i = k / n_;
      const std::size_t j = k % n_;
      edge.hessian[k] = -(s.by_inputs.hessian[k] + s.by_t_and_input[i] * moves[j] +
                          s.by_t_and_input[j] * moves[i] + s.by_t_twice * moves[i] * moves[j]) /
                        s.by_t;
    }
    return edge;
  }

  const LineariseBody& linearise_;
  std::vector<Slot> inputs_;  ///< Those of the body, then the limits.
  std::size_t inner_, n_;     ///< How many there are, without the limits and with them.
  bool has_second_;
  Sweeps<double> sweeps_;
  AllPartials<double> total_;
};

}  // namespace

double integral_value(const Node& node, const CompiledNodes& body, double* slots) {
  const double from = slots[node.a];
  const double to = slots[node.b];
  if (std::isunordered(from, to)) return not_a_number;
  BodyIntegrand integrand(*node.loop, body, slots);
  const std::optional<special::Integrals> found = special::integrate(integrand, spanning(from, to));
  return !found ? not_a_number : from <= to ? found->values[0] : -found->values[0];
}

WideNode<double> integral_partials(const Node& node, const CompiledNodes& body, double* slots,
                                   std::size_t order, const LineariseBody& linearise) {
  return LeibnizRule(node, body, slots, order, linearise).run();
}

}  // namespace nadir
