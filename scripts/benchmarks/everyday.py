"""Equations of the kinds that people solve at work, with seeded random parameters."""

import json
import math
import random
from typing import Callable

import numpy as np
from scipy import optimize

from evaluations import EPS, Counted
from formulas import function_of
from harness import NADIR, json_lines, output_of, print_table

Draw = Callable[[float, float], float]

# Each gives a formula, and the bracket that a user would think of.
KINDS: dict[str, Callable[[Draw], tuple[str, float, float]]] = {
    "Kepler": lambda u: (f"x-{u(0, 0.95)}*sin(x)-{u(0.01, 6.2)}", 0, 2 * math.pi),
    "Colebrook": lambda u: (
        f"1/sqrt(x)+2*log({10**u(-6, -2)}/3.7+2.51/({10**u(3.7, 7)}*sqrt(x)))/log(10)", 0.005, 0.1),
    "annuity": lambda u: (f"(1-(1+x)^(-{round(u(24, 360))}))/x-{u(5, 20)}", 1e-4, 1),
    "van der Waals": lambda u: (
        f"({u(1, 60)}+3.59/x^2)*(x-0.0427)-0.08206*{u(320, 700)}", 0.05, 100),
    "diode": lambda u: (f"1e-12*(exp(x/0.026)-1)-({u(1, 12)}-x)/{10**u(1, 4)}", 0, 1),
    "heat conduction": lambda u: (f"x*sin(x)-{10**u(-1, 2)}*cos(x)", 0, 1.6),
    "catenary": lambda u: (f"x*(cosh({u(10, 100)}/x)-1)-{u(2, 20)}", 3, 5000),
    "Manning": lambda u: (f"(3*x)^(5/3)/(3+2*x)^(2/3)-{u(0.5, 30)}", 0.01, 20),
}


def roots() -> None:
    draw = random.Random(0)
    rows = []
    totals = [0, 0]
    for kind, make in KINDS.items():
        cases = [make(draw.uniform) for _ in range(100)]
        batch = "".join(json.dumps({"f": f, "in": [a, b]}) + "\n" for f, a, b in cases)
        results = json_lines(output_of(
            [NADIR, "batch", "-", "--command", "root", "--derivatives", "none", "--xtol", "1e-12",
             "--rtol", repr(4 * EPS), "-f", "jsonl"], batch))
        peer = 0
        for (formula, a, b), result in zip(cases, results, strict=True):
            f = Counted(function_of(formula))
            x = optimize.brentq(f, a, b, xtol=1e-12, rtol=4 * EPS)
            assert result["ok"] and np.isclose(result["x"], x, rtol=1e-9, atol=3e-12), formula
            peer += f.calls
        own = sum(result["evaluations"]["f"] for result in results)
        totals = [totals[0] + own, totals[1] + peer]
        rows.append([kind, own, peer, f"{own / peer:.2f}"])
    print_table("everyday: 800 equations", ["Kind", "nadir auto", "SciPy brentq", "Share"],
                [*rows, ["All", *totals, f"{totals[0] / totals[1]:.2f}"]])
