"""A person's word on the key or meter of a bar. It is kept as a symbol, but stands for no ink."""

from __future__ import annotations

import re

from omrnet.notation.duration import Meter, MeterSign

MAX_PASSES = 16  # through one repeat

_KEY = re.compile(r"statedKey(-?[0-7])")
_METER = re.compile(r"statedMeter([1-9]\d?)/(1|2|4|8|16|32|64)(common|cut)?")


def key_statement(fifths: int) -> str:
    return f"statedKey{fifths}"


def meter_statement(meter: Meter) -> str:
    return f"statedMeter{meter}{meter.sign or ''}"


def stated_key(name: str) -> int | None:
    return int(match[1]) if (match := _KEY.fullmatch(name)) else None


def stated_meter(name: str) -> Meter | None:
    match = _METER.fullmatch(name)
    return Meter(int(match[1]), int(match[2]), MeterSign(match[3]) if match[3] else None) if match else None
