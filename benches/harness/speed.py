"""The sections on speed."""

from contextlib import ExitStack
from statistics import median

from . import machine
from .measure import (
    CAT,
    VLG,
    Contestant,
    counting,
    laps,
    milliseconds,
    output,
    process,
    race,
    ratio,
    require,
    search,
    section,
)
from .workloads import WORKLOADS, dna_expression, hyperscan


def workloads() -> str:
    rows = []
    for name, workload in WORKLOADS.items():
        with ExitStack() as stack:
            contestants = {"cat": CAT, "vlg": workload.vlg()}
            if name not in ("huge", "pairs"):
                contestants["hyperscan"] = stack.enter_context(hyperscan(workload))
            times = race(contestants)
        cats = ratio(times["vlg"], times["cat"])
        against = ["", ""]
        if peer := times.get("hyperscan"):
            against = [milliseconds(peer), ratio(peer, times["vlg"])]
        label = f"{name}: `{workload.arguments} {workload.file}`"
        rows.append([label, f"{workload.count:,}", milliseconds(times["vlg"]), cats, *against])
    heading = ["Workload", "Ends", "ms", "Cats", "Hyperscan, ms", "Times its speed"]
    return section("Workloads", "`vlg search -c -j1`.", heading, rows)


def levels() -> str:
    known = ["portable", "simd128", "avx2", "avx512"]
    names = known[: known.index(machine.cpu_level()) + 1]
    rows = []
    for name, workload in WORKLOADS.items():
        times = race({"cat": CAT} | {level: workload.vlg("--cpu", level) for level in names}, 7)
        rows.append([name, *(ratio(times[level], times["cat"]) for level in names)])
    note = "In cats, at each level of `--cpu` that this machine has. Best of 7."
    return section("Processor levels", note, ["Workload", *names], rows)


def printing(rows: int, *arguments: str) -> Contestant:
    require(arguments, output(search(*arguments)).count("\n"), rows)
    return process(search(*arguments))


def compare(
    label: str,
    pair: tuple[Contestant, Contestant],
    rounds: int = 21,
) -> list[str]:
    first, second = laps({"first": pair[0], "second": pair[1]}, rounds).values()
    ratios = [ratio(pick(first), pick(second)) for pick in (min, median)]
    return [label, milliseconds(min(first)), milliseconds(min(second)), *ratios]


COMPARISON = ["ms", "Against, ms", "Ratio of bests", "Ratio of medians"]


def tasks() -> str:
    dense, promoter, reads = (WORKLOADS[name] for name in ("dense", "promoter", "reads"))
    automaton = "--engine", "automaton"
    spans = int(output(search("-c", *automaton, "--report", "spans", dense.arguments, dense.file)))
    ends = printing(dense.count, dense.arguments, dense.file)
    bed = printing(spans, "--format", "bed", dense.arguments, dense.file)
    packed = counting(reads.count, reads.arguments, "reads.fq.gz", threads=2)
    igzip = process(["igzip", "-t", "reads.fq.gz"])
    # As a user would run it, with the number of threads left open.
    example = [VLG, "search", dense.arguments, "paper.txt"]
    require(example, len(output(example).split()), 3)
    start = process(example), process(["cat", "paper.txt"])
    rows = [
        compare(
            "promoter on the automaton, against a cat", (promoter.vlg(*automaton), CAT)
        ),
        compare("dense, printing its ends, against `-c`", (ends, dense.vlg())),
        compare("dense as BED, against `-c`", (bed, dense.vlg())),
        compare("`reads.fq.gz` on two threads, against `igzip -t`", (packed, igzip)),
        compare("the paper's example, against `cat`; 500 rounds", start, 500),
    ]
    note = "On one thread, unless it says otherwise. Output goes to `/dev/null`."
    return section("Other tasks", note, ["Task", *COMPARISON], rows)


def threads() -> str:
    rows = []
    for name in "dense", "promoter", "mismatch":
        for file in "chr20.fa", "genomes.fa":
            words = [*WORKLOADS[name].words(), file]
            count = int(output(search("-c", "--cpu", "portable", *words)))
            pair = counting(count, *words), counting(count, *words, threads=2)
            rows.append(compare(f"{name} on `{file}`", pair, 41))
        in_turn, together = (
            process(["sh", "-c", f'"$@" {joint} "$@"; wait', "sh", *search("-c", *words)])
            for joint in ";&"
        )
        rows.append(compare(f"{name}, two processes", (in_turn, together), 41))
    note = (
        "One thread against two, in 41 rounds. Two processes share nothing, so their time in turn\n"
        "against side by side shows what this machine's cores allow."
    )
    return section("Threads", note, ["Workload", *COMPARISON], rows)


def peers() -> str:
    rows = []

    def add(label: str, tool: str, command: list[str], *arguments: str) -> None:
        peer, own = race({"peer": process(command), "vlg": process(search(*arguments))}, 3).values()
        rows.append(
            [f"{label}, `{tool}`", milliseconds(peer), milliseconds(own), f"{peer / own:.0f}"]
        )

    for name in "dense", "promoter", "quadruplex", "mismatch":
        *flags, pattern = WORKLOADS[name].words()
        spans = ["--report", "spans", *flags, pattern, "slice.fa"]
        if not flags:
            expression = dna_expression(pattern)
            ripgrep = ["rg", "-j1", "--count-matches", expression, "genomes.fa.flat"]
            add(name, "rg", ripgrep, "-c", "--report", "disjoint", pattern, "genomes.fa")
            seqkit = ["seqkit", "locate", "--quiet", "-j1", "-Prip", f'"{expression}"', "slice.fa"]
            add(name, "seqkit locate", seqkit, *spans)
        spelled = pattern.replace("<", "N(").replace(">", ")")
        fuzznuc = [
            "fuzznuc",
            "-auto",
            "-stdout",
            "-rformat",
            "excel",
            "slice.fa",
            "-pattern",
            spelled,
        ]
        add(name, "fuzznuc", [*fuzznuc, "-pmismatch", flags[-1] if flags else "0"], *spans)
    ps_scan = ["ps_scan.pl", "-r", "-x", "0", "-d", "prosite.dat", "proteins-slice.fa"]
    add(
        "prosite",
        "ps_scan.pl",
        ps_scan,
        "--report",
        "maximal",
        "-f",
        "prosite.dat",
        "proteins-slice.fa",
    )
    note = "Whole processes on one thread, best of 3."
    return section("Other peers", note, ["Workload and peer", "Peer, ms", "vlg, ms", "Ratio"], rows)
