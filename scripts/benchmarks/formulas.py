"""The problem sets' formulas as Python functions, for SciPy and for checking answers."""

import re
from typing import Any, Callable

import numpy as np
from scipy import special

NAMES: dict[str, Any] = {
    name: getattr(np, name) for name in "sin cos tan sinh cosh tanh exp log sqrt pi e".split()
} | {"atan": np.arctan, "atan2": np.arctan2, "sign": np.sign, "gamma": special.gamma}


def rewrite_conditionals(text: str) -> str:
    """`c ? a : b` as `a if c else b`, for text whose brackets hold none any more."""
    depth = 0
    question = None
    for at, character in enumerate(text):
        if character == "?":
            depth += 1
            question = at if question is None else question
        elif character == ":" and (depth := depth - 1) == 0 and question is not None:
            then = rewrite_conditionals(text[question + 1:at])
            return f"[{then}] if {text[:question]} else {rewrite_conditionals(text[at + 1:])}"
    return text


def to_python(formula: str) -> str:
    text = formula.replace("^", "**")
    innermost = re.compile(r"\(([^()]*)\)")
    while innermost.search(text):  # square brackets mark what is done
        text = innermost.sub(lambda inner: f"[{rewrite_conditionals(inner[1])}]", text)
    return rewrite_conditionals(text).replace("[", "(").replace("]", ")")


def function_of(formula: str, arguments: str = "x") -> Callable[..., Any]:
    compiled: Callable[..., Any] = eval(f"lambda {arguments}: {to_python(formula)}", dict(NAMES))
    return compiled


def names_for(count: int) -> str:
    return ",".join(f"x{i + 1}" for i in range(count))
