// Fits to data that is made here, so that the answers are known.
#include "support/support.hpp"

namespace nadir::testing {
namespace {

std::string table_of(const std::function<double(double)>& f, double first, double step, int count) {
  std::string text = "x,y\n";
  for (int i = 0; i < count; ++i)
    text += fmt::format("{},{}\n", first + i * step, f(first + i * step));
  return text;
}

Json fit(const std::string& model, const std::string& data, Words more = {}) {
  more.insert(more.begin(), {"fit", model, "--data", "-", "--summary"});
  return json_from(more, data);
}

void check_near(const Vector& got, const Vector& wanted, double share) {
  REQUIRE(got.size() == wanted.size());
  for (std::size_t i = 0; i < wanted.size(); ++i)
    CHECK_MESSAGE(std::abs(got[i] / wanted[i] - 1) <= share, Json(got).dump());
}

const std::string four_points = "x,y,s\n0,1,2\n1,3,2\n2,2,2\n3,5,2\n";

}  // namespace

TEST_CASE("a straight line has the estimates and the errors of the normal equations") {
  // Sxx = 5 and Sxy = 5.5, so both parameters are 1.1 and the sum of squares is 2.7.
  for (const std::string& method : method_names(Family::fit)) {
    const Json line = fit("y = a + b x", four_points, {"-m", method});
    check_near(line["x"], {1.1, 1.1}, 1e-15);
    check_near(line["standard_errors"], {std::sqrt(1.35 * 0.7), std::sqrt(1.35 / 5)}, 1e-14);
    check_near({line["rss"], line["correlation"][0][1]}, {2.7, -1.5 / std::sqrt(3.5)}, 1e-14);
    CHECK(line["degrees_of_freedom"] == 2);
    CHECK(line["proof"] == "unique");
  }
  const Json weighted = fit("y = a + b x", four_points, {"--sigma", "s"});
  check_near(weighted["standard_errors"], {2 * std::sqrt(0.7), 2 / std::sqrt(5)}, 1e-14);
  check_near({weighted["rss"]}, {2.7 / 4}, 1e-14);
  const Json held = fit("y = a + b x", four_points, {"--in", "b=0,1"});
  check_near(held["x"], {1.25, 1}, 1e-14);
  CHECK((held["status"] == "boundary" && held["standard_errors"][1].is_null()));
  check_near({fit("y = a + b x", four_points, {"--residuals"})["residuals"][2]["residual"]}, {-1.3},
             1e-14);
}

TEST_CASE("a fit finds its own start at any scale") {
  check_near(fit("y = a exp(b x)",
                 table_of([](double x) { return std::exp(0.25 * x - 500); }, 1950, 1, 70))["x"],
             {std::exp(-500), 0.25}, 1e-9);
  check_near(fit("y = a/(1+((x-m)/w)^2)",
                 table_of([](double x) { return 3 / (1 + square((x - 1.0002e9) / 4e4)); }, 0.999e9,
                          1e4, 200))["x"],
             {3, 1.0002e9, 4e4}, 1e-9);
  check_near(fit("y = a exp(-k x) + c",
                 table_of([](double x) { return 5 * std::exp(-1e-12 * x) + 2; }, 0, 1e11, 40))["x"],
             {5, 2, 1e-12}, 1e-9);
  check_near(fit("y = a sin(w x + p)",
                 table_of([](double x) { return 2 * std::sin(3e6 * x + 1); }, 0, 1e-7, 100))["x"],
             {2, 1, 3e6}, 1e-9);
  check_near(fit("y = a + sum(b cos(k w x)/k, k, 1, 2)",
                 table_of([](double x) { return 1 + 2 * std::cos(x) + std::cos(2 * x); }, 0, 0.2,
                          60))["x"],
             {1, 2, 1}, 1e-9);
}

TEST_CASE("a fit over many rows has all its digits") {
  // Each x comes twice, with opposite errors, so the curve that made the data fits them best.
  std::string text = "x,y\n";
  for (int i = 0; i < 60'000; ++i) {
    const double x = (i - i % 2) / 1e4;
    text += fmt::format("{},{}\n", x, 3 * std::exp(-1.5 * x) + 0.5 + (i % 2 == 0 ? 0.1 : -0.1));
  }
  check_near(fit("y = a exp(-b x) + c", text)["x"], {3, 1.5, 0.5}, 1e-11);
}

TEST_CASE("a fit makes up no errors, and a runaway is no answer") {
  const Json product = fit("y = a b x + c", four_points);
  CHECK(product["message"].get<std::string>().ends_with("(a, b)"));
  CHECK((product["standard_errors"][0].is_null() && product["standard_errors"][1].is_null()));
  check_near({product["standard_errors"][2]}, {std::sqrt(1.35 * 0.7)}, 1e-9);
  CHECK(fit("y = a exp(-b x) + c", table_of([](double x) { return 2 * x + 1; }, 0, 1, 20))["ok"] ==
        false);
  CHECK(fit("y = a (1-exp(-b x))", table_of([](double) { return 5; }, 1, 1, 20))["ok"] == false);
}

TEST_CASE("a fit says when it explains next to nothing") {
  const Words line = {"fit", "y = a*x + b", "--data", "-"};
  // The best line through a symmetric parabola is level.
  const Ran level = run_nadir(line, table_of([](double x) { return x * x; }, -3, 1, 7));
  CHECK(level.code == 0);
  CHECK(level.says("explains next to nothing"));
  CHECK(run_nadir(line, four_points).err.empty());
}

TEST_CASE("a fit reads units in a header, and names under a title") {
  check_near(fit("temp = a + b time", "time (s),temp [C]\n0,1\n1,3\n")["x"], {1, 2}, 1e-15);
  check_near(fit("T = a + b t", "Run 7\nZeit;Temp\n0,5;2,0\n1,5;4,0\n", {"--names", "t,T"})["x"],
             {1, 2}, 1e-15);
  CHECK(run_nadir({"fit", "F = a I + b", "--data", "-"}, "I,B,F\n1,2,3\n2,2,5\n")
            .says("letter case"));
}

TEST_CASE("a model that does not suit its data is refused with the cause") {
  const std::vector<std::pair<Words, std::string>> cases = {
      {{"y = a tmie"}, "'time'"},
      {{"y = a x"}, "reads no column"},
      {{"z = a time"}, "no column z"},
      {{"a time"}, "'='"},
      {{"log(time) = a y"}, "row 1"},
      {{"y = a + b time + c time^2"}, "2 rows"},
      {{"y = a", "--sigma", "time"}, "positive"},
      {{"y = a time", "--from", "b=1"}, "no parameter"}};
  for (const auto& one : cases) {
    Words arguments = {"fit", "--data", "-"};
    arguments.insert(arguments.end(), one.first.begin(), one.first.end());
    const Ran ran = run_nadir(arguments, "time,y\n0,1\n1,2\n");
    CHECK_MESSAGE((ran.code == 2 && ran.says(one.second)), ran.err);
  }
}

TEST_CASE("a row whose remark is a parameter's name is no header") {
  const Ran ran = run_nadir({"fit", "y = a+b*t", "--data", "-"},
                            "Time;Heat;note\n0;9;a\n5;7;\n10;5;x\n15;3;\n");
  CHECK(ran.code == 2);
  CHECK(ran.says("Time, Heat, note"));
}

TEST_CASE("a row that sums up the others is skipped or mentioned, whatever its label") {
  const auto with_foot = [](const std::string& foot) {
    return run_nadir({"fit", "y = a*t", "--data", "-", "-q"},
                     "no,t,y\n1,1,2\n2,2,4\n3,3,6\n" + foot + ",2,9\n");
  };
  for (const std::string label : {"Mittelwert", "Total (n=3)", "Avg."})
    CHECK_MESSAGE(with_foot(label).out == "2\n", label);
  CHECK(with_foot("Largest").says("line 5, 'Largest', is used as data"));
  CHECK(with_foot("Std").says("is used as data"));  // as a standard in a calibration is
  CHECK(with_foot("4").err.empty());
}

TEST_CASE("a header is named, and not its units, though its last column is mostly empty") {
  CHECK(run_nadir({"fit", "H = a*Q", "--data", "-"},
                  "Flow;Head;Remark\n[l/s];[m];\n1;2;\n2;4;\n3;6;\n")
            .says("Flow, Head, Remark"));
}

}  // namespace nadir::testing
