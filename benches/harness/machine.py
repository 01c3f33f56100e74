"""What the benchmark needs of the machine, and what it says of it."""

import os
import re
import shutil
import sys
from pathlib import Path

from .measure import VLG, output

PACKAGES = [
    "libhyperscan-dev",
    "ripgrep",
    "seqkit",
    "emboss",
    "pftools",
    "isal",
    "bowtie",
    "exonerate",
    "time",
]
TOOLS = ["rg", "seqkit", "fuzznuc", "ps_scan.pl", "igzip", "bowtie", "ipcress", "time", "cc"]


def require_peers() -> None:
    if not all(map(shutil.which, TOOLS)) or not Path("/usr/include/hs/hs.h").exists():
        packages = " ".join(["g++", "python3-dev", "python3-venv", *PACKAGES])
        sys.exit(f"the benchmark needs its peers: apt-get install {packages}")


def statistic(name: str, *arguments: str) -> str:
    """One line of what `--stats` says of a search."""
    lines = output(["sh", "-c", '"$@" 2>&1', "sh", VLG, "search", "-c", "--stats", *arguments])
    return str(re.findall(rf"^  {name} +(.*)", lines, re.M)[0])


def cpu_level() -> str:
    return statistic("cpu", "A", "/dev/null")


def describe() -> str:
    def field(name: str) -> str:
        return str(re.findall(rf"^{name}\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)[0])

    versions = output(
        ["dpkg-query", "-Wf", "${Package} ${source:Upstream-Version}, ", *PACKAGES[:-1]]
    )
    kind = "virtual " if "hypervisor" in field("flags") else ""
    return (
        f"## Hardware\n\n{os.cpu_count()} {kind}cores of an {field('model name')} "
        f"(family {field('cpu family')}, model {field('model')}, "
        f"{field('cache size')} of cache a core), "
        f"whose highest level is `{cpu_level()}`.\n"
        f"{versions}rustc {output(['rustc', '-V']).split()[1]}.\n"
    )
