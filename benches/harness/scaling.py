"""How time grows with the input and the gap."""

from pathlib import Path

from .measure import counting, milliseconds, output, race, ratio, search, section
from .memory import peak
from .workloads import WORKLOADS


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
