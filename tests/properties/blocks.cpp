// What makes a batch quick must change no answer.
#include "base/text.hpp"
#include "certify/first_test.hpp"
#include "formula/read/formula.hpp"
#include "number/plain_kernels.hpp"
#include "properties/reference.hpp"
#include "properties/trees.hpp"

namespace nadir::testing {
namespace {

double ulps_from(const Interval& truth, double x) {
  return abs(truth - x).nearest() / spacing_at(std::abs(truth.nearest()) * (1 + 4 * eps));
}

}  // namespace

TEST_CASE("the plain sine, cosine and exp are within two units in the last place") {
  const WorkingPrecision precision(WorkingPrecision::medium);
  Dice dice(setting("NADIR_SEED", 1));
  double worst = 0;
  for (int i = 0; i < 6000; ++i) {
    const double any = dice.power_of_ten(-9, 5) * (dice.one_in(2) ? 1 : -1);
    // A multiple of pi/2 loses the most in the reduction.
    const double x = i % 3 == 0 ? std::ceil(std::abs(any) / 2) * (std::numbers::pi / 2) : any;
    const auto [sine, cosine] = sin_cos(Interval(x));
    const double u = std::fmod(x, kernels::most_for_exp);
    worst = std::max({worst, ulps_from(sine, kernels::wave(x).sine),
                      ulps_from(cosine, kernels::wave(x).cosine),
                      ulps_from(exp(Interval(u)), kernels::exponential(u))});
  }
  CHECK(worst <= 2);
}

TEST_CASE("property: the close encloser holds the true coefficients, at the point and around it") {
  const WorkingPrecision precision(WorkingPrecision::medium);
  Dice dice(setting("NADIR_SEED", 1));
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000);
  std::uint64_t smooth = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::string formula = random_tree(dice, {"x"}, 1 + dice.below(3));
    const Tape tape = read_formula(formula, {.variables = {"x"}}).tape;
    if (!CloseEncloser::suits(tape) || !has_intervals(tape)) continue;
    const double x = random_start(dice);
    const double radius = dice.power_of_ten(-12, 0.5);
    CloseEncloser close(tape);
    const auto terms_to = [&](std::size_t order) {
      close.place(0, {x, radius});
      close.run(order);
      return close.has_terms(0) ? std::optional(close.terms(0)) : std::nullopt;
    };
    const auto terms = terms_to(1);
    const auto fewer = terms_to(0);
    if (!terms || !fewer) continue;
    const bool claims_smoothness =
        std::isfinite(terms->over[2].radius) || std::isfinite(fewer->over[1].radius);
    smooth += claims_smoothness ? 1U : 0U;
    INFO(formula, " at ", x, " within ", radius);
    for (const double share : {0.0, -1.0, 1.0, dice.between(-1, 1)}) {
      const Enclosure truth = Encloser(tape).over(Interval(radius) * share + x, 2);
      const auto holds = [&](Ball claim, std::size_t k) {
        return !std::isfinite(claim.radius) ||
               overlap(Interval(-claim.radius, claim.radius) + claim.middle, truth.series[k]);
      };
      CHECK(((truth.is_smooth() || !claims_smoothness) && holds(terms->over[0], 0) &&
             holds(terms->over[1], 1) && holds(terms->over[2], 2) && holds(fewer->over[1], 1)));
      if (share == 0)
        CHECK((holds(terms->at[0], 0) && holds(terms->at[1], 1) && holds(fewer->at[0], 0)));
    }
  }
  CHECK(4 * smooth > count);
}

TEST_CASE("the first test refuses a pole, a near miss, a kink and the wrong kind of optimum") {
  const auto passes = [](const char* formula, Goal goal, double x, double radius) {
    const Tape tape = read_formula(formula).tape;
    CloseEncloser close(tape);
    close.place(0, {x, radius});
    close.run(FirstTest::order_for(goal));
    return FirstTest::of(close, 0, goal).has_value();
  };
  CHECK(passes("x^2-2", Goal::root, 1.4142, 1e-4));
  CHECK_FALSE(passes("x^2-2", Goal::root, 1.4142, 1e-5));
  CHECK_FALSE(passes("tan(x)", Goal::root, 1.5707963, 1e-6));
  CHECK_FALSE(passes("x^2+1e-30", Goal::root, 1e-9, 1e-6));
  CHECK_FALSE(passes("x+1e-9sign(x)", Goal::root, 1e-9, 1e-6));
  CHECK(passes("1/x-3", Goal::root, 0.3333, 1e-4));
  CHECK_FALSE(passes("1/(1/x)", Goal::root, 1e-9, 1e-6));
  CHECK_FALSE(passes("x*(1/x)^(2-2)", Goal::root, 1e-9, 1e-6));
  CHECK_FALSE(passes("x+0/x", Goal::root, 1e-9, 1e-6));
  CHECK(passes("cos(x)", Goal::minimum, 3.14159, 1e-4));
  CHECK_FALSE(passes("cos(x)", Goal::maximum, 3.14159, 1e-4));
  CHECK_FALSE(passes("x^2-1e-5abs(x)", Goal::minimum, 1e-9, 1e-4));
}

TEST_CASE("property: a row that is solved in a block is what its own run gives") {
  Dice dice(setting("NADIR_SEED", 1));
  const std::string columns =
      "a,x,fx,status,lower,upper,iterations,f_evals,df_evals,d2f_evals,message,proof,error_bound,"
      "checks";
  std::uint64_t proved = 0;
  const std::uint64_t count = setting("NADIR_PROBLEMS", 3000) / 100;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::string tree = "(" + random_tree(dice, {"x", "a"}, 1 + dice.below(3)) + ")/9";
    const std::size_t goal = dice.below(3);
    Words arguments = {
        std::array{"root", "min", "max"}[goal],
        std::array{"x^3/4+x-a*cos(x)+", "(x-a)^2+exp(x/3)+", "a sin(x)-x^2+"}[goal] + tree,
        "--in",
        dice.one_in(3) ? "a-4,a+4" : "-5,5.5",
        "--sweep",
        "a=-3:3:0.1",
        "-m",
        "safe-newton",
        "--xtol",
        dice.pick(std::array{"0", "0", "1e-12", "1e-3"}),
        "-f",
        "csv",
        "--columns",
        columns};
    INFO(joined(arguments, " "));
    const Ran in_blocks = run_nadir(arguments);
    // A budget sends every row the ordinary way.
    arguments.insert(arguments.end(), {"--max-iter", "10000"});
    CHECK(in_blocks.out == run_nadir(arguments).out);
    for (const std::string& line : in_blocks.lines()) proved += line.ends_with(",2") ? 1U : 0U;
  }
  CHECK(proved > 20 * count);
}

TEST_CASE("a block keeps bad rows in their places, and a long batch by auto names safe-newton") {
  const Words kepler = {"root", "x-ecc*sin(x)-M", "--in", "0,2pi",    "--params", "-",
                        "-m",   "safe-newton",    "-q",   "--digits", "6"};
  // With no eccentricity x is M; 1 - 0.5 sin(1) is 0.5792645; and 9 is past the end.
  CHECK(run_nadir(kepler, "ecc,M\n0,2\n0.5,oops\n0.5,0.579264507596\n0,9\n0,1/4\n").lines() ==
        Words{"2", "nan", "1", "nan", "0.25"});
  const auto advises = [](const char* sweep) {
    return run_nadir({"root", "x-a", "--in", "0,1e6", "--sweep", sweep, "-q"}).says("safe-newton");
  };
  CHECK(advises("a=1:200000:1"));
  CHECK_FALSE(advises("a=1:1000:1"));
}

}  // namespace nadir::testing
