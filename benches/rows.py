"""What is measured, and against what."""

import itertools
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import answers
from measure import Answer, Job, run
from structures import cif

POLYA = "target/release/polya"
PEERS = "benches/peers"
GROUPS = "tests/data/groups"
GENERATOR_FILES = sorted(Path(GROUPS).glob("*.g"))


@dataclass(frozen=True)
class Row:
    name: str
    ours: Job
    peer_name: str
    peer: Job
    # Gives the right answer where the peer does another job and is only a yardstick.
    check: Job | None = None
    # Whether the ratio counts towards the geometric mean over the generator files.
    in_mean: bool = False


def polya(arguments: str, answer: Answer = answers.digest) -> Job:
    return Job((POLYA, *shlex.split(arguments)), answer)


def python(script: str, *arguments: str, answer: Answer = answers.digest) -> Job:
    return Job((sys.executable, f"benches/{script}", *arguments), answer)


def gap(generators: Path, script: str = "cycle_index", answer: Answer = answers.gap_index) -> Job:
    words = ("gap", "-q", "-o", "8g", "--quitonbreak", "-c", f'path := "{generators}";;')
    return Job((*words, f"{PEERS}/{script}.g"), answer)


def vcolg(torus: str, options: str) -> Job:
    pipeline = f"nauty-genspecialg -q -g -G{torus} | nauty-vcolg -u {options}"
    return Job(("sh", "-c", pipeline), answers.vcolg_count)


def command_row(arguments: str, answer: Answer, peer_name: str, peer: Job) -> Row:
    return Row(
        f"`{arguments.replace(f'{GROUPS}/', '')}`", polya(arguments, answer), peer_name, peer
    )


def stored_index(group: str, folder: Path) -> str:
    path = folder / f"{group}.json"
    run(polya(f"index {group} --format json").words, path, {})
    return str(path)


def bare_generators(group: str, folder: Path) -> Path:
    """A file that both programs read, with nothing in it but the generators."""
    path = folder / f"{Path(group).stem}.g"
    run(polya(f"group {group}").words, path, {})
    generators = path.read_text().partition("generators:\n")[2].splitlines()
    path.write_text(f"Group({','.join(generators)})\n")
    return path


def counting(folder: Path) -> Iterator[Row]:
    flint = python("peers/flint_breakdown.py", stored_index("D200xD200", folder))
    yield command_row("breakdown D200xD200", answers.digest, "FLINT", flint)
    gmp = python("peers/gmp_count.py", stored_index("D3000xD3000", folder), "3")
    yield command_row("count D3000xD3000 -k 3", answers.digest, "GMP", gmp)
    pari = Job(("gp", "-q", "-f", f"{PEERS}/graphs.gp"), answers.digest)
    yield command_row("count 'pairs(S50)'", answers.digest, "PARI/GP", pari)


def indices(folder: Path) -> Iterator[Row]:
    for path in GENERATOR_FILES:
        row = command_row(f"index @{path}", answers.index_text, "GAP", gap(path))
        yield replace(row, in_mean=True)
    path = bare_generators("D60xD60", folder)
    yield Row("`index @D60xD60.g`", polya(f"index @{path}", answers.index_text), "GAP", gap(path))


def listings() -> Iterator[Row]:
    yardstick = vcolg("5,6", "-m2")
    yield command_row("list D5xD6", answers.lines, "vcolg", yardstick)
    yield command_row("list D5xD6 --ones 15", answers.lines, "vcolg", vcolg("5,6", "-m2 -e15"))
    yield command_row("list D3xD6 -k 3", answers.lines, "vcolg", vcolg("3,6", "-m3"))
    for problem in ("D16xD16 --ones 4", f"@{GROUPS}/fcc-256.txt --ones 4"):
        row = command_row(f"list {problem}", answers.lines, "vcolg on D5xD6", yardstick)
        yield replace(row, check=polya(f"count {problem}", answers.number))
    cell = f"{GROUPS}/fcc-32.txt"
    ours, bsym = python("from_python.py", "sizes", cell), python("peers/bsym_sizes.py", cell)
    yield Row("Python: fcc-32 with 6 ones", ours, "bsym", bsym)


def rules() -> Iterator[Row]:
    script = python("peers/hard_squares.py", "10", answer=answers.number)
    yield command_row(
        "count 'torus(10,10,p4m)' --apart 1", answers.number, "a Python script", script
    )
    wider = "count 'torus(14,14,p4m)' --apart 1"
    row = command_row(wider, answers.number, "the script on 10 x 10", script)
    # The same torus by another construction; the script would need hours.
    yield replace(row, check=polya("count D14xD14 --transpose --apart 1", answers.number))


def large_groups() -> Iterator[Row]:
    for problem, *words in [
        ("S6xS6", "genbg", "6", "6"),
        ("S7xS7", "genbg", "7", "7"),
        ("'pairs(S10)'", "geng", "10"),
        ("'pairs(S14)' --quota '1..13=*,3'", "geng", "-d3", "-D3", "14"),
    ]:
        peer = Job((f"nauty-{words[0]}", "-u", *words[1:]), answers.nauty_count)
        yield command_row(f"list {problem}", answers.lines, words[0], peer)


def stabilisers(folder: Path) -> Iterator[Row]:
    for group in ("D12xD12", f"@{GROUPS}/fcc-32.txt"):
        marks = gap(bare_generators(group, folder), "table_of_marks", answers.digest)
        yield command_row(f"breakdown {group} --by size", answers.digest, "GAP", marks)
    quspin = python("peers/quspin_basis.py", answer=answers.number)
    yield command_row("list C5xC6 --ones 15 --swap --sector 0,3,1", answers.lines, "QuSpin", quspin)


def crystal(arguments: str, answer: Answer) -> Job:
    return Job(("polya-crystal", *shlex.split(arguments)), answer)


def crystals(folder: Path) -> Iterator[Row]:
    salt, metal = cif("PbSnTe", folder), cif("fcc", folder)
    shry = python("peers/crystals.py", "shry", salt, "2", answer=answers.number)
    ours = crystal(f"list {salt} --cell 2x2x2", answers.rows)
    yield Row("crystal: `list PbSnTe.cif --cell 2x2x2`", ours, "SHRY", shry)
    dsenum = python("peers/crystals.py", "dsenum", metal, "12", answer=answers.number)
    ours = crystal(f"list {metal} --index 1..12", answers.rows)
    yield Row("crystal: `list fcc.cif --index 1..12`", ours, "dsenum", dsenum)
    ours = crystal(f"list {metal} --index 1..20", answers.rows)
    check = crystal(f"count {metal} --index 1..20", answers.number)
    yield Row("crystal: `list fcc.cif --index 1..20`", ours, "dsenum on 1..12", dsenum, check)


def against_peers(folder: Path) -> list[Row]:
    kinds = counting(folder), indices(folder), listings(), rules(), large_groups()
    return [*itertools.chain(*kinds, stabilisers(folder), crystals(folder))]


def against_ourselves(folder: Path) -> Iterator[Row]:
    """Jobs that no peer does, each beside a job that it should not cost much more than."""
    modulus, cell = "--mod 1000000007", f"@{GROUPS}/fcc-256.txt"
    for arguments, yardstick in [
        ("count D8xD8", "--version"),
        (f"count {cell} --content 52,51,51,51,51", f"index {cell}"),
        (f"count 'torus(1000,1000,p6m)' {modulus}", "count D1000xD1000 -k 4"),
        ("count 'torus(1000,1000,p4m)' --tiles truchet", "count D1000xD1000 -k 4"),
        ("count 'pairs(S70)'", "count 'pairs(S50)'"),
    ]:
        name = f"`{yardstick.replace(f'{GROUPS}/', '')}`"
        yield command_row(arguments, answers.nothing, name, polya(yardstick, answers.nothing))
    long_listing = replace(polya("list D6xD6", answers.nothing), discard=True)
    for arguments in [
        "list 'torus(8,8,p4m)' --apart 1",
        "list D7xD7 --ones 9 --max-size 28",
        "count 'pairs(S40)' --ones 390",
        "count S20xS20 --ones 200",
        "count D1000xD1000 --content 333333,333333,333334",
        "count S50xS50",
        "count 'pairs(S30)' --content 145,145,145",
        "breakdown C20011+C10007+C11",
    ]:
        row = command_row(arguments, answers.nothing, "`list D6xD6`", long_listing)
        yield replace(row, ours=replace(row.ours, discard=True))
    source = cif("gehlenite", folder)
    ranked = python("from_python.py", "lowest", source, answer=answers.nothing)
    arrays = python("from_python.py", "arrays", source, answer=answers.nothing)
    yield Row("Python: gehlenite 2x2x2, lowest 10", ranked, "its arrays", arrays)
    for group in ("S30", "A30"):
        ours = polya(f"index @{bare_generators(group, folder)}")
        yield Row(f"`index @{group}.g`", ours, f"`index {group}`", polya(f"index {group}"))
    batches = python("from_python.py", "batches", "D5xD6", answer=answers.number)
    yield Row(
        "Python: D5xD6 in batches", batches, "`list D5xD6`", polya("list D5xD6", answers.lines)
    )
