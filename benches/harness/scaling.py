"""How time grows with the input and the gap, and how well `auto` chooses."""

import itertools
import random
from pathlib import Path

from .machine import statistic
from .measure import counting, milliseconds, output, race, ratio, search, section
from .memory import peak
from .workloads import WORKLOADS

ENGINES = "automaton", "bitset"


def growth() -> str:
    rows = []

    def add(label: str, small: list[str], large: list[str]) -> None:
        def count(words: list[str]) -> int:
            return int(output(search("-c", "--engine", "automaton", "--cpu", "portable", *words)))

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
    heading = ["Change", "ms", "Ratio", "Peak memory, MiB"]
    return section(
        "Growth",
        "`vlg search -c -j1`, on one record or on `genomes.fa`. Best of 11.",
        heading,
        rows,
    )


def sweep() -> str:
    chance, rows = random.Random(1), []
    for count, length in itertools.product((1, 10, 100, 1000), (4, 6, 8, 12, 20)):
        if count > 4**length:
            continue
        cells = []
        for width in 10, 1000, 100_000:
            strings = ["".join(chance.choices("ACGT", k=length)) for _ in range(2 * count)]
            patterns = zip(strings[:count], strings[count:], strict=True)
            Path("sweep.txt").write_text("".join(f"{a}<0,{width}>{b}\n" for a, b in patterns))
            words = ["-f", "sweep.txt", "chr20.fa" if count < 100 else "slice.fa"]
            expected = int(output(search("-c", *words)))
            # Where auto takes one engine for all, it is that engine's run: timing both adds noise.
            chosen = statistic("engine", *words)
            chosen = chosen if chosen in ENGINES else "auto"
            names = dict.fromkeys([*ENGINES, chosen])
            times = race({name: counting(expected, "--engine", name, *words) for name in names}, 9)
            better = min(ENGINES, key=times.__getitem__)
            cells.append(f"{better} {ratio(times[chosen], times[better])}")
        rows.append([f"{count:,} × {length}", *cells])
    note = (
        "The faster engine, and the time of the one that `auto` picks against it, "
        "for patterns of two random strings:\n"
        "on chr20, or from 100 patterns up on its first 6 Mbp. Best of 9."
    )
    heading = ["Patterns × letters", "`<0,10>`", "`<0,1000>`", "`<0,100000>`"]
    return section("Choice of engine", note, heading, rows)
