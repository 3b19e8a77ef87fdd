"""A whole frame against a catalogue, with its tables and by the same search without them.

Run: python benchmarks/frame.py FOLDER [distinct]. The catalogue is built there once.
Its 1,000 entries are 50 sections with 20 stirrups each. With `distinct` they are 1,000 sections, with plane surfaces
alone, and the frame chooses the same stirrups for them. Both sides meet every row: nothing is sampled.
"""

from timing import print_table  # isort: skip

import gc
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

import numpy as np
from caches import forget_sections

from optimize.section.frame import FrameProblem
from optimize.section.schedule import Schedule, design_frame
from surfaces import Loads, build_catalogue, capacity, list_catalogue, read_table
from surfaces.checks.loads import normal_forces
from surfaces.tables.catalogue_spec import CatalogueSpec
from surfaces.tables.family import StirrupChoices, stirrup_options

ROWS, GROUPS = 100_000, 50
IS_DISTINCT = "distinct" in sys.argv[2:]
DEPTHS = range(800, 1761, 40) if IS_DISTINCT else range(800, 1601, 200)
GRADES, COUNTS = ((45, 50, 55, 60), tuple(range(2, 21, 2))) if IS_DISTINCT else ((45, 60), (4, 8, 12, 16, 20))
STIRRUPS = StirrupChoices(diameters=(8, 10, 12, 14), spacings=(80, 110, 150, 200, 250), fy=500, cover=25)
GRID = [(side * x, y) for y in (55, 110, 165) for x in (30, 90, 150, 210) for side in (-1, 1)]
JOBS = [  # with shear, with warping
    ("N, My, Mx and Mw", False, True),
    ("With Vy, T and Tw too", True, True),
    ("Plane sections: N, My, Mx, Vy and T", True, False),
]
TURNS = {True: 2} if IS_DISTINCT else {False: 5, True: 2}  # by whether meshing counts: the caches hold under 25 shapes
Result = TypeVar("Result")


def i_beam(depth: float) -> dict[str, object]:
    flanges = {"flange": 150, "taper": 70, "bottom_flange": 210, "bottom_taper": 110}
    corners = [(x, y) for x in (-255, 255) for y in (45, 165, depth - 110, depth - 45)]
    return {
        "name": f"I-{depth}",
        "shape": {"type": "i", "width": 600, "depth": depth, "web": 180, **flanges},
        "bars": [{"diameter": 20, "fy": 500, "at": corners}],
        "strands": {"area": 140, "fpy": 1640, "fpu": 1860, "stress": 1100, "counts": COUNTS, "at": GRID},
    }


def frame_loads(with_shear: bool, warping: bool = True) -> Loads:
    """Simple spans, each group with its own greatest moment. A row is a random station under a random combination."""
    rng, group = np.random.default_rng(0), np.arange(ROWS) % GROUPS
    moment = np.geomspace(5e8, 3.5e9, GROUPS)[group]
    span = 14_000 * (moment / 5e8) ** 0.35
    along, factor = rng.random(ROWS), rng.uniform(0.5, 1, ROWS)
    bending, shear = 4 * along * (1 - along) * factor, (1 - 2 * along) * factor

    def scatter(size: float) -> np.ndarray:
        return size * rng.uniform(-1, 1, ROWS)

    forces = {"N": scatter(1.5e5), "Mx": moment * bending, "My": scatter(4e7) * bending, "Mw": scatter(8e9)}
    if with_shear:
        forces |= {"Vy": 4 * moment / span * shear, "T": scatter(1.5e7) * shear, "Tw": scatter(1e7) * shear}
    forces = {name: each for name, each in forces.items() if warping or name not in ("Mw", "Tw")}
    return Loads(**forces, labels={"group": [f"G{each + 1}" for each in group]})


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def compared(seconds: np.ndarray) -> list[str]:
    """From (turn, with tables or without): each side's best and their ratio, then the ratios of single turns."""
    (fast, slow), gains = seconds.min(axis=0), seconds[:, 1] / seconds[:, 0]
    turns = f" (median {np.median(gains):.1f}, {gains.min():.1f} to {gains.max():.1f})" * (len(gains) > 1)
    return [f"{fast:.3g} s", f"{slow:.3g} s", f"{slow / fast:.1f}×{turns}"]


def answers(schedule: Schedule) -> list[list[object]]:
    return [[(each.section, round(each.utilisation, 5)) for each in group.designs] for group in schedule.groups]


def on_the_surface(schedule: Schedule, loads: Loads, folder: Path) -> list[str]:
    """Every row against its group's design, with the table already read."""
    seconds = np.zeros(2)
    for group in (each for each in schedule.groups if each.designs):
        table = read_table(folder / group.designs[0].candidate.entry["path"])
        forces = normal_forces(loads)[group.rows]
        table.lookup(forces), capacity(table.section, forces[:1])  # unpacks the one, and sets up the other
        seconds += timed(partial(table.lookup, forces))[1], timed(partial(capacity, table.section, forces))[1]
    return compared(seconds[None])


def in_turns(problem: FrameProblem, loads: Loads, folder: Path, cold: bool) -> list[str]:
    """No run starts with a table open or a section set up; if `cold`, nor with a shape meshed.

    A turn with tables is the mean of as many runs as last as long as one without: a short run would catch more lulls.
    """
    seconds, found = [], []

    def run(tables: bool) -> float:
        forget_sections(shapes_too=cold)
        gc.collect()  # so that no run clears up after an earlier one
        schedule, taken = timed(partial(design_frame, problem, loads, folder, tables=tables))
        found.append(answers(schedule))
        return taken

    for _ in range(TURNS[cold]):
        slow, fast = run(False), [run(True)]
        while sum(fast) + fast[-1] < slow:
            fast.append(run(True))
        seconds.append((np.mean(fast), slow))
    assert all(each == found[0] for each in found), "the tables changed an answer"
    return compared(np.array(seconds))


def main(folder: Path) -> None:
    keys = {"warping": False} if IS_DISTINCT else {"stirrups": list(stirrup_options(STIRRUPS))}
    build_catalogue(CatalogueSpec(code="ec2-2004", grades=GRADES, shapes=list(map(i_beam, DEPTHS)), **keys), folder)
    entries = list_catalogue(folder)
    surfaces = len({each["surface_hash"] for each in entries})
    print(f"{ROWS:,} rows in {GROUPS} groups; {len(entries):,} entries with {surfaces} distinct surfaces\n", flush=True)
    problem, lines = FrameProblem(group_by="group", stirrups=STIRRUPS if IS_DISTINCT else None), []
    for title, with_shear, warping in JOBS[2 * IS_DISTINCT :]:
        loads = frame_loads(with_shear, warping)
        read = design_frame(problem, loads, folder)  # compiles
        times = [cell for cold in TURNS for cell in in_turns(problem, loads, folder, cold)]
        share = read.verdicts.from_tables / (read.verdicts.from_tables + read.verdicts.exact)
        designed = sum(bool(group.designs) for group in read.groups)
        lines.append([title, *times, f"{share:.1%}", f"{designed} of {GROUPS}"])
        if with_shear and warping:
            lines.append(["The surface alone, with tables in memory", *on_the_surface(read, loads, folder), *[""] * 5])
    times = [each + ", meshing too" * cold for cold in TURNS for each in ("With tables", "Without", "Gain")]
    print_table(["Work", *times, "From tables", "Designed"], *lines)
    print("The designs, runners-up and utilisations are the same with and without tables.")


if __name__ == "__main__":
    os.environ["BIMOMENT_THREADS"] = "1"
    main(Path(sys.argv[1]))
