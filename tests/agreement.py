#!/usr/bin/env python3
"""agreement.py VLG: check that vlg agrees with the tools that its users already have.

Needs Debian's emboss, pftools, exonerate, bedtools, tabix, genometools and graphviz, and PyPI's
edlib and MOODS-python.
"""

import csv
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import edlib
import MOODS.scan
import MOODS.tools

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
VLG = str(Path(sys.argv.pop(1)).resolve())

DNA_PATTERNS = [
    ("AN(6,7)CCN(2,6)GT", 0),
    ("GGGN(1,7)GGGN(1,7)GG", 0),
    ("RGKTCAN(0,25)[AT]{C}TCA", 0),
    ("GAATTC", 0),
    ("GAATTC", 1),
    ("TTGACAN(15,19)TATAAT", 2),
    ("TTGACAN(15,19)TATAAT", 3),
    ("CWGGN(2,9)AGRTC", 1),
]
PROTEIN_PATTERNS = [
    "N-{P}-[ST]-{P}.",
    "[AG]-x(4)-G-K-[ST].",
    "C-x(2,4)-C-x(3,30)-[LIVM].",
    "[RK]-x(2,3)-[DE]-x(2,3)-Y.",
    "<M-x(0,4)-[KR]-x(1,3)-L.",
    "[KR]-x(1,6)-[AEL]>.",
    "L-x(0,2)-[AK]-[G>].",
]


def run(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def table(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def records(name: str) -> dict[str, str]:
    entries = (entry.partition("\n") for entry in Path(name).read_text().split(">")[1:])
    return {header.split()[0]: lines.replace("\n", "") for header, _, lines in entries}


def reverse_complement(letters: str) -> str:
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


class Agreement(unittest.TestCase):
    def setUp(self) -> None:
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        chance = random.Random(1)
        for name, sample, letters in [
            ("dna.fa", "lambda.fa", "ACGT"),
            ("proteins.fa", "lambda-proteins.fa", "ACDEGKLMNPRSTY"),
        ]:
            shutil.copy(EXAMPLES / sample, name)
            with open(name, "a") as file:
                for number in range(300):
                    sequence = "".join(chance.choices(letters, k=chance.randint(20, 200)))
                    file.write(f">random{number}\n{sequence}\n")

    def assert_same(self, ours: list[tuple[str, ...]], theirs: list[tuple[str, ...]]) -> None:
        self.assertTrue(ours)
        self.assertEqual((set(ours) - set(theirs), set(theirs) - set(ours)), (set(), set()))
        self.assertEqual(len(ours), len(set(ours)))

    def test_spans_are_those_of_fuzznuc(self) -> None:
        for pattern, mismatches in DNA_PATTERNS:
            with self.subTest(pattern=pattern, mismatches=mismatches):
                flags = ["--strand", "both", "--format", "tsv", "-m", str(mismatches)]
                ours = table(run(VLG, "search", *flags, pattern, "dna.fa"))
                flags = ["-auto", "-stdout", "-complement", "-rformat", "excel"]
                flags += ["-pmismatch", str(mismatches), "-pattern", pattern]
                rows = table(run("fuzznuc", "dna.fa", *flags))
                theirs = [row for row in rows if row["Start"] != "Start"]
                self.assert_same(
                    [(row["record"], row["start"], row["end"], row["strand"]) for row in ours],
                    [(row["SeqName"], row["Start"], row["End"], row["Strand"]) for row in theirs],
                )

    def test_maximal_spans_are_those_of_ps_scan(self) -> None:
        for pattern in PROTEIN_PATTERNS:
            with self.subTest(pattern=pattern):
                ours = run(VLG, "search", "--report", "maximal", pattern, "proteins.fa")
                flags = ["-x", "0", "-o", "pff", "-p", pattern.removesuffix(".")]
                theirs = run("ps_scan.pl", *flags, "proteins.fa")
                self.assert_same(
                    [tuple(line.split("\t")) for line in ours.splitlines()],
                    [tuple(line.split("\t")[:3]) for line in theirs.splitlines()],
                )

    def test_edit_distances_are_those_of_edlib(self) -> None:
        for string, edits in ("GCTGGTGGCG", 2), ("TTGACATAAATACCACTGGC", 6):
            with self.subTest(string=string):
                flags = ["--indels", "--report", "ends", "--format", "tsv"]
                ours = table(run(VLG, "search", *flags, f"{string}~{edits}", "dna.fa"))
                theirs: list[tuple[str, ...]] = []
                for name, letters in records("dna.fa").items():
                    for end in range(1, len(letters) + 1):
                        # Read backwards, the stretches that end here are prefixes.
                        before = letters[max(0, end - 2 * len(string)) : end][::-1]
                        distance = edlib.align(string[::-1], before, "SHW")["editDistance"]
                        if distance <= edits:
                            theirs.append((name, str(end), str(distance)))
                self.assert_same(
                    [(row["record"], row["end"], row["mismatches"]) for row in ours], theirs
                )

    def test_scores_are_those_of_moods(self) -> None:
        library, background = EXAMPLES / "factors.jaspar", [0.3, 0.2, 0.2, 0.3]
        for entry in library.read_text().split(">")[1:]:
            header, *rows = entry.splitlines()
            with self.subTest(matrix=header):
                flags = ["--matrices", str(library), "--gc", "0.4", "--strand", "both"]
                pattern = f"[:{header.split()[0]}:]~5bits"
                found = table(run(VLG, "search", *flags, "--format", "tsv", pattern, "dna.fa"))
                ours = {
                    (row["record"], row["start"], row["strand"]): float(row["score"])
                    for row in found
                }
                counts = [[float(count) for count in row.split()[2:-1]] for row in rows]
                forward = MOODS.tools.log_odds(counts, background, 0.1)
                matrices = [forward, MOODS.tools.reverse_complement(forward)]
                # MOODS scores in natural logarithms.
                scanner = MOODS.scan.Scanner(7)
                scanner.set_motifs(matrices, background, [5 * math.log(2)] * 2)
                theirs: dict[tuple[str, str, str], float] = {
                    (name, str(hit.pos + 1), strand): hit.score / math.log(2)
                    for name, letters in records("dna.fa").items()
                    for strand, hits in zip("+-", scanner.scan(letters), strict=True)
                    for hit in hits
                }
                self.assert_same(list(ours), list(theirs))
                self.assertLess(max(abs(ours[site] - theirs[site]) for site in ours), 0.001)

    def test_products_are_those_of_ipcress(self) -> None:
        genome, chance = records("dna.fa")["lambda"], random.Random(2)
        with open("primers.txt", "w") as file:
            for number, start in enumerate(chance.sample(range(48_000), 50)):
                site = genome[start : start + 400]
                print(f"p{number}", site[:12], reverse_complement(site[-12:]), 50, 900, file=file)
        ours = table(
            run(VLG, "amplicons", "-m", "2", "--single-primer", "-f", "primers.txt", "dna.fa")
        )
        lines = run("ipcress", "-m", "2", "-p", "no", "primers.txt", "dna.fa").splitlines()
        theirs = [line.split() for line in lines if line.startswith("ipcress:")]
        self.assert_same(
            [
                (
                    row["record"],
                    row["pair"],
                    row["size"],
                    str(int(row["start"]) - 1),
                    str(int(row["forward_mismatches"]) + int(row["reverse_mismatches"])),
                )
                for row in ours
            ],
            [
                (row[1].split(":")[0], row[2], row[3], row[5], str(int(row[6]) + int(row[9])))
                for row in theirs
            ],
        )

    def test_bed_and_gff_are_taken_as_they_are(self) -> None:
        patterns = ["-e", "TTGAC<15,19>TATAA", "-e", "GAATTC<0,900>GGATCC", "-e", "<2>CCGGTTAA"]
        for report in "ends", "spans", "maximal", "disjoint", "combinations":
            with self.subTest(report=report):
                search = [VLG, "search", "--strand", "both", "-m", "1", "--report", report]
                search += [*patterns, "dna.fa", "--format"]
                for name in "hits.bed", "hits.bed.gz", "hits.gff":
                    run(*search, name.split(".")[1], "-o", name)
                cut = run("bedtools", "getfasta", "-s", "-tab", "-fi", "dna.fa", "-bed", "hits.bed")
                theirs = [line.split("\t")[1] for line in cut.splitlines()]
                ours = [row["match"] for row in table(run(*search, "tsv"))]
                self.assertTrue(ours)
                self.assertEqual(sorted(ours), sorted(theirs))

                run("tabix", "-f", "-p", "bed", "hits.bed.gz")
                rows = Path("hits.bed").read_text().splitlines()
                indexed = run("tabix", "hits.bed.gz", "lambda").splitlines()
                self.assertEqual(indexed, [row for row in rows if row.startswith("lambda\t")])
                self.assertIn(
                    "valid", run("gt", "-q", "gff3validator", "-typecheck", "so", "hits.gff")
                )

    def test_hits_across_an_origin_are_taken_as_they_are(self) -> None:
        search = [VLG, "search", "--circular", "GGTTACG<0,3>GGGCGGCG", "dna.fa", "--format"]
        for name in "hits.bed", "hits.bed.gz", "hits.gff":
            run(*search, name.split(".")[1], "-o", name)
        cut = run("bedtools", "getfasta", "-tab", "-fi", "dna.fa", "-bed", "hits.bed")
        self.assertEqual(cut.split()[1::2], ["GGGCGGCG", "GGTTACG"])
        run("tabix", "-p", "bed", "hits.bed.gz")
        self.assertIn("valid", run("gt", "-q", "gff3validator", "-typecheck", "so", "hits.gff"))

    def test_the_blocks_of_bed12_are_the_strings(self) -> None:
        flags = ["--strand", "both", "--report", "combinations", "--format", "bed"]
        run(VLG, "search", *flags, "AAC<3,9>GG<1,4>TCA", "dna.fa", "-o", "hits.bed")
        cut = run(
            "bedtools", "getfasta", "-s", "-split", "-tab", "-fi", "dna.fa", "-bed", "hits.bed"
        )
        self.assertEqual({line.split("\t")[1] for line in cut.splitlines()}, {"AACGGTCA"})

    def test_graphviz_reads_the_graph(self) -> None:
        Path("odd.fa").write_text('>a"\\b&\nCTGGCCCCGCTCCACGTTGAGCGGCGCTGAG\n')
        run(VLG, "graph", "--format", "dot", "C<0,3>G<3,10>A", "odd.fa", "-o", "graph.dot")
        self.assertEqual(run("dot", "-Tplain", "graph.dot").count("\nnode "), 25)


if __name__ == "__main__":
    unittest.main()
