"""So that no timed run starts with what an earlier one worked out."""

import sys

OF_STEEL = {
    "without_truss",
    "_resistance",
    "stock_of",
    "_prestress",
    "_squared_shears",
    "resistance_of",
    "bending_states",
    "_chords",
    "_steel",
    "bare_girder",
    "_pattern_hash",
    "_places",
}


def forget_sections(shapes_too: bool = True) -> None:
    """Unless `shapes_too`, each outline keeps its mesh and its walls."""
    for name, module in list(sys.modules.items()):
        is_ours = name.startswith(("surfaces.", "optimize.")) and "kernel" not in name
        for key, each in vars(module).items() if is_ours else ():
            if hasattr(each, "cache_clear") and (shapes_too or key in OF_STEEL):
                each.cache_clear()
