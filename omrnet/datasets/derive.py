"""Our classes from the parts that other datasets label. Lengths are in staff spaces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from omrnet.datasets.boxes import Label, barlines_of, grouping_ends, long_rest_ends
from omrnet.notation.geometry import Box, Spaces
from omrnet.notation.nearby import clusters
from omrnet.notation.vocabulary import DYNAMICS, VOCABULARY, Family, family_of

TOUCH: Spaces = 0.4  # parts this close are joined
BEAM_THICKNESS: Spaces = 0.5
EIGHT_GAP: Spaces = 1.2  # an F clef's 8 may stand clear of the staff
LETTER_PITCH: Spaces = 1.9  # between the letters of one dynamic
_WORDS = {word: name for name, word in DYNAMICS.items()}


def _family(family: Family) -> set[str]:
    return {name for name in VOCABULARY if family_of(name) is family}


# Each part, with the classes that a set labels by labelling it.
PARTS: dict[str, set[str]] = {
    "stem": _family(Family.STEM),
    "thinLine": _family(Family.BARLINE),
    "brace": {"braceTop", "braceBottom"},
    "bracket": {"bracketTop", "bracketBottom"},
    "longRest": {"restHBarLeft", "restHBarRight"},
    "clefEight": {name for name in _family(Family.CLEF) if "8" in name},
    "meterGroup": {f"timeSig{digit}" for digit in range(10)},
    "tupletGroup": _family(Family.TUPLET),
    **{f"letter{letter}": _family(Family.DYNAMIC) for letter in "PMFSZR"},
    **{part: set() for part in ("beam", "staff", "thickLine")},
    **{f"flag{count}": set() for count in range(1, 6)},
    **{f"digit{digit}": set() for digit in range(10)},
}


def labelled_classes(meanings: Collection[str]) -> set[str]:
    """The classes that a set with these classes and parts has labels for."""
    return {name for meaning in meanings for name in PARTS.get(meaning, {meaning})}


def derive(labels: Iterable[Label]) -> list[Label]:
    """Replace the parts among a page's labels by our classes, and box everything as the detector expects."""
    parts: dict[str, list[Box]] = defaultdict(list)
    whole = []
    for label in labels:
        if label.name in PARTS:
            parts[label.name].append(label.box)
        else:
            whole.append(label)
    if parts:
        whole = [_with_eight(label, parts["clefEight"]) for label in whole]
        whole += [*_stems(parts), *_barlines(parts), *_digits(parts), *_dynamics(parts)]
        whole += [end for kind in ("brace", "bracket") for box in parts[kind] for end in grouping_ends(kind, box)]
        whole += [end for box in parts["longRest"] for end in long_rest_ends(box)]
    return [label.padded() for label in whole]


def _touch(a: Box, b: Box) -> bool:
    return (
        a.left - TOUCH < b.right and b.left - TOUCH < a.right and a.top - TOUCH < b.bottom and b.top - TOUCH < a.bottom
    )


def _stems(parts: dict[str, list[Box]]) -> Iterator[Label]:
    flags = [(count, box) for count in range(1, 6) for box in parts[f"flag{count}"]]
    for stem in parts["stem"]:
        # A flag hangs on the right of its stem.
        flagged = [count for count, box in flags if _touch(stem, box) and abs(box.left - stem.x) < 1.5 * TOUCH]
        beams = sum(_meets(stem, beam) for beam in parts["beam"])
        yield Label(f"stem{min(5, max([beams, *flagged]))}", stem)


def _meets(stem: Box, beam: Box) -> bool:
    """A slanted beam runs along one diagonal of its box, and the box does not say which."""
    if not _touch(stem, beam):
        return False
    along = min(1, max(0, (stem.x - beam.left) / max(beam.width, TOUCH)))
    rise = max(0, beam.height - BEAM_THICKNESS)
    return any(stem.top - TOUCH < beam.y + way * (along - 0.5) * rise < stem.bottom + TOUCH for way in (-1, 1))


def _barlines(parts: dict[str, list[Box]]) -> Iterator[Label]:
    strokes = [(box, kind == "thickLine") for kind in ("thinLine", "thickLine") for box in parts[kind]]
    # With no staves labelled, a bar line is taken to span one staff.
    staves = parts["staff"] or [Box.union(row) for row in clusters((box for box, _ in strokes), lambda box: box.y, 2)]
    for staff in staves:
        yield from (line for line in barlines_of(staff, strokes) if not parts["staff"] or line.box.x > staff.left + 2)


def _digits(parts: dict[str, list[Box]]) -> Iterator[Label]:
    for role, group in (("timeSig", "meterGroup"), ("tuplet", "tupletGroup")):
        for digit in range(10):
            for box in parts[f"digit{digit}"]:
                if any(_touch(Box.centred(box.x, box.y, 0, 0), around) for around in parts[group]):
                    yield Label(f"{role}{digit}", box)


def _dynamics(parts: dict[str, list[Box]]) -> Iterator[Label]:
    letters = [Label(letter.lower(), box) for letter in "PMFSZR" for box in parts[f"letter{letter}"]]
    for row in clusters(letters, lambda letter: letter.box.y, 1.0):
        for word in clusters(row, lambda letter: letter.box.x, LETTER_PITCH):
            if name := _WORDS.get("".join(letter.name for letter in word)):
                yield Label(name, Box.union(letter.box for letter in word))


def _with_eight(label: Label, eights: list[Box]) -> Label:
    for eight in eights if family_of(label.name) is Family.CLEF else ():
        name = label.name + ("8vb" if eight.y > label.box.y else "8va")
        if _touch(label.box.at_least(0, label.box.height + 2 * EIGHT_GAP), eight) and name in VOCABULARY:
            return Label(name, Box.union([label.box, eight]))
    return label
