"""The section on the tools that people use today."""

from .data import PEERS
from .measure import Contestant, milliseconds, process, race, ratio, search, section, serving
from .speed import amplicons
from .workloads import WORKLOADS, dna_expression


def peers() -> str:
    rows = []

    def add_race(label: str, tool: str, theirs: Contestant, ours: Contestant) -> None:
        peer, own = race({"peer": theirs, "vlg": ours}, 5).values()
        rows.append([f"{label}, `{tool}`", milliseconds(peer), milliseconds(own), ratio(peer, own)])

    def add(label: str, tool: str, command: list[str], *arguments: str) -> None:
        add_race(label, tool, process(command), process(search(*arguments)))

    for name in "dense", "promoter", "quadruplex", "mismatch":
        *flags, pattern = WORKLOADS[name].words()
        spans = ["--report", "spans", *flags, pattern, "slice.fa"]
        if not flags:
            expression = dna_expression(pattern)
            ripgrep = ["rg", "-j1", "--count-matches", expression, "genomes.fa.flat"]
            add(name, "rg", ripgrep, "-c", "--report", "disjoint", pattern, "genomes.fa")
            seqkit = ["seqkit", "locate", "--quiet", "-j1", "-Prip", f'"{expression}"', "slice.fa"]
            add(name, "seqkit locate", seqkit, *spans)
        spelled = pattern.replace("<", "N(").replace(">", ")")
        fuzznuc = [
            "fuzznuc",
            "-auto",
            "-stdout",
            "-rformat",
            "excel",
            "slice.fa",
            "-pattern",
            spelled,
        ]
        add(name, "fuzznuc", [*fuzznuc, "-pmismatch", flags[-1] if flags else "0"], *spans)
    ps_scan = ["ps_scan.pl", "-r", "-x", "0", "-d", "prosite.dat", "proteins-slice.fa"]
    add(
        "prosite",
        "ps_scan.pl",
        ps_scan,
        "--report",
        "maximal",
        "-f",
        "prosite.dat",
        "proteins-slice.fa",
    )
    indexing = process(["bowtie-build", "--quiet", "chr20.fa", "chr20"])()
    bowtie = process(["bowtie", "-v", "3", "-a", "-r", "-x", "chr20", "guides.txt"])
    add_race("guides", "bowtie -v 3 -a", bowtie, WORKLOADS["guides"].vlg())
    ipcress = process(["ipcress", "-m", "2", "-p", "no", "primers.tsv", "chr20.fa"])
    add_race("amplicons", "ipcress", ipcress, amplicons())
    for name in "indels", "adapter":
        workload = WORKLOADS[name]
        string, edits = workload.words()[-1].split("~")
        sassy = [
            "peers/bin/sassy",
            "search",
            "-j1",
            "--no-rc",
            "-a",
            "dna",
            "-k",
            edits,
            "-p",
            string,
        ]
        add_race(name, "sassy search", process([*sassy, workload.file]), workload.vlg())
    for name, tool, arguments in [
        ("indels", "sassy", WORKLOADS["indels"].words()[-1].split("~")),
        ("adapter", "sassy", WORKLOADS["adapter"].words()[-1].split("~")),
        ("matrix", "MOODS", ["MA0139.2", "12"]),
        ("matrix", "lightmotif", ["MA0139.2", "12"]),
    ]:
        workload = WORKLOADS[name]
        expected = workload.count if tool == "MOODS" else None
        with serving([*PEERS, tool, f"{workload.file}.flat", *arguments], expected) as scan:
            add_race(f"{name}, scan alone", tool, scan, workload.vlg())
    with serving([*PEERS, "MOODS", "slice.fa.flat", "*"]) as scan:
        add_race(
            "library, scan alone",
            "MOODS",
            scan,
            process(search("-c", *WORKLOADS["library"].words(), "slice.fa")),
        )
    note = f"On one thread, best of 5. Bowtie's index takes {indexing:.0f} s more, once."
    return section("Other peers", note, ["Workload and peer", "Peer, ms", "vlg, ms", "Ratio"], rows)
