// The special functions against mpmath, and sums against what they stand for.
#include "formula/tape/encloser.hpp"
#include "formula/tape/evaluator.hpp"
#include "nadir/error.hpp"
#include "number/generic.hpp"
#include "number/special_ranges.hpp"
#include "support/support.hpp"

namespace nadir::testing {
namespace {

struct Derivatives2 {
  double fx;
  Vector gradient, hessian;
};

Derivatives2 in_doubles(const Tape& tape, const Vector& x) {
  Evaluator evaluator(tape);
  Derivatives2 at{0, Vector(x.size()), Vector(x.size() * x.size())};
  at.fx = evaluator.gradient(x, at.gradient);
  evaluator.hessian(x, at.hessian);
  return at;
}

void check_close(const Vector& got, const Vector& wanted, double digits) {
  REQUIRE(got.size() == wanted.size());
  for (std::size_t i = 0; i < got.size(); ++i) {
    const double allowed = digits * std::max(std::abs(wanted[i]), 1e-4 * largest_component(wanted));
    CHECK_MESSAGE(std::abs(got[i] - wanted[i]) <= allowed + 1e-35 * (wanted[i] == 0), i, ": ",
                  got[i], " for ", wanted[i]);
  }
}

template <class I>
void check_encloses(const Tape& tape, const Vector& x, const Derivatives2& truth, double digits) {
  const BoxEnclosure<I> box = EncloserOf<I>(tape).over_box(std::vector<I>(x.begin(), x.end()), 2);
  REQUIRE(box.hessian.size() == truth.hessian.size());
  const auto check = [&](const I& got, double wanted, double widest) {
    CHECK(
        overlap(got, I(wanted) + I(-digits, digits) * (std::abs(wanted) + 1e-20 * (wanted == 0))));
    if constexpr (std::same_as<I, Interval>) CHECK(got.width() <= widest + 1e-30);
  };
  check(box.f.value(), truth.fx, 1e-14 * std::abs(truth.fx));
  for (std::size_t i = 0; i < x.size(); ++i)
    check(box.gradient[i], truth.gradient[i], 1e-7 * largest_component(truth.gradient));
  // A proof needs only the sign of a curvature.
  for (std::size_t i = 0; i < box.hessian.size(); ++i)
    check(box.hessian[i], truth.hessian[i], 1e-3 * largest_component(truth.hessian));
}

}  // namespace

TEST_CASE("each special function and its derivatives agree with mpmath, in the tails too") {
  for (const Json& row : problem_set("special")) {
    INFO(row["f"], " at ", row["at"]);
    const Tape tape = read_formula(row["f"].get<std::string>()).tape;
    const Vector x = row["at"];
    const Derivatives2 truth{row["fx"], row["gradient"], row["hessian"]};
    const Derivatives2 got = in_doubles(tape, x);
    check_close({got.fx}, {truth.fx}, 2e-13);
    check_close(got.gradient, truth.gradient, 1e-11);
    check_close(got.hessian, truth.hessian, 1e-8);
    if (Evaluator(tape).unenclosable() != nullptr) continue;
    const WorkingPrecision precision(WorkingPrecision::medium);
    check_encloses<Interval>(tape, x, truth, eps);
    check_encloses<FastInterval>(tape, x, truth, eps);
  }
}

TEST_CASE("a distribution has R's values at the edges of its domain, and none beyond them") {
  const auto value_of = [](const std::string& text) {
    return Evaluator(read_formula(text).tape).value(0.0);
  };
  for (const auto& row : std::vector<std::pair<std::string, double>>{
           {"dgamma(0,1,3)", 3},      {"dgamma(0,2)", 0},
           {"dchisq(-1,3)", 0},       {"dbeta(1,2,1)", 2},
           {"df(0,2,5)", 1},          {"pf(-1,2,5)", 0},
           {"dbinom(0,5,0)", 1},      {"dbinom(5,5,1)", 1},
           {"dbinom(6,5,0.5)", 0},    {"dpois(1.5,2)", 0},
           {"dpois(0,0)", 1},         {"ppois(-1,2)", 0},
           {"pbinom(5,5,0.3)", 1},    {"qbinom(0.5,5,0.5)", 2},
           {"qbinom(0.51,5,0.5)", 3}, {"qpois(ppois(7,3.3),3.3)", 7},
           {"qpois(0,3)", 0},         {"qt(0.75,1)", 1},
           {"qt(0.5,3)", 0},          {"qt(0.975,inf)", 1.959963984540054},
           {"nctcdf(-1,1,0)", 0.25}})
    CHECK_MESSAGE(value_of(row.first) == doctest::Approx(row.second).epsilon(1e-14), row.first);
  for (const std::string text :
       {"normcdf(1,0,-1)", "normcdf(1,0,0)", "normpdf(1,0,-1)", "norminv(0.3,0,-1)", "qt(1.5,3)",
        "dt(1,-1)", "dgamma(-1,-1)", "pgamma(1,2,-1)", "pf(1,-2,-3)", "pbinom(9,5,1.5)",
        "dpois(-1,-1)", "qbinom(0.5,2.5,0.5)", "nctcdf(1,0,1)"})
    CHECK_MESSAGE(std::isnan(value_of(text)), text);
}

TEST_CASE("the enclosure of a special function over a box holds its values") {
  Dice dice(1);
  for (const char* text :
       {"erfinv(x/9)", "norminv(x/9)", "lambertw(x)", "digamma(x)", "besselj(0,3x)",
        "besselj(7,3x)", "bessely(0,x)", "bessely(4,3x)", "gamma_p(0.4,x)", "gamma_q(6,x^4)",
        "choose(8,x)", "beta(x,2)", "sind(50x)", "round(x)"}) {
    const Tape tape = read_formula(text).tape;
    for (int trials = 0; trials < 60; ++trials) {
      const double lo = dice.between(-2, 8.5);
      const double hi = lo + dice.power_of_ten(-3, 0.5);
      const Enclosure box = Encloser(tape).over(Interval(lo, hi), 2);
      const Jet at = Evaluator(tape).jet(dice.between(lo, hi));
      INFO(text, " over ", lo, ", ", hi);
      const Interval rounding(1 - 1e-11, 1 + 1e-11);
      if (std::isnormal(at.f))
        CHECK((!box.is_undefined() && overlap(box.value(), rounding * at.f)));
      if (std::isnormal(at.df) && box.is_smooth()) CHECK(overlap(box.series[1], rounding * at.df));
    }
  }
}

TEST_CASE("the continued fraction and the recurrence agree with MPFR to the last few bits") {
  for (const int bits : {WorkingPrecision::low, WorkingPrecision::high}) {
    const WorkingPrecision precision(bits);
    const auto agree = [&](const Interval& ours, const Big& theirs) {
      const Interval last_bits = Interval(-1, 1) * theirs.as_interval() * std::ldexp(1, 2 - bits);
      return (theirs.as_interval() + last_bits).holds(ours);
    };
    for (const double x : {0.5, 3.0, 5.25, 9.0, 14.5, 27.0, 35.0, 80.0, 230.0}) {
      INFO("at ", x, " with ", bits, " bits");
      CHECK(agree(erfc(Interval(x)), Big::of(mpfr_erfc, Big(x))));
      for (const long order : {33L, 70L}) {
        const auto of_order = [order](auto bessel) {
          return [=](mpfr_ptr y, mpfr_srcptr at, mpfr_rnd_t way) { bessel(y, order, at, way); };
        };
        CHECK(agree(bessel_j(order, x), Big::of(of_order(mpfr_jn), Big(x))));
        CHECK(agree(bessel_y(order, x), Big::of(of_order(mpfr_yn), Big(x))));
      }
    }
  }
}

TEST_CASE("the series and fractions for thousands of bits agree with MPFR") {
  constexpr int bits = 1200;
  const WorkingPrecision precision(bits);
  const auto agree = [&](const Interval& ours, const Big& theirs) {
    const Big last_bits = times_power_of_two(theirs, 4 - bits);
    return (theirs.as_interval() + Interval(-1, 1) * last_bits.as_interval()).holds(ours);
  };
  for (const double x : {-20.0, -0.7, 1e-30, 0.5, 3.0, 9.5, 14.5, 60.0, 200.0}) {
    INFO("at ", x);
    CHECK(agree(erf(Interval(x)), Big::of(mpfr_erf, Big(x))));
    CHECK(agree(erfc(Interval(x)), Big::of(mpfr_erfc, Big(x))));
    if (x < 0) continue;
    CHECK(agree(bessel_y(0, x), Big::of(mpfr_y0, Big(x))));
    for (const double a : {0.25, 7.5})
      CHECK(agree(gamma_q(a, x),
                  Big::of(mpfr_gamma_inc, Big(a), Big(x)) / Big::of(mpfr_gamma, Big(a))));
  }
  const Big near_two = 2 + times_power_of_two(Big(1), -200);
  CHECK(overlap(gamma(near_two.as_interval()), Big::of(mpfr_gamma, near_two).as_interval()));
}

TEST_CASE("a special function is enclosed far outside the range of doubles") {
  const WorkingPrecision precision(WorkingPrecision::medium);
  const Interval huge = exp(Interval(1e18)).middle();
  const Interval tiny = (1.0 / huge).middle();
  CHECK(Interval(0, smallest_normal).holds(bessel_j(5, tiny)));
  CHECK(bessel_y(0, tiny) < -1e3);
  CHECK(bessel_y(5, tiny) < -largest);
  CHECK(Interval(-1, 1).holds(bessel_j(5, huge)));
  CHECK(Interval(-1, 1).holds(bessel_y(0, huge)));
  CHECK(Interval(1 - eps, 1).holds(gamma_q(3.0, tiny)));
}

TEST_CASE("an order is whole only if no precision can part it from a whole number") {
  const WorkingPrecision precision(WorkingPrecision::low);
  const Tape whole = read_formula("besselj(10*0.1,x)").tape;
  const Enclosure found = Encloser(whole).over(2.0, 1);
  CHECK((found.is_smooth() && found.value().holds(Big::of(mpfr_j1, Big(2)).as_interval())));
  const Tape near = read_formula("besselj(1+1e-30,x)").tape;
  CHECK(Encloser(near).over(2.0, 1).regularity == Regularity::partly_defined);
}

TEST_CASE("the length of three numbers has the Hessian of a square root where two are 0") {
  const Tape tape = read_formula("hypot(x,y,2)").tape;
  const Derivatives2 truth{2, {0, 0}, {0.5, 0, 0, 0.5}};
  check_close(in_doubles(tape, {0, 0}).hessian, truth.hessian, eps);
  const std::vector<FastInterval> box(2, {-1e-3, 1e-3});
  const auto hessian = FastEncloser(tape).over_box(box, 2).hessian;
  REQUIRE(hessian.size() == 4);
  for (std::size_t i = 0; i < 4; ++i)
    CHECK((truth.hessian[i] + FastInterval(-1e-3, 1e-3)).holds(hessian[i]));
}

TEST_CASE("an integral and its derivatives are those of its closed form") {
  const std::vector<std::pair<std::string, std::string>> pairs = {
      {"integral(exp(x t), t, y, x y)", "(exp(x^2 y) - exp(x y))/x"},
      {"integral(x y, t, 0, x)", "x^2 y"},
      {"integral(exp(-x t^2 + y t), t, -inf, inf)", "sqrt(pi/x)*exp(y^2/(4x))"},
      {"integral(t^(x-1)*exp(-y t), t, 0, inf)", "gamma(x)/y^x"},
      {"integral(t^-y, t, x, inf)", "x^(1-y)/(y-1)"},
      {"integral(t^3/(exp(t/x)-1), t, 0, inf)*y", "y (pi x)^4/15"},
      {"integral(exp(t)/(1+exp(t))^2, t, x y, inf)", "1/(1+exp(x y))"},
      {"integral(y/sqrt(1-t^2), t, x, 1)", "y acos(x)"},
      {"integral(y log(1-t), t, x, 1)", "y (1-x)(log(1-x)-1)"},
      {"integral(abs(t^2-x), t, 0, y)", "4/3*x^1.5 + y^3/3 - x y"},
      {"integral(t^2 < x ? y t^2 : 0, t, 0, 2)", "y x^1.5/3"},
      {"integral(floor(x t), t, 0, 2y)", "4y - 3/x"},
      {"integral(exp(-(t-500)^2*1e4*x y), t, 0, 1000)", "sqrt(pi/(x y))/100"},
      {"integral(t/1e6 + x y exp(-(t-500.3)^2*1e4), t, 0, 1000)", "0.5 + x y sqrt(pi)/100"},
      {"integral(x exp(-1e12t)/sqrt(t), t, 0, y)", "x sqrt(pi)/1e6"},
      {"integral(t besselk(0, x t), t, y, inf)", "y besselk(1, x y)/x"},
      {"sum(integral(sum(x t^j, j, 0, k), t, 0, y), k, 0, 1)", "2x y + x y^2/2"}};
  const Vector x = {0.75, 1.5};
  for (const auto& pair : pairs) {
    INFO(pair.first);
    const Derivatives2 truth =
        in_doubles(read_formula(pair.second, {.variables = {"x", "y"}}).tape, x);
    const Derivatives2 got = in_doubles(read_formula(pair.first).tape, x);
    check_close({got.fx}, {truth.fx}, 1e-10);
    for (std::size_t i = 0; i < x.size(); ++i)
      CHECK(got.gradient[i] == doctest::Approx(truth.gradient[i]).epsilon(1e-9));
    for (std::size_t i = 0; i < truth.hessian.size(); ++i)
      CHECK(got.hessian[i] == doctest::Approx(truth.hessian[i]).epsilon(1e-8));
  }
}

TEST_CASE("an integral that diverges, or whose integrand is undefined, has no value") {
  for (const std::string text :
       {"integral(1/t, t, 0, 1)", "integral(1/t, t, -1, 1)", "integral(1/t, t, 1, inf)",
        "integral(t^-1.5, t, 0, 1)", "integral(1/(t-0.3), t, 0, 1)", "integral(1/(1-t), t, 0, 1)",
        "integral(sin(t), t, 0, inf)", "integral(sqrt(t-1e-4), t, 0, 1)",
        "integral(sqrt(1000-t)*exp(-t), t, 0, inf)"})
    CHECK_MESSAGE(std::isnan(Evaluator(read_formula(text).tape).value(0.0)), text);
  CHECK_THROWS_AS(read_formula("integral(integral(s t, s, 0, 1), t, 0, x)"), InputError);
}

TEST_CASE("a sum or a product is what it would be written out") {
  const std::vector<std::pair<std::string, std::string>> pairs = {
      {"sum(sin(k x)*y^k, k, 1, 3)", "sin(x)y + sin(2x)y^2 + sin(3x)y^3"},
      {"prod(x-k y, k, 0, 2)", "x(x-y)(x-2y)"},
      {"exp(mean(x y/k, k, 1, 2))", "exp(0.75x y)"},
      {"sum(sum(x^j*y^k, j, 0, k), k, 0, 1)", "1 + y + x y"},
      {"sum(x y, k, 1, 4) + sum(k, k, 1, 3) + sum(x, k, 2, 1) + prod(y, k, 2, 1)", "4x y + 7"},
      {"sum(k x, k, 1, 2)*prod(sum(y, k, 1, k), k, 1, 2)", "3x*2y^2"}};
  const Vector x = {0.75, 1.5};
  for (const auto& pair : pairs) {
    INFO(pair.first);
    const auto& [loop, plain] = pair;
    const Tape tape = read_formula(loop).tape;
    const Derivatives2 truth = in_doubles(read_formula(plain).tape, x);
    const Derivatives2 got = in_doubles(tape, x);
    check_close({got.fx}, {truth.fx}, 1e-15);
    check_close(got.gradient, truth.gradient, 1e-14);
    check_close(got.hessian, truth.hessian, 1e-14);
    check_encloses<Interval>(tape, x, truth, 1e-14);
    check_encloses<FastInterval>(tape, x, truth, 1e-14);
  }
  CHECK(Evaluator(read_formula("sum(k==2 ? x : (2-k)*1e100, k, 1, 3)").tape).value(1.0) == 1);
  for (const char* text :
       {"sum(x, k, 1, 2.5)", "sum(x, k, 1, 1e9)", "sum(sum(x, j, 1, k), k, 1, 1e5)",
        "sum(k, k, 1, x)", "sum(x)", "sum(x, 2, 1, 3)"})
    CHECK_THROWS_AS(Evaluator(read_formula(text).tape), InputError);
}

}  // namespace nadir::testing
