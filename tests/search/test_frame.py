"""A frame's schedule against brute force. Round piles have only the plane surface, so they sweep quickly."""

import math
import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from specimens import changed

from optimize.section.frame import FrameProblem
from optimize.section.schedule import design_frame
from surfaces import InputError, Loads, build_table, check, write_table
from surfaces.checks.loads import take
from surfaces.tables.catalogue_spec import CatalogueSpec, entries_of
from surfaces.tables.store import table_path
from surfaces.tables.table import content_hash
from surfaces.torsion.mass import stirrup_length

MANUAL = Path(__file__).parents[2] / "docs" / "frames.md"
STRAND = {"area": 100, "fpy": 1640, "fpu": 1860, "stress": 1000}
STIRRUPS = {"diameters": [6, 10], "spacings": [80, 200], "fy": 500, "cover": 25}
OPTIONS = [{"diameter": size, "spacing": gap, "fy": 500, "cover": 25} for size, gap in product((6, 10), (80, 200))]


def pile(diameter):
    def ring(*degrees):
        radius = diameter / 2 - 60
        return [(radius * math.cos(each), diameter / 2 + radius * math.sin(each)) for each in np.radians(degrees)]

    return {
        "name": f"P{diameter}",
        "shape": {"type": "circle", "diameter": diameter},
        "bars": [{"diameter": diameter / 35, "fy": 500, "at": ring(30, 90, 150, 210, 270, 330)}],
        "strands": STRAND | {"counts": [2, 4, 6], "at": ring(60, 240, 120, 300, 0, 180)},
    }


SPEC = CatalogueSpec(code="ec2-2004", grades=[50], shapes=[pile(420), pile(560)], stirrups=OPTIONS)
ENTRIES = [section for _, section in entries_of(SPEC)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    home = tmp_path_factory.mktemp("catalogue")
    for first in range(0, len(ENTRIES), len(OPTIONS)):
        table = build_table(ENTRIES[first])
        for section in ENTRIES[first : first + len(OPTIONS)]:
            write_table(replace(table, section=section), home / table_path(content_hash(section)))
    return home


def frame_loads(seed):
    """The worst rows of a group mix the forces, and are seldom those with the most of any one."""
    rng, group = np.random.default_rng(seed), np.arange(240) % 4
    turn, size = rng.uniform(0, 2 * np.pi, 240), rng.uniform(0.5, 1, 240) * rng.uniform(0.3, 1, 4)[group]
    state = np.where(rng.random(240) < 0.1, "service", "ultimate")
    moment = 2.4e8 * size * np.where(state == "service", 0.1, 1)
    return Loads(
        N=rng.uniform(-5e4, 2e5, 240),
        Mx=moment * np.cos(turn),
        My=moment * np.sin(turn),
        Vy=rng.uniform(0, 1, 240) * rng.uniform(3e4, 2.5e5, 4)[group],
        T=rng.uniform(-4e6, 4e6, 240) * (group < 2),
        state=state,
        labels={"Member": [f"M{each}" for each in group]},
    )


def brute_force(sections, loads, with_bars):
    """For each group, the least steel of each shape and strand count that passes, in order."""
    least = [{} for _ in range(4)]
    for section in sections:
        hoops, strands = section.stirrups, len(section.tendons[0].at)
        area = 100 * strands + math.pi * hoops.diameter**2 / 4 * stirrup_length(section) / hoops.spacing
        area += with_bars * 6 * math.pi * section.bars[0].diameter ** 2 / 4
        ok = check(section, loads).ok
        for group in (group for group in range(4) if ok[group::4].all()):
            key = section.shape, strands
            least[group][key] = min(7850e-9 * area, least[group].get(key, math.inf))
    return [approx(sorted(each.values())[:3]) for each in least]


def masses(schedule):
    return [[each.steel_mass for each in group.designs] for group in schedule.groups]


@pytest.mark.parametrize("seed", range(3))
def test_the_choice_among_entries_is_that_of_brute_force_with_and_without_tables(folder, seed):
    loads, problem = frame_loads(seed), FrameProblem(group_by="member", stirrups=STIRRUPS if seed % 2 else None)
    read, solved = (design_frame(problem, loads, folder, tables=tables) for tables in (True, False))
    assert masses(read) == masses(solved) == brute_force(ENTRIES, loads, True)
    assert len({tuple(each) for each in masses(read)}) > 1
    assert read.verdicts.from_tables > read.verdicts.exact > solved.verdicts.from_tables == 0
    for group in (group for group in read.groups if group.designs):
        best = group.designs[0]
        assert best.utilisation == approx(check(best.section, take(loads, group.rows)).utilisation.max())


def test_a_frame_with_a_shape_needs_no_catalogue_but_reads_one_of_another_stress(folder):
    family = pile(560)
    family["strands"]["stress"] = 1080
    problem = FrameProblem(**family, code="ec2-2004", concrete={"fc": 50}, stirrups=STIRRUPS, group_by="Member")
    sections = [changed(each, tendons=[each.tendons[0].model_dump() | {"stress": 1080}]) for each in ENTRIES[12:]]
    loads = frame_loads(5)
    read = design_frame(problem, loads, folder)
    assert masses(read) == masses(design_frame(problem, loads)) == brute_force(sections, loads, False)
    assert read.verdicts.from_tables > 0


@pytest.mark.parametrize("spacing", [80, 400])
def test_a_frame_with_no_section_to_check_says_why_even_if_its_hoops_are_too_far_apart(spacing):
    keys = {"stirrups": STIRRUPS | {"spacings": [spacing]}, "truss": {"cot_theta": 3}, "concrete": {"fc": 50}}
    with pytest.raises(InputError, match=r"no section can be checked\. truss\.cot_theta = 3 is outside"):
        design_frame(FrameProblem(**pile(560), code="ec2-2004", **keys), Loads(Vy=1e4, T=1e6))


def test_a_group_with_no_shear_gets_the_lightest_stirrups_unless_inclined_tendons_shear_it():
    loads, found = Loads(Mx=5e7), []
    for truss in ({}, {"Vp": 2e5}):
        problem = FrameProblem(**pile(560), code="ec2-2004", concrete={"fc": 50}, stirrups=STIRRUPS, truss=truss)
        sections = [changed(each, truss=truss) for each in ENTRIES[12:]]
        schedule = design_frame(problem, loads)
        assert masses(schedule) == brute_force(sections, loads, False)[:1]
        found.append(schedule.groups[0].designs[0].section.stirrups)
    assert (found[0].diameter, found[0].spacing) == (6, 200) != (found[1].diameter, found[1].spacing)


def test_the_keys_of_a_file_with_no_shape_select_entries_and_replace_their_stress(folder):
    problem = FrameProblem(max_depth=500, strands=STRAND | {"stress": 900, "counts": [4, 6]}, runners_up=5)
    (group,) = design_frame(problem, Loads(Mx=1e7), folder).groups
    sections = [each.section for each in group.designs]
    assert [(each.shape.diameter, len(each.tendons[0].at), each.tendons[0].stress) for each in sections] == [
        (420, 4, 900),
        (420, 6, 900),
    ]


@pytest.fixture
def optimize(run, folder, tmp_path):
    def optimize(keys, rows, *options):
        (tmp_path / "loads.csv").write_text("name,Mx,member\n" + rows)
        (tmp_path / "frame.toml").write_text(f'loads = "loads.csv"\n{keys}')
        return run("optimize", tmp_path / "frame.toml", "--catalogue", folder, *options)

    return optimize


def test_the_command_writes_the_schedule_and_names_what_fails(optimize, tmp_path):
    rows = "light,20,=B1\nheavy,200,B2\nabsurd,9000,B3\nlighter,10,=B1"
    done = optimize('group_by = "member"', rows, "-o", tmp_path / "schedule.csv", "--json")
    light, heavy, absurd = done.json["groups"]
    assert (done.status, light["rows"], light["load"], len(light["runners_up"])) == (1, 2, "light", 2)
    assert light["steel_mass"] < heavy["steel_mass"]
    assert "under absurd" in absurd["reason"]
    assert done.json["verdicts"].keys() == {"from_tables", "exact"}
    schedule = pd.read_csv(tmp_path / "schedule.csv")
    assert schedule["group"].tolist() == ["'=B1", "B2", "B3"]
    assert schedule["key"].tolist()[:2] == [light["key"], heavy["key"]]
    assert "1 of 3 groups have no design" in optimize('group_by = "member"', rows, "-o", tmp_path / "out").out
    assert (tmp_path / "out" / "schedule.csv").exists()


@pytest.mark.parametrize(
    ("keys", "rows", "cause"),
    [
        ('group_by = "membre"', "a,1,B1", "Did you mean 'member'?"),
        ('group_by = "member"', "a,1,B1\nb,1,", "load 2 has a blank member"),
        ('code = "aci318-19"', "a,1,B1", "no entry of"),
        ("bars = [{ area = 100, fy = 500, at = [[0, 50]] }]", "a,1,B1", "entries bring their own"),
        ('group_by = "member"\nshape = { type = "circle", diameter = 400 }', "a,1,B1", "concrete is missing"),
    ],
)
def test_a_bad_frame_is_refused(optimize, keys, rows, cause):
    done = optimize(keys, rows)
    assert (done.status, cause in done.err) == (2, True), done.err


def test_a_frame_programs_export_is_grouped_by_its_own_label(run, folder, tmp_path):
    (tmp_path / "frame.toml").write_text('loads = "forces.csv"\ngroup_by = "Frame"')
    (tmp_path / "forces.csv").write_text(
        "TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3\n"
        "Text,m,Text,Text,KN,KN,KN,KN-m,KN-m,KN-m\n"
        "7,0,ULS,Combination,-50,20,3,4,7,10\n7,3,ULS,Combination,-50,0,3,4,7,40\n12,3,ULS,Combination,0,0,0,0,0,200\n"
    )
    done = run("optimize", tmp_path / "frame.toml", "--catalogue", folder, "--columns", "sap2000", "--json")
    assert (done.status, [(each["name"], each["rows"]) for each in done.json["groups"]]) == (0, [("7", 2), ("12", 1)])


def test_the_schedule_never_replaces_the_loads(optimize, tmp_path):
    assert "overwrite an input" in optimize("", "a,1,B1", "-o", tmp_path / "loads.csv").err


def test_the_manuals_frame(optimize):
    (example,) = re.findall(r"```toml\n.*?\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    done = optimize(example, "a,50,B1\nb,150,B2", "--json")
    assert (done.status, [group["name"] for group in done.json["groups"]]) == (0, ["B1", "B2"])
