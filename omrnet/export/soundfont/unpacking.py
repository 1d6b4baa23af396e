"""An SF3 file as the SF2 that the synthesizer takes. They differ only in that an SF3's samples are Ogg Vorbis.

A whole font unpacks to hundreds of megabytes, so the samples that a piece does not play are left silent.
"""

from __future__ import annotations

import io
import struct
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import soundfile

DRUM_BANK = 128
_INSTRUMENT, _KEYS, _VELOCITIES, _SAMPLE = 41, 43, 44, 53  # the numbers of those generators
_WHOLE_RANGE = 127 << 8  # its lowest value is in the low byte
_PACKED = 0x10  # in a sample's type
_GAP = 46  # points of silence after each sample
_HEADER = struct.Struct("<20s5IBbHH")

Chunks = dict[bytes, memoryview]
Zone = dict[int, int]


class Stroke(NamedTuple):
    bank: int
    program: int
    key: int
    velocity: int


def as_sf2(font: bytes, strokes: Collection[Stroke]) -> bytes:
    """A damaged font raises ``ValueError``, ``LookupError``, ``RuntimeError`` or ``struct.error``."""
    lists = {bytes(body[:4]): dict(_chunks(body[4:])) for _, body in _chunks(memoryview(font)[12:])}
    tables, data = lists[b"pdta"], lists[b"sdta"][b"smpl"]
    *headers, terminal = _HEADER.iter_unpack(tables[b"shdr"])
    if not any(header[-1] & _PACKED for header in headers):
        return font
    needed = _needed_samples(tables, strokes)
    samples, new_headers = bytearray(), bytearray()
    for index, (name, start, end, loop_start, loop_end, *rest, kind) in enumerate(headers):
        if index not in needed:
            points, loop_start, loop_end = bytes(2 * _GAP), 8, _GAP - 8
        elif kind & _PACKED:
            wave = soundfile.read(io.BytesIO(data[start:end]), dtype="float32")[0]
            points = (wave.clip(-1, 1) * np.iinfo(np.int16).max).astype("<i2").tobytes()
        else:
            points, loop_start, loop_end = bytes(data[2 * start : 2 * end]), loop_start - start, loop_end - start
        first, count = len(samples) // 2, len(points) // 2
        loop = (first + min(max(point, 0), count) for point in (loop_start, loop_end))
        new_headers += _HEADER.pack(name, first, first + count, *loop, *rest, kind & ~_PACKED)
        samples += points + bytes(2 * _GAP)
    tables[b"shdr"] = memoryview(new_headers + _HEADER.pack(*terminal))
    info = {b"ifil": memoryview(struct.pack("<HH", 2, 1))}
    body = _list(b"INFO", info) + _list(b"sdta", {b"smpl": memoryview(samples)}) + _list(b"pdta", tables)
    return _chunk(b"RIFF", b"sfbk" + body)


def _chunks(content: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """MuseScore does not pad a chunk of odd length, as RIFF would have it; no name begins with the padding's zero."""
    at = 0
    while at + 8 <= len(content):
        name, size = struct.unpack_from("<4sI", content, at)
        yield name, content[at + 8 : at + 8 + size]
        at += 8 + size
        at += size % 2 and bytes(content[at : at + 1]) == b"\0"


def _chunk(name: bytes, body: bytes | memoryview) -> bytes:
    return name + struct.pack("<I", len(body)) + body


def _list(kind: bytes, chunks: Chunks) -> bytes:
    return _chunk(b"LIST", kind + b"".join(_chunk(name, body) for name, body in chunks.items()))


def _needed_samples(tables: Chunks, strokes: Collection[Stroke]) -> set[int]:
    presets = list(struct.iter_unpack("<20xHHH12x", tables[b"phdr"]))
    places = {(bank, program): index for index, (program, bank, _) in enumerate(presets[:-1])}
    preset_zones = _zones([bag for _, _, bag in presets], tables[b"pbag"], tables[b"pgen"])
    first_bags = [bag for (bag,) in struct.iter_unpack("<20xH", tables[b"inst"])]
    instrument_zones = _zones(first_bags, tables[b"ibag"], tables[b"igen"])
    needed: set[int] = set()
    for stroke in strokes:
        # For an instrument that is missing, the synthesizer takes the standard kit or the font's first preset.
        stand_in = places.get((DRUM_BANK, 0)) if stroke.bank == DRUM_BANK else None
        preset = places.get((stroke.bank, stroke.program), places[min(places)] if stand_in is None else stand_in)
        for instrument in _reached(preset_zones[preset], _INSTRUMENT, stroke):
            needed.update(_reached(instrument_zones[instrument], _SAMPLE, stroke))
    return needed


def _zones(first_bags: list[int], bags: memoryview, generators: memoryview) -> list[list[Zone]]:
    """Those of each preset, or of each instrument."""
    starts = [start for (start,) in struct.iter_unpack("<H2x", bags)]
    settings = list(struct.iter_unpack("<HH", generators))
    return [
        [dict(settings[starts[bag] : starts[bag + 1]]) for bag in range(first, stop)]
        for first, stop in pairwise(first_bags)
    ]


def _reached(zones: list[Zone], target: int, stroke: Stroke) -> Iterator[int]:
    def holds(span: int, value: int) -> bool:
        return span & 0xFF <= value <= span >> 8

    for zone in zones:
        keys, velocities = (zone.get(kind, _WHOLE_RANGE) for kind in (_KEYS, _VELOCITIES))
        if target in zone and holds(keys, stroke.key) and holds(velocities, stroke.velocity):
            yield zone[target]
