"""Every check of a section under a table of loads."""

from collections.abc import Iterator

import numpy as np

from surfaces.arrays import Floats, Ints, Mask, Utilisation, length_of
from surfaces.checks.actions import without_round_off
from surfaces.checks.beam import Beam
from surfaces.checks.blocks import BLOCK_ROWS
from surfaces.checks.loads import Loads, fused, in_state, normal_forces, states_of, take, truss_forces
from surfaces.checks.protocol import Code
from surfaces.checks.record import Check, Findings, gathered, in_numbers
from surfaces.checks.shear import Detail, shear_findings
from surfaces.checks.stresses import stress_findings
from surfaces.checks.unchecked import unchecked_rules

LEAST_ECCENTRICITY = 20.0  # mm
EITHER_WAY = np.array([[1.0], [-1.0]])


def has_shear(beam: Beam, loads: Loads) -> Mask:
    return (truss_forces(loads) != 0).any(axis=1) | bool(beam.section.truss.Vp)


def surface_of(beam: Beam, utilisation: Utilisation) -> Utilisation:
    """`utilisation` for rows of four forces, whether or not the beam warps."""
    return lambda forces: utilisation(np.asarray(forces)[:, : 4 if beam.warping else 3])


def assess(
    code: Code,
    beam: Beam,
    loads: Loads,
    utilisation: Utilisation,
    detail: Detail = "all",
    lists_unchecked: bool = False,
) -> Findings:
    """Check the loads, asking `utilisation` about the interaction surface."""
    surface, loads = surface_of(beam, utilisation), without_round_off(beam, loads)

    def parts() -> Iterator[tuple[Ints, Findings]]:
        ultimate = in_state(loads, "ultimate")
        for rows in _chunks(ultimate):
            yield rows, normal_findings(code, beam, take(loads, rows), surface, detail)
        for rows in _chunks(ultimate & has_shear(beam, loads)):
            yield rows, shear_findings(code, beam.under(rows), take(loads, rows), surface, detail)
        for state in (each for each in states_of(loads) if each != "ultimate"):
            for rows in _chunks(in_state(loads, state)):
                yield rows, stress_findings(code, beam, take(loads, rows), state)
        if code.is_standard and (loads["Mw"].any() or loads["Tw"].any()):
            note = "Mw and Tw are checked by mechanics added to the code, not by one of its clauses."
            yield np.arange(0), Findings(notes=(note,))
        if beam.section.truss.temporary:
            yield np.arange(0), Findings(notes=("The detailing rules are not applied to a stage of construction.",))
        if lists_unchecked:
            yield np.arange(0), Findings(not_checked=unchecked_rules(code.unchecked, beam, loads))

    return gathered(len(loads), parts())


def _chunks(wanted: Mask) -> list[Ints]:
    rows = np.flatnonzero(wanted)
    return [rows[start : start + BLOCK_ROWS] for start in range(0, len(rows), BLOCK_ROWS)]


def normal_findings(code: Code, beam: Beam, loads: Loads, surface: Utilisation, detail: Detail = "all") -> Findings:
    forces = normal_forces(loads)
    checks = [Check("normal forces", code.normal_clause, "", surface(forces), np.ones(len(loads)))]
    if code.least_eccentricity:
        clause, share = code.least_eccentricity
        off_centre = _off_centre(beam, forces, share, surface)
        checks.append(Check("least eccentricity", clause, "", off_centre, np.ones(len(loads))))
    if detail != "strength" and not beam.section.truss.temporary:
        checks += code.bending_rules(beam, fused(loads, is_light=True, only_ratios=detail != "all"))
    return in_numbers(Findings(tuple(checks)))


def _off_centre(beam: Beam, forces: Floats, share: float, surface: Utilisation) -> Floats:
    """Utilisation with compression moved out to the least eccentricity, one axis at a time, either way."""
    left, low, right, high = beam.geometry.bounds
    least = [forces[:, 0] * max(share * extent, LEAST_ECCENTRICITY) for extent in (right - left, high - low)]
    sizes, utilisation = [np.abs(forces[:, 1]), np.abs(forces[:, 2])], np.full(len(forces), np.nan)
    too_small = [np.flatnonzero(size < limit) for size, limit in zip(sizes, least, strict=True)]
    if any(map(len, too_small)) and beam.walls.parts.is_round:  # it has no weak axis
        too_small, forces = [np.flatnonzero(length_of(*sizes) < limit) for limit in least], forces * (1, 0, 0, 1)
    about_y, about_x = too_small
    if len(rows := np.concatenate(too_small)):
        moved, split = forces.T.take(np.tile(rows, 2), axis=1).reshape(4, 2, -1), len(about_y)
        moved[1, :, :split], moved[2, :, split:] = EITHER_WAY * least[0][about_y], EITHER_WAY * least[1][about_x]
        used = np.maximum(*surface(moved.reshape(4, -1).T).reshape(2, -1))
        utilisation[about_y] = used[:split]
        utilisation[about_x] = np.fmax(utilisation[about_x], used[split:])
    return utilisation
