"""Time vlg beside its peers, and rewrite the results in docs/benchmarks.md."""

import argparse
import os
import re
import subprocess
from pathlib import Path

from . import data, machine, memory, peers, scaling, speed, sweep
from .measure import ROOT

PAGE = ROOT / "docs/benchmarks.md"
MARK = "<!-- benches/run writes the rest of this page. -->\n"
SECTIONS = {
    "workloads": speed.workloads,
    "levels": speed.levels,
    "tasks": speed.tasks,
    "threads": speed.threads,
    "peers": peers.peers,
    "scaling": scaling.growth,
    "sweep": sweep.sweep,
    "memory": memory.peaks,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("only", nargs="*", help=f"run only these sections: {', '.join(SECTIONS)}")
    parser.add_argument("--data", type=Path, default=ROOT / "target/bench-data", help="its folder")
    arguments = parser.parse_args()
    if unknown := set(arguments.only) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")

    machine.require_peers()
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    arguments.data.mkdir(parents=True, exist_ok=True)
    os.chdir(arguments.data)
    data.prepare()
    method, results = PAGE.read_text().split(MARK)
    sections = {text.partition("\n")[0]: text for text in re.split(r"\n(?=## )", results) if text}
    for measure in machine.describe, *(SECTIONS[name] for name in arguments.only or SECTIONS):
        text = measure()
        print(text, flush=True)
        sections[text.partition("\n")[0]] = text
        PAGE.write_text("\n".join([method + MARK, *sections.values()]))


main()
