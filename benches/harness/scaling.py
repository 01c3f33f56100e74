"""How time grows with the input, the gap and the number of patterns."""

from collections.abc import Callable
from pathlib import Path

from .measure import counting, milliseconds, output, race, ratio, search, section
from .memory import peak
from .workloads import WORKLOADS

# The rows that a search with these arguments must give.
Counter = Callable[[list[str]], int]


def by_automaton(words: list[str]) -> int:
    return int(output(search("-c", "--engine", "automaton", "--cpu", "portable", *words)))


def by_parts(words: list[str]) -> int:
    """The sum over each 1,000 patterns, where the automaton would be too slow."""
    *flags, patterns, source = words
    lines, rows = Path(patterns).read_text().splitlines(keepends=True), 0
    for first in range(0, len(lines), 1000):
        Path("part.tsv").write_text("".join(lines[first : first + 1000]))
        rows += int(output(search("-c", *flags, "part.tsv", source, threads=2)))
    return rows


def growth() -> str:
    rows = []

    def add(label: str, small: list[str], large: list[str], count: Counter = by_automaton) -> None:
        runs = {" ".join(words): counting(count(words), *words) for words in (small, large)}
        first, second = race(runs, 11).values()
        peaks = " → ".join(f"{peak(search('-c', *words)):.0f}" for words in (small, large))
        times = f"{milliseconds(first)} → {milliseconds(second)}"
        rows.append([label, times, ratio(second, first), peaks])

    dense, chromosome = (
        WORKLOADS["dense"].arguments,
        Path("chr20.fa").read_bytes().partition(b"\n")[2],
    )
    inputs = [
        ("dense, on chr20", dense, chromosome),
        ("`AAAA<0,50>AAAA`, on poly-A", "AAAA<0,50>AAAA", (b"A" * 60 + b"\n") * 100_000),
        ("dense, on a run of N", dense, (b"N" * 60 + b"\n") * 1_000_000),
    ]
    for label, pattern, lines in inputs:
        for name, copies in ("once.fa", 1), ("tenfold.fa", 10):
            Path(name).write_bytes(b">one\n" + lines * copies)
        add(f"{label} and on ten times as much", [pattern, "once.fa"], [pattern, "tenfold.fa"])
    for name in "once.fa", "tenfold.fa":
        Path(name).unlink()
    for pattern in "GAATTC<0,{}>GGATCC", "GATC<0,{}>GGTT", "AC<0,{}>GT":
        narrow, wide = ([pattern.format(width), "genomes.fa"] for width in (10, 10**6))
        add(f"`{narrow[0]}` and `{wide[0]}`", narrow, wide)
    few, many = (
        ["--strand", "both", "-f", name, "chr20.fa"] for name in ("guides.tsv", "many-guides.tsv")
    )
    add("1,000 and 100,000 guides on chr20", few, many, by_parts)
    heading = ["Change", "ms", "Ratio", "Peak memory, MiB"]
    return section(
        "Growth",
        "`vlg search -c -j1`, on one record or on `genomes.fa`. Best of 11.",
        heading,
        rows,
    )
