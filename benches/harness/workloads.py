"""The workloads, each with its right count, and as Hyperscan is given them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .measure import VLG, Contestant, counting, output, search, serving


@dataclass(frozen=True)
class Workload:
    arguments: str
    count: int
    file: str = "genomes.fa"
    has_hyperscan: bool = True

    def words(self) -> list[str]:
        return self.arguments.split()

    def vlg(self, *flags: str, threads: int = 1) -> Contestant:
        return counting(self.count, *flags, *self.words(), self.file, threads=threads)


MATRICES = "--strand both --matrices vertebrates.jaspar"
WORKLOADS = {
    "dense": Workload("A<6,7>CC<2,6>GT", 1_323_508),
    "promoter": Workload("TTGACA<15,19>TATAAT", 273),
    "quadruplex": Workload("GGG<1,7>GGG<1,7>GGG<1,7>GGG", 26_478),
    "wide": Workload("GAATTC<1000,5000>GGATCC<1000,5000>AAGCTT", 17_966),
    "iupac": Workload("--strand both RGKTCA<0,5>RGKTCA", 9_925),
    "mismatch": Workload("-m 2 TTGACA<15,19>TATAAT", 158_077),
    "prosite": Workload("-f prosite.dat", 496_123, "proteins.fa"),
    "reads": Workload("GATC<5,20>GGTT", 23_890, "reads.fq"),
    "runs": Workload("G{3,}<1,7>G{3,}<1,7>G{3,}<1,7>G{3,}", 27_756),
    "triplets": Workload("(CAG){5,}", 153),
    "groups": Workload("-f groups.txt", 340_597, "proteins.fa"),
} | {
    name: Workload(arguments, count, file, has_hyperscan=False)
    for name, arguments, count, file in [
        ("huge", "GGATCCGG<100000,1000000>GAATTCAA", 2_447, "genomes.fa"),
        ("pairs", "-f pairs.tsv", 14_363, "genomes.fa"),
        ("pairs-inexact", "-m 1 -f pairs.tsv", 17_993, "chr20.fa"),
        ("guides", "--strand both -f guides.tsv", 972_699, "chr20.fa"),
        ("panel", "--strand both --report spans -f panel.tsv", 17_805, "chr20.fa"),
        ("barcodes", "-f barcodes.tsv", 154_980, "reads.fq"),
        ("circular", "--circular A<6,7>CC<2,6>GT", 1_324_394, "genomes.fa"),
        ("far", "AC<0,1000000>GT", 13_812_195, "genomes.fa"),
        ("far-both", "--strand both AC<0,1000000>GT", 27_538_568, "genomes.fa"),
        ("offset", "A<20000,20010>CC<2,6>GT", 1_712_077, "genomes.fa"),
        ("disjoint", "--report disjoint A<6,7>CC<2,6>GT", 1_173_871, "genomes.fa"),
        ("automaton", "--engine automaton A<6,7>CC<2,6>GT", 1_323_508, "genomes.fa"),
        ("indels", "--indels --report ends GAGTCCGAGCAGAAGAAGAA~3", 96, "genomes.fa"),
        ("adapter", "--indels --report ends AGATCGGAAGAGCACACGTC~3", 530, "reads.fq"),
        ("matrix", f"{MATRICES} [:MA0139.2:]~12bits", 3_998, "chr20.fa"),
        ("composite", f"{MATRICES} [:MA0091.2:]~8bits<5,9>[:-MA0035.5:]~8bits", 89, "chr20.fa"),
        ("library", f"{MATRICES} [:*:]", 16_772_118, "chr20.fa"),
    ]
}


def dna_expression(pattern: str) -> str:
    codes = {"R": "[AGR]", "Y": "[CTY]", "K": "[GTK]", "M": "[ACM]", "<": ".{", ">": "}"}
    return pattern.translate(str.maketrans(codes))


def members(letters: str) -> str:
    """`letters`, and the codes of a protein that stand for two of them."""
    pairs = {"B": "DN", "Z": "EQ", "J": "IL"}
    return letters + "".join(code for code, pair in pairs.items() if set(pair) <= set(letters))


def with_codes(expression: str) -> str:
    return re.sub(r"\[(\w+)]", lambda found: f"[{members(found[1])}]", expression)


def prosite_expression(pattern: str) -> str:
    def element(text: str) -> str:
        text = re.sub(r"\[(\w+)>]", r"(?:[\1]|$)", text)
        text = with_codes(text)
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
    elif "groups.txt" in words:
        expressions = with_codes(Path("groups.txt").read_text()).split()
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
    with serving(command, expected) as scan:
        yield scan
