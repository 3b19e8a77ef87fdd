"""Where strands may go: a grid of mirrored pairs, and pairs in the top flange."""

from typing import NamedTuple

import numpy as np
import shapely

from optimize.girder.choices import TopStrands
from optimize.girder.setting import Setting
from surfaces.arrays import Floats, Ints
from surfaces.errors import InputError
from surfaces.files.definitions import as_input_errors
from surfaces.section.derived_steel import GRID, LEAST_TO_FACE, strand_grid
from surfaces.section.model import require_buildable
from surfaces.section.shapes import Standard


class Top(NamedTuple):
    """The first so many pairs of top strands."""

    pairs: int = 0
    temporary: bool = False


def _pairs(positions: Floats, centre: float, key: str) -> Floats:
    """(pair, (level, offset)), in the order given."""
    sides: dict[tuple[float, float], list[tuple[float, float]]] = {}
    for x, y in positions.tolist():
        sides.setdefault((round(y, 2), round(abs(x - centre), 2)), []).append((y, x - centre))
    if any(len(pair) != 2 or pair[0][1] * pair[1][1] >= 0 for pair in sides.values()):
        raise InputError(f"{key}: give the grid as pairs, mirrored about one upright line and none on it.")
    return np.array([(pair[0][0], abs(pair[0][1])) for pair in sides.values()]).reshape(-1, 2)


class StrandGrid:
    """Pairs are numbered row by row from the bottom, and within a row in the order of filling."""

    def __init__(self, setting: Setting) -> None:
        self.setting, girder, outline = setting, setting.girder, setting.outline
        positions = np.array(girder.strands.at or strand_grid(setting.plain.shape)).reshape(-1, 2)
        if not len(positions):
            raise InputError("strands.at is missing, and no grid can be derived for this shape.")
        top = girder.top_strands or TopStrands(most=TopStrands().most * isinstance(girder.shape, Standard))
        self._require_buildable({"strands": positions, "top_strands": np.reshape(top.at, (-1, 2))})
        self.centre = float(positions[:, 0].mean())
        pairs = _pairs(positions, self.centre, "strands.at")
        rounded = pairs[:, 0].round(2)
        self.fill_order: Ints = np.argsort(rounded, kind="stable")
        self.level, self.offset = pairs[self.fill_order].T
        _, firsts, self.row, self.row_room = np.unique(rounded[self.fill_order], True, True, True)
        self.row_levels, self.rank = self.level[firsts], np.arange(len(pairs)) - firsts[self.row]

        middle = (outline.bounds[1] + outline.bounds[3]) / 2
        self.is_low = self.level < middle
        bars = [*setting.bare.bars, *filter(None, [girder.added_bars])]
        taken = np.vstack([positions, *(np.reshape(each.at, (-1, 2)) for each in bars)])
        self.top = (_pairs(np.array(top.at), self.centre, "top_strands.at") if top.at else self._top(taken))[
            : top.most // 2
        ]
        self.tops = [Top(), *(Top(n + 1, kind == "temporary") for n in range(len(self.top)) for kind in top.kinds)]

        upper = [(y, abs(x - self.centre)) for x, y in taken.tolist() if y >= middle] + self.top.tolist()
        in_the_way = [y for y, offset in upper if abs(offset - self.offset.min()) < GRID / 2]
        self.ceiling: float = min([outline.bounds[3], *in_the_way]) - GRID
        paths = [
            shapely.MultiLineString([[(x, y), (x, self.ceiling)] for x in (self.centre - offset, self.centre + offset)])
            for y, offset in zip(self.level, self.offset, strict=True)
        ]
        clear = shapely.contains(outline.buffer(-GRID / 2), paths)
        in_column = np.abs(self.offset - self.offset[clear].min(initial=np.inf)) < 0.01
        self.can_harp = self.is_low & clear & in_column & bool(girder.harping)

    def _require_buildable(self, groups: dict[str, Floats]) -> None:
        setting = self.setting
        points = {key: tuple(map(tuple, at.tolist())) for key, at in groups.items() if len(at)}
        strands = {key: setting.tendons.model_copy(update={"at": at}) for key, at in points.items()}
        added = {"added_bars": setting.girder.added_bars} if setting.girder.added_bars else {}
        with as_input_errors():
            require_buildable(setting.plain, {**strands, **added})

    def _top(self, taken: Floats) -> Floats:
        """Under the top face, from the middle outward, clear of the other steel and of the harped strands' path."""
        outline = self.setting.outline
        level, offsets = outline.bounds[3] - GRID, np.arange(GRID / 2, self.setting.profile.width / 2, GRID)
        core, found = outline.buffer(-LEAST_TO_FACE + 1e-3), []
        for offset in offsets[np.abs(offsets - self.offset.min()) > 0.99 * GRID].tolist():
            pair = np.array([(self.centre - offset, level), (self.centre + offset, level)])
            if (
                shapely.contains_xy(core, pair).all()
                and np.linalg.norm(taken[:, None] - pair, axis=2).min() > 0.75 * GRID
            ):
                found.append((level, offset))
        return np.reshape(found, (-1, 2))

    def __len__(self) -> int:
        return len(self.level)

    def points(self, pairs: Floats) -> tuple[tuple[float, float], ...]:
        """Both strands of each (level, offset)."""
        return tuple((self.centre + side * offset, level) for level, offset in pairs.tolist() for side in (-1, 1))
