"""The table file. docs/formats.md describes it for readers that do not use this package."""

import json
import os
import re
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.parquet as pq
from pydantic_core import from_json

from surfaces.errors import InputError, located
from surfaces.section.model import Section
from surfaces.storage import PathLike, read_bytes, read_errors, write_whole
from surfaces.tables.appendix import Part, appendix_of, footer_start, has_appendix, is_sound, with_appendix
from surfaces.tables.first_use import Value
from surfaces.tables.header import VERSION, checksum_of, cube_of, header_of
from surfaces.tables.packing import Packed, in_parts
from surfaces.tables.phi import Phi
from surfaces.tables.rows import STRAINS, nodes_of, rows_of
from surfaces.tables.surface import Nodes, Surface
from surfaces.tables.sweep import Accuracy, Sweep
from surfaces.tables.table import FIRST_METHOD, Table
from surfaces.tables.unpacking import Parts
from surfaces.units import NORMAL_FORCES, UNITS

METADATA_KEY = b"bimoment"
HEADER_END = re.compile(rb'"checksum": "\w+"}')
MOST_BYTES, ZSTD_LEVELS = 2e6, (9, 16)  # the second saves 7%, and takes ten times as long


def table_bytes(table: Table) -> bytes:
    units = UNITS[table.section.units]
    rows = pa.concat_tables(rows_of(name, swept, units) for name, swept in table._sweeps.items())
    parts = {
        name: [part.to_bytes() for make in swept.surface.parts.makers for part in in_parts(make())]
        for name, swept in table._sweeps.items()
    }
    header = header_of(table, rows, {name: len(own) for name, own in parts.items()})
    floats = [*NORMAL_FORCES, *STRAINS, "utilisation", "margin"]
    options = {"use_dictionary": ["surface"], "use_byte_stream_split": floats}
    for level in ZSTD_LEVELS:
        content = parquet_bytes(rows, header, compression_level=level, **options)
        content = with_appendix(content, [part for own in parts.values() for part in own], level)
        if len(content) <= MOST_BYTES:
            break
    return content


def parquet_bytes(rows: pa.Table, header: dict[str, Any], **options: Any) -> bytes:
    sink = pa.BufferOutputStream()
    described = rows.replace_schema_metadata({METADATA_KEY: json.dumps(header)})
    pq.write_table(described, sink, compression="zstd", write_page_checksum=True, **options)
    return sink.getvalue().to_pybytes()


class NewerError(InputError):
    pass


class DamagedError(InputError):
    pass


@contextmanager
def _opened(content: bytes | BinaryIO, kind: str, newest: int) -> Iterator[tuple[dict[str, Any], pq.ParquetFile]]:
    try:
        source = pa.BufferReader(content) if isinstance(content, bytes) else content
        file = pq.ParquetFile(source, page_checksum_verification=True)
        header = json.loads((file.metadata.metadata or {}).get(METADATA_KEY, "{}"))
        if header.get("format") != kind:
            raise InputError(f"this parquet file is not a bimoment {kind}.")
        if header["version"] > newest:
            raise NewerError(
                f"the {kind} has format version {header['version']}, which is newer than the version "
                f"{newest} that this release reads. Upgrade bimoment."
            )
        yield header, file
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise DamagedError(f"the {kind} is damaged, or is not a parquet file. Build it again.") from error


def read_parquet(path: Path, kind: str, newest: int) -> tuple[dict[str, Any], pa.Table]:
    """The header and rows of one of this package's parquet files."""
    with _opened(read_bytes(path), kind, newest) as (header, file):
        return header, file.read(use_threads=False)


def read_header(path: Path) -> dict[str, Any]:
    """From the file's footer alone."""
    with read_errors(), path.open("rb") as source:
        with suppress(OSError, ValueError, KeyError, TypeError):  # whatever is wrong, the parquet reader names it
            source.seek(-8, os.SEEK_END)
            size, mark = struct.unpack("<I4s", source.read(8))
            source.seek(-8 - size, os.SEEK_END)
            if mark == b"PAR1" and (header := _header_in(source.read(size))):
                return header
        with _opened(source, "table", VERSION) as (header, _):
            return header


def write_table(table: Table, path: PathLike) -> None:
    write_whole(path, table_bytes(table))


def read_checked(path: Path, key: str | None = None) -> tuple[dict[str, Any], bytes, list[Part]]:
    """A table's header, content and packed parts, once its checksum, and the content hash if given, are right."""
    content = read_bytes(path)
    header, parts = _as_written(content) or (_header_of_rows(content), [])
    with _as_damage():
        if key not in (None, header["content_hash"]):
            raise InputError("it holds another entry than its folder names")
    return header, content, parts


def _as_written(content: bytes) -> tuple[dict[str, Any], list[Part]] | None:
    header = is_sound(content) and _header_in(content[footer_start(content) :])
    return (header, appendix_of(content)) if header else None


def _header_in(footer: bytes) -> dict[str, Any] | None:
    """It stands there as plain text, and to find it is four times quicker than to parse the footer."""
    start = footer.find(b'{"format": "table"')
    if start >= 0 and (last := HEADER_END.search(footer, start)):
        with suppress(ValueError):  # a later version may end otherwise
            header: dict[str, Any] = from_json(footer[start : last.end()])  # three times as fast as `json`
            return header if header["version"] <= VERSION else None
    return None


def _header_of_rows(content: bytes) -> dict[str, Any]:
    """Of a table of version 1, or one that another program has copied. Anything else is refused."""
    with _opened(content, "table", VERSION) as (header, file):
        rows = file.read(use_threads=False)
    with _as_damage():
        if has_appendix(content) or header["checksum"] != checksum_of(header, rows):
            raise InputError("its checksum does not match")
        if any(about.get("phi") for about in header["surfaces"].values()):
            raise InputError("another program has rewritten it, and left out what lookups read")
    return header


def read_table(path: PathLike) -> Table:
    return read_entry(path, None)


def read_entry(path: PathLike, key: str | None) -> Table:
    """`key` is the content hash to expect, if any. The checksum vouches for the parts that are made later."""
    with located(path):
        header, content, parts = read_checked(Path(path), key)
        with _as_damage():
            section, sweeps = partial(_made, path, Section.model_validate, header["section"]), {}
            for name, about in header["surfaces"].items():
                nodes = partial(_read_nodes, content, name, len(about["transform"]), header["units"]["system"])
                own, parts = parts[: (count := about.get("parts", 1))], parts[count:]
                surface = partial(_made, path, _surface, about, own) if own else nodes().surface(*cube_of(about))
                sweeps[name] = Sweep(Accuracy(**about["accuracy"]), surface, partial(_made, path, nodes))
            return Table(section, sweeps, header.get("method", FIRST_METHOD))


def _made(path: PathLike, make: Callable[..., Value], *given: Any) -> Value:
    with located(path), _as_damage():
        return make(*given)


def _surface(about: dict[str, Any], parts: list[Part]) -> Surface:
    makers, phi = [partial(_packed, part) for part in parts], about["phi"] and Phi(**about["phi"])
    stored = Parts(makers, about["blocks"], about["fields"]) if "parts" in about else makers[0]()
    return Surface(*cube_of(about), stored, phi)


def _packed(part: Part) -> Packed:
    return Packed.from_bytes(part())


def _read_nodes(content: bytes, name: str, width: int, system: str) -> Nodes:
    with _opened(content, "table", VERSION) as (_, file):
        return nodes_of(name, width, file.read(use_threads=False), UNITS[system])


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except DamagedError:
        raise
    except (ValueError, LookupError, TypeError, struct.error, pa.ArrowException) as error:
        cause = error if isinstance(error, InputError) else "a column or header entry is missing or wrong"
        raise DamagedError(f"the table is damaged: {cause}. Build it again.") from error
