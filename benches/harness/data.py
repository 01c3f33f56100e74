"""The inputs, made in the current folder from the example data of Debian's packages."""

import gzip
import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

from .measure import ROOT, output

PACKAGES = ["vt-examples", "smalt-examples", "mmseqs2-examples", "gasic-examples", "ncbi-data"]
SHARE = Path("packages/usr/share")
CHROMOSOME = SHARE / "doc/vt/examples/ref/20.fa.gz"
GENOMES = [
    SHARE / f"doc/smalt/test/data/{name}.fa.gz" for name in ("hs37chrXtrunc", "contigs", "genome_1")
]
PROTEINS = SHARE / "doc/mmseqs2/example-data/DB.fasta.gz"
READS = SHARE / "doc/gasic/examples/reads/SRR059298_subset.fastq.gz"
PYTHON_PEERS = ["lightmotif==0.10.1", "MOODS-python==1.9.4.1", "pyjaspar==4.0.0", "sassy-rs==0.3.0"]
PEERS = ["peers/bin/python", "-B", str(ROOT / "benches/peers.py")]
PROSITE = SHARE / "ncbi/data/ncbipros.dat"


def prepare() -> None:
    compiler = ["cc", "-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run([*compiler, ROOT / "benches/hyperscan.c", "-lhs", "-o", "hyperscan"], check=True)
    if Path("complete").exists() and Path("many-guides.tsv").exists():
        return
    subprocess.run(["apt-get", "download", *PACKAGES], check=True)
    for package in Path().glob("*.deb"):
        subprocess.run(["dpkg", "-x", package, "packages"], check=True)
        package.unlink()
    unpack("chr20.fa", [CHROMOSOME])
    unpack("genomes.fa", [CHROMOSOME, *GENOMES])
    unpack("proteins.fa", [PROTEINS])
    unpack("reads.fq", [READS] * 10)
    Path("reads.fq.gz").write_bytes(READS.read_bytes() * 10)
    shutil.copy(PROSITE, "prosite.dat")
    shutil.rmtree("packages")

    chromosome = records("chr20.fa")[0].decode()
    Path("pairs.tsv").write_text("".join(pairs(chromosome)))
    lines = (chromosome[start : start + 60] for start in range(0, 6_000_000, 60))
    Path("slice.fa").write_text(">slice\n" + "\n".join(lines) + "\n")
    proteins = Path("proteins.fa").read_text().split("\n>")
    Path("proteins-slice.fa").write_text("\n>".join(proteins[:200]) + "\n")
    Path("paper.txt").write_text("ATCGGCTCCAGACCAGTACCCGTTCCGTGGT\n")
    for name in "genomes.fa", "chr20.fa", "slice.fa", "proteins.fa", "reads.fq":
        Path(f"{name}.flat").write_bytes(b"".join(record + b"\n" for record in records(name)))
    write_guides_and_barcodes(chromosome)
    write_primers()
    Path("groups.txt").write_text("".join(protein_motifs()))
    subprocess.run([sys.executable, "-m", "venv", "peers"], check=True)
    subprocess.run(["peers/bin/pip", "install", "--quiet", *PYTHON_PEERS], check=True)
    sassy = ["cargo", "install", "--quiet", "--root", "peers", "sassy@0.3.0"]
    subprocess.run(sassy, env=os.environ | {"RUSTFLAGS": "-C target-cpu=native"}, check=True)
    Path("vertebrates.jaspar").write_text(output([*PEERS, "jaspar"]))
    Path("complete").touch()


def unpack(name: str, parts: list[Path]) -> None:
    Path(name).write_bytes(b"".join(gzip.decompress(part.read_bytes()) for part in parts))


def records(name: str) -> list[bytes]:
    """The letters of each record, in upper case."""
    text = Path(name).read_bytes().upper()
    if name.endswith(".fq"):
        return text.split(b"\n")[1::4]
    return [record.partition(b"\n")[2].replace(b"\n", b"") for record in text.split(b"\n>")]


def pairs(chromosome: str) -> list[str]:
    """10,000 patterns of two 20-mers that lie near each other, as paired probes do."""

    def is_probe(letters: str) -> bool:
        triplets = set(zip(letters, letters[1:], letters[2:], strict=False))
        return set(letters) == set("ACGT") and len(triplets) >= 14

    chance = random.Random(1)
    rows: list[str] = []
    while len(rows) < 10_000:
        first = chance.randrange(len(chromosome) - 2000)
        second = first + 20 + chance.randint(100, 1000)
        probes = [chromosome[start : start + 20] for start in (first, second)]
        if all(map(is_probe, probes)):
            rows.append(f"pair{len(rows) + 1}\t{'<100,1000>'.join(probes)}\n")
    return rows


def draw_guides(chromosome: str, count: int, chance: random.Random) -> list[str]:
    guides = list[str]()
    while len(guides) < count:
        start = chance.randrange(len(chromosome) - 23)
        site = chromosome[start : start + 23]
        if site.endswith("GG") and "N" not in site:
            guides.append(site[:20])
    return guides


def write_guides_and_barcodes(chromosome: str) -> None:
    chance = random.Random(7)
    guides = draw_guides(chromosome, 1000, chance)
    many = draw_guides(chromosome, 100_000, random.Random(7))
    for name, library in ("guides.tsv", guides), ("many-guides.tsv", many):
        Path(name).write_text("".join(f"{guide}~3<1>GG\n" for guide in library))
    Path("guides.txt").write_text("".join(f"{guide}\n" for guide in guides))
    for name, count, length, form in (
        ("barcodes.tsv", 384, 8, "^{}~1\n"),
        ("long-barcodes.tsv", 96, 24, "{}~3\n"),
    ):
        barcodes = ("".join(chance.choices("ACGT", k=length)) for _ in range(count))
        Path(name).write_text("".join(map(form.format, barcodes)))


def write_primers() -> None:
    """The first 1,000 pairs, as patterns and as a table of primers."""
    patterns, primers = [], []
    for name, pattern in map(str.split, Path("pairs.tsv").read_text().splitlines()[:1000]):
        left, _, right = pattern.partition("<100,1000>")
        patterns.append(f"{name}\t{left}~2<100,1000>{right}~2\n")
        reverse = right[::-1].translate(str.maketrans("ACGT", "TGCA"))
        primers.append(f"{name} {left} {reverse} 140 1040\n")
    Path("panel.tsv").write_text("".join(patterns))
    Path("primers.tsv").write_text("".join(primers))


def protein_motifs() -> list[str]:
    """300 random regular expressions in the style of short linear motifs, each with a group."""
    chance, residues = random.Random(3), "ACDEFGHIKLMNPQRSTVWY"

    def position() -> str:
        if chance.random() < 0.5:
            return chance.choice(residues)
        return f"[{''.join(chance.sample(residues, chance.randint(2, 5)))}]"

    def stretch(positions: int) -> str:
        between = ["", "", "", ".", "..", ".{0,2}", ".{1,3}"]
        return position() + "".join(
            chance.choice(between) + position() for _ in range(positions - 1)
        )

    def group() -> str:
        forms = [
            f"({stretch(2)}|{stretch(3)})",
            f"({stretch(2)}){{1,3}}",
            f"({stretch(1)}|$)",
            f"({stretch(2)})?{position()}{{2,4}}",
        ]
        return chance.choice(forms)

    return [f"{stretch(chance.randint(3, 4))}{group()}\n" for _ in range(300)]
