"""Bytes between a parquet file's rows and its footer. Parquet readers pass over them, and we need not read the rows."""

import struct
from collections.abc import Callable, Sequence
from functools import partial

import pyarrow as pa
from zlib_ng.zlib_ng import crc32  # the same as that of `zlib`, which would take a third of opening a table

Part = Callable[[], memoryview]  # decompresses it
ZSTD = pa.Codec("zstd")
MARK = b"bimoment"
SIZES = struct.Struct("<2I")  # packed, and unpacked; one after each part
END = struct.Struct("<2I8s")  # the number of parts, the CRC-32 of all the file but itself and the mark, and the mark


def footer_start(content: bytes) -> int:
    return len(content) - 8 - int.from_bytes(content[-8:-4], "little")


def with_appendix(content: bytes, parts: Sequence[bytes], level: int) -> bytes:
    codec, start = pa.Codec("zstd", level), footer_start(content)
    body, footer = content[:start], content[start:]
    for part in parts:
        packed = codec.compress(part, asbytes=True)
        body += packed + SIZES.pack(len(packed), len(part))
    checksum = crc32(footer, crc32(body + struct.pack("<I", len(parts))))
    return body + END.pack(len(parts), checksum, MARK) + footer


def _part(content: bytes, end: int) -> memoryview:
    packed, size = SIZES.unpack_from(content, end)
    return memoryview(ZSTD.decompress(memoryview(content)[end - packed : end], size))


def has_appendix(content: bytes) -> bool:
    return content.endswith(MARK, 0, max(footer_start(content), 0))


def is_sound(content: bytes) -> bool:
    """Whether it has an appendix, and the whole file is as it was written."""
    view, start = memoryview(content), footer_start(content)
    if start < END.size or not has_appendix(content):
        return False
    end = start - END.size
    return bool(END.unpack_from(content, end)[1] == crc32(view[start:], crc32(view[: end + 4])))


def appendix_of(content: bytes) -> list[Part]:
    end, parts = footer_start(content) - END.size, list[Part]()
    for _ in range(END.unpack_from(content, end)[0]):
        parts.append(partial(_part, content, end := end - SIZES.size))
        end -= SIZES.unpack_from(content, end)[0]
    return parts[::-1]
