"""What the benchmarks share: the problem sets, running programs, and printing tables."""

import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[2]
NADIR = str(ROOT / "build/release/nadir")
PEERS = ROOT / "build/release/scripts/benchmarks"

Row = dict[str, Any]


def problem_file(name: str) -> Path:
    return ROOT / "tests/problems" / f"{name}.jsonl"


def json_lines(text: str) -> list[Row]:
    return [json.loads(line) for line in text.splitlines()]


def problems(name: str) -> list[Row]:
    return json_lines(problem_file(name).read_text(encoding="utf-8"))


def output_of(command: Sequence[str], stdin: str = "") -> str:
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=False).stdout


def nadir_batch(name: str, *options: str) -> list[Row]:
    return json_lines(output_of([NADIR, "batch", str(problem_file(name)), *options, "-f", "jsonl"]))


def box_options(problem: Row) -> list[str]:
    return [word for i, (low, high) in enumerate(problem["bounds"], 1) for word in (
        "--in", f"x{i}={'-inf' if low is None else low},{'inf' if high is None else high}")]


def wall_time(command: Sequence[str], repeats: int) -> float:
    """The median time of the whole process."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
