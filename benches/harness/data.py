"""The inputs, made in the current folder from the example data of Debian's packages."""

import gzip
import random
import shutil
import subprocess
from pathlib import Path

from .measure import ROOT

PACKAGES = ["vt-examples", "smalt-examples", "mmseqs2-examples", "gasic-examples", "ncbi-data"]
SHARE = Path("packages/usr/share")
CHROMOSOME = SHARE / "doc/vt/examples/ref/20.fa.gz"
GENOMES = [
    SHARE / f"doc/smalt/test/data/{name}.fa.gz" for name in ("hs37chrXtrunc", "contigs", "genome_1")
]
PROTEINS = SHARE / "doc/mmseqs2/example-data/DB.fasta.gz"
READS = SHARE / "doc/gasic/examples/reads/SRR059298_subset.fastq.gz"
PROSITE = SHARE / "ncbi/data/ncbipros.dat"


def prepare() -> None:
    compiler = ["cc", "-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run([*compiler, ROOT / "benches/hyperscan.c", "-lhs", "-o", "hyperscan"], check=True)
    if Path("complete").exists():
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

    for name in "genomes.fa", "proteins.fa", "reads.fq":
        Path(f"{name}.flat").write_bytes(b"".join(record + b"\n" for record in records(name)))
    chromosome = records("chr20.fa")[0].decode()
    Path("pairs.tsv").write_text("".join(pairs(chromosome)))
    lines = (chromosome[start : start + 60] for start in range(0, 6_000_000, 60))
    Path("slice.fa").write_text(">slice\n" + "\n".join(lines) + "\n")
    proteins = Path("proteins.fa").read_text().split("\n>")
    Path("proteins-slice.fa").write_text("\n>".join(proteins[:200]) + "\n")
    Path("paper.txt").write_text("ATCGGCTCCAGACCAGTACCCGTTCCGTGGT\n")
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
