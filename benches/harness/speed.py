"""The sections on speed."""

from contextlib import ExitStack

from . import machine
from .measure import (
    CAT,
    Contestant,
    at_least,
    at_most,
    counting,
    milliseconds,
    output,
    process,
    race,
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
            times = race(contestants, 11)
        cats = at_most(times["vlg"] / times["cat"], workload.most_cats)
        against = ["", ""]
        if peer := times.get("hyperscan"):
            against = [milliseconds(peer), at_least(peer / times["vlg"], workload.speedup)]
        label = f"{name}: `{workload.arguments} {workload.file}`"
        rows.append([label, f"{workload.count:,}", milliseconds(times["vlg"]), cats, *against])
    heading = ["Workload", "Ends", "ms", "Cats", "Hyperscan, ms", "Times its speed"]
    return section(
        "Workloads", "`vlg search -c -j1`. Targets are in brackets. Best of 11.", heading, rows
    )


def levels() -> str:
    known = ["portable", "avx2", "avx512"]
    names = known[: known.index(machine.cpu_level()) + 1]
    rows = []
    for name, workload in WORKLOADS.items():
        times = race({"cat": CAT} | {level: workload.vlg("--cpu", level) for level in names}, 7)
        rows.append([name, *(at_most(times[level] / times["cat"], None) for level in names)])
    note = "In cats, at each level of `--cpu` that this machine has. Best of 7."
    return section("Processor levels", note, ["Workload", *names], rows)


def printing(rows: int, *arguments: str) -> Contestant:
    require(arguments, output(search(*arguments)).count("\n"), rows)
    return process(search(*arguments))


def tasks() -> str:
    dense, promoter, reads = (WORKLOADS[name] for name in ("dense", "promoter", "reads"))
    automaton = "--engine", "automaton"
    spans = int(output(search("-c", *automaton, "--report", "spans", dense.arguments, dense.file)))
    ends = printing(dense.count, dense.arguments, dense.file)
    bed = printing(spans, "--format", "bed", dense.arguments, dense.file)
    packed = counting(reads.count, reads.arguments, "reads.fq.gz", threads=2)
    igzip = process(["igzip", "-t", "reads.fq.gz"])
    # As a user would run it, with the number of threads left open.
    example = process([*search()[:2], dense.arguments, "paper.txt"])
    costs = [
        (
            "promoter with `--engine automaton`, against a cat",
            promoter.vlg(*automaton),
            CAT,
            10,
            21,
        ),
        ("dense, printing its ends, against `-c`", ends, dense.vlg(), 1.5, 21),
        ("dense as BED, against `-c`", bed, dense.vlg(), 4, 21),
        ("`reads.fq.gz` on two threads, against `igzip -t`", packed, igzip, 1.5, 21),
        (
            "the paper's example, against `cat` of it",
            example,
            process(["cat", "paper.txt"]),
            2,
            500,
        ),
    ]
    rows = []
    for label, subject, floor, target, rounds in costs:
        subject_time, floor_time = race({"subject": subject, "floor": floor}, rounds).values()
        ratio = at_most(subject_time / floor_time, target)
        rows.append([label, milliseconds(subject_time), milliseconds(floor_time), ratio])
    for name in "dense", "promoter", "mismatch":
        for file in "genomes.fa", "chr20.fa":
            words = [*WORKLOADS[name].words(), file]
            count = int(output(search("-c", *automaton, *words)))
            runs = {str(threads): counting(count, *words, threads=threads) for threads in (1, 2)}
            one, two = race(runs, 41).values()
            label = f"{name} on `{file}`, one thread against two"
            rows.append([label, milliseconds(one), milliseconds(two), at_least(one / two, 1.7)])
        # What the machine allows: two processes share nothing, so only its cores slow them.
        alone = search("-c", *WORKLOADS[name].words(), "genomes.fa")
        pair = ["sh", "-c", '"$@" & "$@"; wait', "sh", *alone]
        one, two = race({"alone": process(alone), "pair": process(pair)}, 41).values()
        label = f"{name}, two processes in turn against side by side"
        rows.append(
            [label, milliseconds(2 * one), milliseconds(two), at_least(2 * one / two, None)]
        )
    note = (
        "On one thread, unless it says otherwise. Output goes to `/dev/null`. The rows of two\n"
        "processes show what this machine's cores allow. Those and the rows of threads are the best\n"
        "of 41 rounds, and the paper's example of 500."
    )
    return section("Other tasks", note, ["Task", "ms", "Against, ms", "Ratio"], rows)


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
