"""Taking the metadata out of an image file, for when a decoder stumbles on it before it reaches the pixels."""

from __future__ import annotations

import re
import struct
import zlib

_PNG_PIXEL_CHUNKS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
_PNG_RESOLUTION = struct.pack(">I4s", 9, b"pHYs")

_JPEG_SEGMENT = re.compile(rb"\xff+(.)(..)", re.DOTALL)
_JPEG_SCAN, _JPEG_METADATA = 0xDA, (*range(0xE0, 0xF0), 0xFE)  # markers; APP0 to APP15, and a comment
_JPEG_COLOUR_SPACE = re.compile(rb"JFIF\x00.{9}|Adobe.{7}", re.DOTALL)

# Size, samples, compression, strips, tiles, palette and colour space: all that a TIFF's pixels depend on.
_TIFF_PIXEL_TAGS = frozenset(
    [256, 257, 258, 259, 262, 266, 273, 277, 278, 279, 284, 292, 293, 317, 320, 322, 323, 324, 325, 338, 339, 347]
).union(range(512, 533))
_SHORT, _LONG, _RATIONAL = 3, 4, 5
_TIFF_USEFUL_TAGS = {254: _LONG, 274: _SHORT, 282: _RATIONAL, 283: _RATIONAL}  # thumbnail, orientation, resolution

_EXIF_ITEM = re.compile(rb"(?<=infe\x02.{7})Exif", re.DOTALL)


def without_metadata(content: bytes, kind: str) -> bytes:
    """``kind`` is Pillow's name for the format. Damage to the pixels is left for the decoder to find."""
    match kind:
        case "PNG":
            return _bare_png(content)
        case "JPEG":
            return _bare_jpeg(content)
        case "TIFF":
            return _bare_tiff(content)
        case "AVIF" | "HEIF":
            return _EXIF_ITEM.sub(b"skip", content)  # an item of an unknown type is passed over
    return content


def _bare_png(content: bytes) -> bytes:
    kept, start = [content[:8]], 8
    while start < len(content):
        chunk = content[start : start + 12 + int.from_bytes(content[start : start + 4])]
        is_resolution = chunk.startswith(_PNG_RESOLUTION) and zlib.crc32(chunk[4:-4]) == int.from_bytes(chunk[-4:])
        if chunk[4:8] in _PNG_PIXEL_CHUNKS or is_resolution:
            kept.append(chunk)
        start += len(chunk)
    return b"".join(kept)


def _bare_jpeg(content: bytes) -> bytes:
    kept, start = [content[:2]], 2
    while (segment := _JPEG_SEGMENT.match(content, start)) and ord(segment[1]) != _JPEG_SCAN:
        end = segment.start(2) + max(2, int.from_bytes(segment[2]))
        if ord(segment[1]) not in _JPEG_METADATA or _JPEG_COLOUR_SPACE.match(content, segment.end(), end):
            kept.append(content[start:end])
        start = end
    return b"".join([*kept, content[start:]])


def _bare_tiff(content: bytes) -> bytes:
    """Each page's directory is shortened where it stands, so that no offset changes."""
    order, is_big = "<" if content.startswith(b"II") else ">", b"+" in content[2:4]
    count, offset, entry = (
        struct.Struct(order + codes) for codes in (("Q", "Q", "HHQ8s") if is_big else ("H", "I", "HHI4s"))
    )
    bare, seen = bytearray(content), set()
    [directory] = offset.unpack_from(content, offset.size)
    while 0 < directory < len(content) - count.size and directory not in seen:
        seen.add(directory)
        first = directory + count.size
        end = first + entry.size * count.unpack_from(content, directory)[0]
        if end + offset.size > len(content):
            break
        kept = [
            entry.pack(tag, type_, values, value)
            for tag, type_, values, value in entry.iter_unpack(content[first:end])
            if tag in _TIFF_PIXEL_TAGS or (_TIFF_USEFUL_TAGS.get(tag), 1) == (type_, values)
        ]
        shorter = b"".join([count.pack(len(kept)), *kept, content[end : end + offset.size]])
        bare[directory : directory + len(shorter)] = shorter
        [directory] = offset.unpack_from(content, end)
    return bytes(bare)
