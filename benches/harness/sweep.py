"""A search for cliffs: searches of every kind, drawn at random, with the slowest shown."""

import random
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .data import records
from .measure import CAT, ratio, search, section

CELLS = 240
SHOWN = 8
ENGINES = "automaton", "bitset", "index"
# What a row may cost before it counts against its cell, in seconds.
ROW = 40e-9
PATIENCE = 30.0
# People do not search for strings that occur by chance more often than this, in all.
MOST_OCCURRENCES_A_LETTER = 0.1


@dataclass(frozen=True)
class Cell:
    file: str
    patterns: int
    length: int
    mismatches: int
    width: int
    anchor: str
    flags: tuple[str, ...]

    def label(self) -> str:
        string = f"{self.length}-mer" + (f"~{self.mismatches}" if self.mismatches else "")
        pattern = self.anchor.format(f"{string}<0,{self.width}>{string}" if self.width else string)
        return f"{self.patterns:,} × `{pattern}` `{' '.join(self.flags)} {self.file}`"

    def is_realistic(self) -> bool:
        letters = 20 if self.file == "proteins.fa" else 4
        near = (self.length * (letters - 1)) ** self.mismatches
        return bool(self.patterns * near / letters**self.length <= MOST_OCCURRENCES_A_LETTER)


@dataclass(frozen=True)
class Result:
    cell: Cell
    # None if the search was stopped.
    rows: int | None
    seconds: float
    best_engine: str
    best_seconds: float

    def columns(self, cat: float) -> list[str]:
        cats = ratio(self.seconds, cat)
        if self.rows is None:
            return [self.cell.label(), f"stopped at {PATIENCE:.0f} s", f"over {cats}", "", ""]
        loss = ratio(self.seconds, self.best_seconds)
        return [self.cell.label(), f"{self.rows:,}", cats, self.best_engine, loss]


def draw(chance: random.Random) -> Cell:
    file = chance.choice(["chr20.fa", "reads.fq", "proteins.fa"])
    flags = ["--report", chance.choice(["ends", "ends", "spans", "maximal", "disjoint"])]
    if file != "proteins.fa":
        flags += chance.choice([[], ["--strand", "both"]])
    if file == "chr20.fa":
        flags += chance.choice([[], [], ["--circular"]])
    return Cell(
        file,
        patterns=chance.choice([1, 1, 10, 100, 1000]),
        length=chance.choice([3, 4, 6, 8, 12, 20, 40]),
        mismatches=chance.choice([0, 0, 1, 2, 3]),
        width=chance.choice([0, 10, 1000, 100_000]),
        anchor=chance.choice(["{}", "{}", "{}", "^{}", "{}$"]),
        flags=tuple(flags),
    )


def write_patterns(cell: Cell, text: str, chance: random.Random) -> None:
    """The strings come from the input, as people search for what is there."""

    def string() -> str:
        while True:
            start = chance.randrange(len(text) - cell.length)
            letters = text[start : start + cell.length]
            if not set(letters) & set("NX" if cell.file != "proteins.fa" else "X"):
                return f"{letters}~{cell.mismatches}"

    def pattern() -> str:
        return cell.anchor.format(
            f"{string()}<0,{cell.width}>{string()}" if cell.width else string()
        )

    Path("sweep.txt").write_text("".join(pattern() + "\n" for _ in range(cell.patterns)))


def run(cell: Cell, engine: str, patience: float) -> tuple[float, int | None]:
    """The seconds that the search takes, and its count unless it was given up."""
    command = search("-c", "--engine", engine, *cell.flags, "-f", "sweep.txt", cell.file)
    began = time.perf_counter()
    try:
        done = subprocess.run(command, check=True, capture_output=True, timeout=patience)
    except subprocess.TimeoutExpired:
        return patience, None
    return time.perf_counter() - began, int(done.stdout)


def measure(cell: Cell) -> Result:
    seconds, rows = run(cell, "auto", PATIENCE)
    if seconds < 1:
        seconds = min(seconds, run(cell, "auto", PATIENCE)[0])
    best = seconds, "auto"
    for engine in ENGINES:
        # Only an engine that is well ahead is of interest.
        other, count = run(cell, engine, 0.8 * best[0])
        if count is not None:
            if rows not in (None, count):
                raise SystemExit(f"{cell.label()}: {engine} counts {count}, and auto {rows}")
            best = other, engine
    return Result(cell, rows, seconds, best[1], best[0])


def sweep() -> str:
    chance, results = random.Random(1), list[Result]()
    files = "chr20.fa", "reads.fq", "proteins.fa"
    texts = {file: b"".join(records(file)).decode() for file in files}
    while len(results) < CELLS:
        if (cell := draw(chance)).is_realistic():
            write_patterns(cell, texts[cell.file], chance)
            results.append(measure(cell))
    cat = min(CAT() for _ in range(21))
    slowest = sorted(results, key=lambda result: ROW * (result.rows or 0) - result.seconds)
    misjudged = sorted(slowest[SHOWN:], key=lambda result: result.best_seconds / result.seconds)
    rows = [result.columns(cat) for result in slowest[:SHOWN] + misjudged[:SHOWN]]
    cats = sorted(result.seconds / cat for result in results)
    note = (
        f"{CELLS} searches, drawn at random over string length, mismatches, gap width, "
        "number of patterns, anchors,\nstrand, circle, report and input. "
        f"Half take under {cats[CELLS // 2]:.1f} cats, "
        f"and nine in ten under {cats[CELLS * 9 // 10]:.0f}. "
        f"The first {SHOWN} are the\nslowest, after {ROW * 1e9:.0f} ns is allowed for each row. "
        "In the others, `auto` loses most to one engine."
    )
    heading = ["Search", "Rows", "Cats", "Best engine", "`auto` against it"]
    return section("Sweep", note, heading, rows)
