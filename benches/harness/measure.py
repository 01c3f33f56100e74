"""Timing contestants in turn, and writing tables."""

import subprocess
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VLG = str(ROOT / "target/release/vlg")
# No round starts after so many seconds of one race.
PATIENCE = 25

# Runs once, and returns the seconds that it took.
Contestant = Callable[[], float]


def search(*arguments: str, threads: int = 1) -> list[str]:
    return [VLG, "search", f"-j{threads}", *arguments]


def output(command: Sequence[str]) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def require(what: object, actual: int, expected: int) -> None:
    if actual != expected:
        raise SystemExit(f"{what} gives {actual}, not {expected}")


def process(command: Sequence[str]) -> Contestant:
    def run() -> float:
        began = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return time.perf_counter() - began

    return run


def counting(expected: int, *arguments: str, threads: int = 1) -> Contestant:
    """`vlg search -c`, once it has shown the right count."""
    command = search("-c", *arguments, threads=threads)
    require(command, int(output(command)), expected)
    return process(command)


@contextmanager
def serving(command: Sequence[str], expected: int | None = None) -> Iterator[Contestant]:
    """A peer that scans once for each line of its input, and prints its hits and its seconds."""
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as peer:

        def scan() -> float:
            assert peer.stdin and peer.stdout
            print(file=peer.stdin, flush=True)
            hits, seconds = peer.stdout.readline().split()
            require(command, int(hits), int(hits) if expected is None else expected)
            return float(seconds)

        scan()
        yield scan


CAT = process(["cat", "genomes.fa"])


def laps(contestants: Mapping[str, Contestant], rounds: int) -> dict[str, list[float]]:
    """The times of each. They take turns, so that a busy spell of the machine slows all."""
    times: list[dict[str, float]] = []
    deadline = time.perf_counter() + PATIENCE
    while len(times) < rounds and time.perf_counter() < deadline:
        times.append({name: run() for name, run in contestants.items()})
    return {name: [each[name] for each in times] for name in contestants}


def race(contestants: Mapping[str, Contestant], rounds: int = 21) -> dict[str, float]:
    """The best time of each."""
    return {name: min(times) for name, times in laps(contestants, rounds).items()}


def milliseconds(seconds: float) -> str:
    return f"{seconds * 1000:,.{0 if seconds >= 0.01 else 2}f}"


def ratio(one: float, other: float) -> str:
    return f"{one / other:.{2 if one < 10 * other else 1}f}"


def section(title: str, note: str, heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heading, ["---", *["--:"] * (len(heading) - 1)], *rows]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return f"## {title}\n\n{note}\n\n{table}"
