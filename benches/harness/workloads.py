"""The workloads, each with its right count, and as Hyperscan is given them."""

import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .measure import VLG, Contestant, counting, output, require, search


@dataclass(frozen=True)
class Workload:
    arguments: str
    count: int
    file: str = "genomes.fa"
    
    def words(self) -> list[str]:
        return self.arguments.split()

    def vlg(self, *flags: str, threads: int = 1) -> Contestant:
        return counting(self.count, *flags, *self.words(), self.file, threads=threads)


WORKLOADS = {
    "dense": Workload("A<6,7>CC<2,6>GT", 1_323_508),
    "promoter": Workload("TTGACA<15,19>TATAAT", 273),
    "quadruplex": Workload("GGG<1,7>GGG<1,7>GGG<1,7>GGG", 26_478),
    "wide": Workload("GAATTC<1000,5000>GGATCC<1000,5000>AAGCTT", 17_966),
    "huge": Workload("GGATCCGG<100000,1000000>GAATTCAA", 2_447),
    "iupac": Workload("--strand both RGKTCA<0,5>RGKTCA", 9_925),
    "mismatch": Workload("-m 2 TTGACA<15,19>TATAAT", 158_077),
    "prosite": Workload("-f prosite.dat", 496_123, "proteins.fa"),
    "pairs": Workload("-f pairs.tsv", 14_363),
    "reads": Workload("GATC<5,20>GGTT", 23_890, "reads.fq"),
}


def dna_expression(pattern: str) -> str:
    codes = {"R": "[AGR]", "Y": "[CTY]", "K": "[GTK]", "M": "[ACM]", "<": ".{", ">": "}"}
    return pattern.translate(str.maketrans(codes))


def prosite_expression(pattern: str) -> str:
    def members(letters: str) -> str:
        pairs = {"B": "DN", "Z": "EQ", "J": "IL"}
        return letters + "".join(code for code, pair in pairs.items() if set(pair) <= set(letters))

    def element(text: str) -> str:
        text = re.sub(r"\[(\w+)>]", r"(?:[\1]|$)", text)
        text = re.sub(r"\[(\w+)]", lambda found: f"[{members(found[1])}]", text)
        text = re.sub(r"{(\w+)}", lambda found: f"[^{members(found[1])}\\n]", text)
        text = re.sub(r"\(([\d,]+)\)", r"{\1}", text)
        return text.translate(str.maketrans("xX<>", "..^$"))

    return "".join(map(element, pattern.rstrip(".").split("-")))


def prosite_patterns() -> list[str]:
    entries = Path("prosite.dat").read_text("latin-1").split("\n//")
    patterns = ("".join(re.findall(r"^PA   (\S+)", entry, re.M)) for entry in entries)
    return [pattern for pattern in patterns if pattern]


@contextmanager
def hyperscan(workload: Workload) -> Iterator[Contestant]:
    """Hyperscan's scan alone. Each scan must count the ends that vlg does."""
    words, expected = workload.words(), workload.count
    if "prosite.dat" in words:
        expressions = [prosite_expression(pattern) for pattern in prosite_patterns()]
    elif "both" in words:
        # It gets the reverse complement as a second pattern, whose right ends it counts.
        reverse = output([VLG, "explain", words[-1]]).split("reverse complement")[1].split()[0]
        expressions = [dna_expression(words[-1]), dna_expression(reverse)]
        expected = int(output(search("-c", "-e", words[-1], "-e", reverse, workload.file)))
    else:
        expressions = [dna_expression(words[-1])]
    Path("expressions").write_text("\n".join(expressions))
    mismatches = words[1] if words[0] == "-m" else "0"
    command = ["./hyperscan", f"{workload.file}.flat", "expressions", mismatches]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as scanner:

        def scan() -> float:
            assert scanner.stdin and scanner.stdout
            print(file=scanner.stdin, flush=True)
            ends, seconds = scanner.stdout.readline().split()
            require(f"Hyperscan on {workload.arguments}", int(ends), expected)
            return float(seconds)

        scan()
        yield scan
