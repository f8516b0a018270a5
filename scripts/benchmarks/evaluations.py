"""How many evaluations each solver needs, and how often it is wrong."""

import time
from collections import defaultdict
from typing import Any, Callable

import numpy as np
from scipy import optimize
from scipy.optimize._linesearch import scalar_search_wolfe1

from formulas import function_of
from harness import (PEERS, Row, json_lines, nadir_batch, output_of, print_table, problem_file,
                     problems)

EPS = float(np.finfo(float).eps)
Scalar = Callable[[float], float]


class Counted:
    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.calls = 0

    def __call__(self, x: Any) -> Any:
        self.calls += 1
        return self.function(np.float64(x))


def compiled_runs(name: str) -> dict[str, list[Row]]:
    runs = defaultdict(list)
    text = problem_file(name).read_text(encoding="utf-8")
    for run in json_lines(output_of([str(PEERS / "compiled_peers"), name], text)):
        runs[run["solver"]].append(run)
    return runs


def scipy_runs(name: str, solve: Callable[[Scalar, float, float], float]) -> list[Row]:
    runs = []
    for problem in problems(name):
        f = Counted(function_of(problem["f"]))
        start = time.perf_counter()
        x = solve(f, *problem["in"])
        runs.append({"x": x, "calls": f.calls, "seconds": time.perf_counter() - start})
    return runs


def report(name: str, runs: dict[str, list[Row]], is_right: Callable[[Row, float], bool]) -> None:
    own = sum(run["calls"] for run in runs["nadir auto"])
    rows = []
    for solver, results in runs.items():
        calls = sum(run["calls"] for run in results)
        wrong = sum(run["x"] is None or not is_right(problem, run["x"])
                    for problem, run in zip(problems(name), results, strict=True))
        mean = sum(run.get("seconds", 0) for run in results) / len(results)
        took = f"{mean * 1e6:.1f}" if mean else ""
        rows.append([solver, calls, f"{own / calls:.2f}", wrong, took])
    print_table(f"{name}: {len(problems(name))} problems",
                ["Solver", "Evaluations", "nadir's share", "Wrong or none", "µs a problem"], rows)


def roots() -> None:
    runs = compiled_runs("roots")
    for method in ("brentq", "toms748", "ridder"):
        runs[f"SciPy {method}"] = scipy_runs("roots", lambda f, a, b: float(
            getattr(optimize, method)(f, a, b, xtol=1e-12, rtol=4 * EPS, maxiter=1000, disp=False)))
    for method in ("chandrupatla", "modab"):
        results = nadir_batch("roots", "--command", "root", "-m", method, "--derivatives", "none",
                              "--xtol", "1e-12", "--rtol", repr(4 * EPS))
        runs[f"nadir {method}"] = [{"x": one["x"], "calls": one["evaluations"]["f"]}
                                   for one in results]

    def is_right(problem: Row, x: float) -> bool:
        close = abs(x - problem["x"]) <= 1e-12 + 4 * EPS * abs(x)
        return bool(close or function_of(problem["f"])(np.float64(x)) == 0)

    report("roots", runs, is_right)


def minima() -> None:
    runs = compiled_runs("minima")
    runs["SciPy bounded"] = scipy_runs("minima", lambda f, a, b: float(optimize.minimize_scalar(
        f, bounds=(a, b), method="bounded", options={"xatol": 1e-8 * min(1, b - a)}).x))

    def is_right(problem: Row, x: float) -> bool:
        allowed = 1e-7 * (abs(problem["x"]) + min(1, problem["in"][1] - problem["in"][0]))
        return bool(abs(x - problem["x"]) <= max(allowed, 3 * problem["resolution"]))

    report("minima", runs, is_right)
    sharp = sum(abs(one["x"] - one["input_x"]) <= 1e-13 * (abs(one["input_x"]) or 1)
                for one in nadir_batch("minima", "--command", "min"))
    print(f"\nWith default options, {sharp} of the minima are right to 13 digits.")


def line() -> None:
    peer = 0
    for problem in problems("line-search"):
        phi = function_of(problem["f"])
        first = problem["step"]
        # SciPy starts MINPACK-2's dcsrch at 1, so the step is scaled instead.
        counted = Counted(lambda t: phi(first * t))

        def slope(t: float) -> float:
            return float(phi(np.complex128(first * t + 1e-100j)).imag / 1e-100 * first)

        scalar_search_wolfe1(counted, slope, phi(0.0), None, slope(0.0), problem["mu1"],
                             problem["mu2"], amax=1e10, amin=0)
        peer += counted.calls
    rows: list[list[Any]] = [["MINPACK-2 dcsrch", peer, "1.00"]]
    for method in ("auto", "more-thuente", "wolfe"):
        results = nadir_batch("line-search", "--command", "line", "--from", "0", "--direction", "1",
                              "-m", method)
        assert all(one["ok"] for one in results)
        trials = sum(one["evaluations"]["f"] - 1 for one in results)
        rows.append([f"nadir {method}", trials, f"{trials / peer:.2f}"])
    print_table("line: 24 runs of Moré and Thuente", ["Search", "Trials", "Share"], rows)


def bfgs() -> None:
    peer = 0
    for problem in problems("descent"):
        size = len(problem["from"])
        f = function_of(problem["f"], ",".join(f"x{i + 1}" for i in range(size)))

        def gradient(x: Any) -> Any:
            return np.array([f(*(x + 1e-100j * axis)).imag / 1e-100 for axis in np.eye(size)])

        peer += optimize.minimize(lambda x: f(*x), np.array(problem["from"], float), jac=gradient,
                                  method="BFGS", options={"gtol": 1e-6}).nfev
    results = nadir_batch("descent", "--command", "min", "-m", "bfgs", "--gtol", "1e-6")
    assert all(one["ok"] for one in results)
    own = sum(one["evaluations"]["f"] for one in results)
    print_table("bfgs: 18 problems of Moré, Garbow and Hillstrom",
                ["Solver", "Evaluations", "Share"],
                [["SciPy BFGS", peer, "1.00"], ["nadir bfgs", own, f"{own / peer:.2f}"]])
