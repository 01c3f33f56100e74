"""The peers that are Python packages. The harness runs this in an environment that has them.

`peers.py jaspar` prints JASPAR's CORE vertebrates. `peers.py PEER TEXT ARGUMENT...` prepares a
search of TEXT. Then, for each line of standard input, it prints its hits and the seconds taken.
"""

import math
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

Scan = Callable[[], int]


def print_jaspar() -> None:
    import pyjaspar

    release = pyjaspar.jaspardb(release="JASPAR2026")
    for motif in release.fetch_motifs(collection="CORE", tax_group=["vertebrates"]):
        print(f">{motif.matrix_id}\t{motif.name}")
        for base in "ACGT":
            print(base, "[", *motif.counts[base], "]")


def counts(accession: str) -> list[list[list[float]]]:
    """The rows of that matrix, or of all for `*`."""
    entries = (
        entry.splitlines() for entry in Path("vertebrates.jaspar").read_text().split(">")[1:]
    )
    chosen = (rows for header, *rows in entries if accession in ("*", header.split()[0]))
    return [[[float(count) for count in row.split()[2:-1]] for row in rows] for rows in chosen]


def with_sassy(text: str, string: str, edits: str) -> Scan:
    import sassy

    searcher = sassy.Searcher("iupac", rc=False)
    # There, N matches every base and X none.
    letters = text.translate(str.maketrans("N\n", "XX")).encode()
    return lambda: len(searcher.search(string.encode(), letters, int(edits)))


def with_moods(text: str, accession: str, bits: str = "") -> Scan:
    import MOODS.scan
    import MOODS.tools

    background = [0.25] * 4
    matrices = [MOODS.tools.log_odds(rows, background, 0.1) for rows in counts(accession)]
    matrices += [MOODS.tools.reverse_complement(matrix) for matrix in matrices]
    thresholds = [
        float(bits) * math.log(2)
        if bits
        else MOODS.tools.threshold_from_p(matrix, background, 1e-4)
        for matrix in matrices
    ]
    scanner = MOODS.scan.Scanner(7)
    scanner.set_motifs(matrices, background, thresholds)
    return lambda: sum(map(len, scanner.scan(text)))


def with_lightmotif(text: str, accession: str, bits: str) -> Scan:
    from lightmotif import lib as lightmotif

    rows: dict[str, Iterable[int]] = {
        base: [round(count) for count in row]
        for base, row in zip("ACGT", counts(accession)[0], strict=True)
    }
    forward = lightmotif.CountMatrix(rows).normalize(0.025).log_odds()
    matrices = forward, forward.reverse_complement()
    letters = "".join(letter if letter in "ACGT" else "N" for letter in text)

    def scan() -> int:
        striped = lightmotif.stripe(letters)
        return sum(
            len(list(lightmotif.scan(matrix, striped, threshold=float(bits))))
            for matrix in matrices
        )

    return scan


def serve(peer: str, file: str, *arguments: str) -> None:
    peers: dict[str, Callable[..., Scan]] = {
        "sassy": with_sassy,
        "MOODS": with_moods,
        "lightmotif": with_lightmotif,
    }
    scan = peers[peer](Path(file).read_text(), *arguments)
    for _ in sys.stdin:
        began = time.perf_counter()
        print(scan(), time.perf_counter() - began, flush=True)


if sys.argv[1:] == ["jaspar"]:
    print_jaspar()
else:
    serve(*sys.argv[1:])
