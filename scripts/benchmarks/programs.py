"""Runs of a slow program, beside NLopt's BOBYQA, counted as by Moré and Wild (2009)."""

import contextlib
import math
import statistics
import tempfile
from pathlib import Path
from typing import Any, Optional, Sequence

import nlopt
import numpy as np

from formulas import function_of, names_for
from harness import NADIR, Row, box_options, output_of, print_table, problems, wall_time

AWK_FUNCTIONS = """function abs(v) { return v < 0 ? -v : v }
function atan(v) { return atan2(v, 1) }
function max(u, v) { return u < v ? v : u }
function min(u, v) { return v < u ? v : u }
"""


class Program:
    """A problem as an awk script that notes each point, and then fails or prints a flawed f."""

    def __init__(self, problem: Row, folder: str) -> None:
        self.problem = problem
        self.names = names_for(len(problem["from"]))
        self.budget = 200 * (len(problem["from"]) + 1)
        self.script, self.log = Path(folder, "model.awk"), Path(folder, "points")
        variables = self.names.split(",")
        scramble = "+".join(f"sin(1e15*{name}+{i})" for i, name in enumerate(variables, 1))
        noise = f"1e-3*sin(1000*({scramble}))" if problem["flaw"] == "noise" else "0"
        self.script.write_text(AWK_FUNCTIONS + "\n".join([
            "BEGIN {",
            *(f"{name} = +ARGV[{i}]" for i, name in enumerate(variables, 1)),
            f'printf "{" %.17g" * len(variables)}\\n", {self.names} >>"{self.log}"',
            f"if (({problem.get('fails_where', 0)}) > 0) exit 1",
            f'printf "%.{6 if problem["flaw"] == "digits" else 17}g", '
            f"({problem['f']}) * (1 + {noise})",
            "}"]), encoding="utf-8")

    def command(self, arguments: Sequence[str]) -> list[str]:
        return ["awk", "-f", str(self.script), "--", *arguments]

    def runs_to_goal(self) -> Optional[int]:
        """Up to the first run whose true f has made nearly all of its fall. Clears the notes."""
        problem = self.problem
        share = 1e-3 if problem["flaw"] == "noise" else 1e-5
        goal = problem["f_best"] + share * (problem["f_start"] - problem["f_best"])
        f = function_of(problem["f"], self.names)
        fails = function_of(problem.get("fails_where", "0"), self.names)
        points = np.loadtxt(self.log, ndmin=2)
        self.log.unlink()
        return next((k for k, x in enumerate(points, 1) if fails(*x) <= 0 and f(*x) <= goal), None)


def by_nadir(program: Program) -> Optional[int]:
    command = " ".join(program.command([f"{{{name}}}" for name in program.names.split(",")]))
    output_of([NADIR, "min", "--exec", command, *box_options(program.problem), "--from",
               ",".join(map(repr, program.problem["from"])), "--on-failure", "skip",
               "--max-evals", str(program.budget), "-q"])
    return program.runs_to_goal()


def by_bobyqa(program: Program) -> Optional[int]:
    """Its first step is a tenth of each range, or else of the start's size. It cannot take a
    failed run, so that counts as the worst value so far."""
    start = np.array(program.problem["from"], float)
    low = np.array([-np.inf if end is None else end for end, _ in program.problem["bounds"]])
    high = np.array([np.inf if end is None else end for _, end in program.problem["bounds"]])
    values = [program.problem["f_start"]]

    def objective(x: Any, _gradient: Any) -> float:
        value = float(output_of(program.command([repr(float(one)) for one in x])) or "nan")
        values.append(value if math.isfinite(value) else max(values))
        return float(values[-1])

    solver = nlopt.opt(nlopt.LN_BOBYQA, len(start))
    solver.set_min_objective(objective)
    solver.set_lower_bounds(low)
    solver.set_upper_bounds(high)
    size = np.where(np.isfinite(high - low), high - low, np.where(start == 0, 1, np.abs(start)))
    solver.set_initial_step(size / 10)
    solver.set_maxeval(program.budget)
    with contextlib.suppress(nlopt.RoundoffLimited):
        solver.optimize(start)
    return program.runs_to_goal()


def runs() -> None:
    counts: dict[str, list[Optional[int]]] = {
        name: [] for name in ("nadir auto", "NLopt BOBYQA", "Py-BOBYQA, recorded")}
    budgets = []
    for problem in problems("slow-programs"):
        with tempfile.TemporaryDirectory() as folder:
            program = Program(problem, folder)
            found = (by_nadir(program), by_bobyqa(program), problem["peers"]["pybobyqa_full"])
        for column, count in zip(counts.values(), found):
            column.append(count)
        budgets.append(program.budget)
    means = {name: statistics.geometric_mean(count or 2 * most for count, most in zip(own, budgets))
             for name, own in counts.items()}
    print_table(f"programs: {len(budgets)} problems", ["Solver", "Solved", "Mean runs", "Share"],
                [[name, sum(map(bool, counts[name])), f"{mean:.0f}",
                  f"{mean / means['NLopt BOBYQA']:.2f}"] for name, mean in means.items()])


def jobs() -> None:
    model = ("sleep 0.1; awk -v a={a} -v b={b} -v c={c} -v d={d} 'BEGIN { printf \"%.17g\", "
             "(a-1)^2 + 2*(b-a)^2 + (c-b*b)^2 + exp(d-c) - d + c }'")
    times = {count: wall_time([NADIR, "min", "--exec", model, "--from", "0,0,0,0", "--xtol", "1e-3",
                               "--jobs", str(count)], 1) for count in (1, 4)}
    print_table("jobs: a program that sleeps", ["--jobs", "Seconds", "Share"],
                [[count, f"{time:.1f}", f"{time / times[1]:.2f}"] for count, time in times.items()])
