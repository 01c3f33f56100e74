"""The sections on speed."""

from contextlib import ExitStack
from pathlib import Path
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
from .workloads import MATRICES, WORKLOADS, hyperscan


def workloads() -> str:
    rows = []
    for name, workload in WORKLOADS.items():
        with ExitStack() as stack:
            contestants = {"cat": CAT, "vlg": workload.vlg()}
            if workload.has_hyperscan:
                contestants["hyperscan"] = stack.enter_context(hyperscan(workload))
            times = race(contestants)
        cats = ratio(times["vlg"], times["cat"])
        against = ["", ""]
        if peer := times.get("hyperscan"):
            against = [milliseconds(peer), ratio(peer, times["vlg"])]
        label = f"{name}: `{workload.arguments.replace(MATRICES, '…')} {workload.file}`"
        rows.append([label, f"{workload.count:,}", milliseconds(times["vlg"]), cats, *against])
    heading = ["Workload", "Rows", "ms", "Cats", "Hyperscan, ms", "Times its speed"]
    return section(
        "Workloads", f"`vlg search -c -j1`. The dots stand for `{MATRICES}`.", heading, rows
    )


def levels() -> str:
    known = ["portable", "simd128", "avx2", "avx512"]
    names = known[: known.index(machine.cpu_level()) + 1]
    rows = []
    for name in "dense", "mismatch", "prosite", "reads", "runs", "guides", "indels", "matrix":
        workload = WORKLOADS[name]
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


def best_and_ends(name: str) -> tuple[Contestant, Contestant]:
    workload = WORKLOADS[name]
    return process(
        search("-c", *workload.words(), "--report", "best", workload.file)
    ), workload.vlg()


def barcodes() -> tuple[Contestant, Contestant]:
    each = [
        search("-c", "--indels", barcode, "chr20.fa")
        for barcode in Path("long-barcodes.tsv").read_text().split()
    ]
    total = sum(int(output(command)) for command in each)
    return counting(total, "--indels", "-f", "long-barcodes.tsv", "chr20.fa"), lambda: sum(
        process(command)() for command in each
    )


def amplicons() -> Contestant:
    command = [VLG, "amplicons", "-j1", "-c", "-m", "2", "-f", "primers.tsv", "chr20.fa"]
    require(command, int(output(command)), WORKLOADS["panel"].count)
    return process(command)


def pairs() -> tuple[Contestant, Contestant]:
    alone = ["taskset", "-c", "0", VLG, "filter", "-j1", WORKLOADS["reads"].arguments, "reads.fq"]
    return process([*alone, "reads.fq", "--paired"]), process([*alone, "reads.fq"])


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
        compare("promoter on the automaton, against a cat", (promoter.vlg(*automaton), CAT)),
        compare("dense, printing its ends, against `-c`", (ends, dense.vlg())),
        compare("dense as BED, against `-c`", (bed, dense.vlg())),
        compare("`reads.fq.gz` on two threads, against `igzip -t`", (packed, igzip)),
        *(
            compare(f"{name} as `best`, against `ends`", best_and_ends(name))
            for name in ("indels", "adapter")
        ),
        compare("96 barcodes with 3 edits, against one search for each", barcodes()),
        compare("`amplicons -m 2 -f primers.tsv chr20.fa`, against a cat", (amplicons(), CAT)),
        compare("`filter --paired` of reads with itself, against twice alone; one core", pairs()),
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
