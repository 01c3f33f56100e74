"""Peak resident memory on inputs far larger than it."""

import subprocess
from pathlib import Path

from .measure import output, require, search, section
from .workloads import WORKLOADS

LARGE = Path("large")


def peak(command: list[str], feeder: str | None = None) -> float:
    """The peak of `command` in MiB, with what the shell command `feeder` prints as its input."""
    timed = ["time", "-f", "%M", "-o", "peak", *command]
    script = ["sh", "-c", f'{feeder} | "$@"', "sh"] if feeder else []
    subprocess.run([*script, *timed], check=True, stdout=subprocess.DEVNULL)
    return int(Path("peak").read_text()) / 1024


def peaks() -> str:
    dense, reads = WORKLOADS["dense"].arguments, WORKLOADS["reads"].arguments
    # chr20 starts and ends in N, so no match joins two copies of it.
    wrapped = Path("chr20.fa").read_bytes().partition(b"\n")[2]
    inputs = [
        ("One record of 5.04 Gbp, wrapped", dense, "chr20.fa", b">one\n", wrapped, 80),
        ("The same on one line", dense, "chr20.fa", b">one\n", wrapped.replace(b"\n", b""), 80),
        ("100 million reads", reads, "reads.fq", b"", Path("reads.fq").read_bytes(), 100),
    ]
    rows = []
    try:
        for label, pattern, source, header, body, copies in inputs:
            with LARGE.open("wb") as file:
                file.writelines([header, *[body] * copies])
            once = int(output(search("-c", pattern, source)))
            require(label, int(output(search("-c", pattern, str(LARGE), threads=2))), copies * once)
            cells = []
            for flags in ["-c"], ["--strand", "both", "--format", "tsv", "--engine", "automaton"]:
                command = search(*flags, pattern if flags == ["-c"] else reads, threads=2)
                cells += [peak([*command, str(LARGE)]), peak(command, f"cat {LARGE}")]
            rows.append([label, *(f"{cell:.0f}" for cell in cells)])
    finally:
        LARGE.unlink(missing_ok=True)
    note = (
        "Peak resident MiB on two threads, from GNU `time`. "
        "*Count* is `-c` of dense\n"
        f"or reads. *Table* is `--strand both --format tsv --engine automaton '{reads}'`."
    )
    heading = ["Input", "Count, mapped", "Count, piped", "Table, mapped", "Table, piped"]
    return section("Memory", note, heading, rows)
