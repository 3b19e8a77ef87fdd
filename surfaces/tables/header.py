"""What a table's file says about itself."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

import numpy as np
import pyarrow as pa

from surfaces.arrays import Floats
from surfaces.limits.kernel.interpolate import NEGATING, NO_MIRROR, SWAPPING, SWAPPING_TWICE
from surfaces.tables.rows import CUBE
from surfaces.tables.summary import summary_of
from surfaces.tables.table import Table, content_hash, surface_hash
from surfaces.units import NORMAL_FORCES, UNITS

VERSION = 3
SIGNS = (
    "x to the right and y up from the gross centroid; compression positive; strain = e0 + ex*x + ey*y + ew*omega; "
    "(N, My, Mx, Mw) = integral of stress * (1, x, y, omega) dA"
)


def header_of(table: Table, rows: pa.Table, parts: dict[str, int]) -> dict[str, Any]:
    """`parts` counts those of each packed surface. A reader finds the header by its first and last keys."""
    section, units = table.section, UNITS[table.section.units]
    header: dict[str, Any] = {
        "format": "table",
        "version": VERSION,
        "units": {"system": section.units, "length": units.length.label}
        | {name: units.of_force(name).label for name in NORMAL_FORCES},
        "signs": SIGNS,
        "method": table._method,
        "content_hash": content_hash(section, table._method),
        "surface_hash": surface_hash(section, table._method),
        "summary": summary_of(table),
        "section": section.model_dump(mode="json", exclude_none=True),
        "surfaces": {
            name: {
                "mirrored": swept.surface.mirror != NO_MIRROR,
                "paired": swept.surface.mirror >= SWAPPING,
                "quartered": swept.surface.mirror == SWAPPING_TWICE,
                "transform": swept.surface.transform.tolist(),
                "accuracy": asdict(swept.accuracy),
                "phi": swept.surface.phi and asdict(swept.surface.phi),
                "parts": parts[name],
                "blocks": swept.surface.parts.blocks,
                "fields": swept.surface.parts.fields,
            }
            for name, swept in table._sweeps.items()
        },
    }
    return header | {"checksum": checksum_of(header, rows)}


def checksum_of(header: dict[str, Any], rows: pa.Table) -> str:
    digest = hashlib.sha256(json.dumps({**header, "checksum": None}, sort_keys=True).encode())
    for name in (*CUBE, "utilisation", "margin"):
        digest.update(rows[name].fill_null(-1).to_numpy().astype("<f4").tobytes())
    return digest.hexdigest()


def cube_of(about: dict[str, Any]) -> tuple[Floats, int]:
    """The transform, and what the mirror image does."""
    kinds = {"quartered": SWAPPING_TWICE, "paired": SWAPPING, "mirrored": NEGATING}
    return np.array(about["transform"]), next((kind for key, kind in kinds.items() if about.get(key)), NO_MIRROR)
