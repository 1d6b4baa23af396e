"""Tiny labelled sets in each of the four formats, from pages that we engrave."""

import json
from functools import cache
from random import Random

import cv2

from omrnet.notation.geometry import Box
from omrnet.synthesis.engrave import engrave
from tests.music import kern, save

SPACE = 24  # pixels: not the detector's scale
TUNES = (
    "*clefG2 *k[b-] *M2/4 4f 8gL 16a 16gJ = 8cc 16dd 16r 4r = 2a ==",
    "*clefF4 *k[b-] *M2/4 16CL 16D 8EJ 4F = 8G 8r 4r = 2C ==",
    "*clefG2 *k[b-] *M2/4 2cc = 8ddL 8eeJ 16f 16r 8r = 4g 4r ==",
)
FOREIGN = {
    "deepscores": {
        "noteheadBlack": "noteheadBlackOnLine",
        "noteheadHalf": "noteheadHalfInSpace",
        "gClef": "clefG",
        "fClef": "clefF",
        "accidentalFlat": "keyFlat",
    },
    "muscima": {"noteheadBlack": "noteheadFull"},
}
KEPT = ("notehead", "rest", "gClef", "fClef", "accidental")


@cache
def sheets():
    return [engrave(kern(tune).encode(), Random(2), plain=True) for tune in TUNES]


def parts_of(sheet, format):
    """(name, box in pixels), with stems, flags and beams apart, as other datasets have them."""
    found = [
        (FOREIGN.get(format, {}).get(label.name, label.name), label.box)
        for label in sheet.labels
        if label.name.startswith(KEPT)
    ]
    for shape in sheet.shapes:
        if shape.role in ("stem", "beam"):
            found.append((shape.role, shape.box.at_least(0.12, 0)))
        elif shape.role == "flag":
            found += [(name, shape.box) for name in ("flag8thUp", "flag16thUp")[: (shape.code - 0xE240) // 2 + 1]]
    return [(name, box.scaled(SPACE)) for name, box in found]


def write_set(root, format, extra=()):
    """``extra`` are (name, box) to add to each page, each drawn as a diamond."""
    (root / "images").mkdir(parents=True)
    pages = []
    for number, sheet in enumerate(sheets()):
        image = sheet.draw(SPACE)
        for _, box in extra:
            cv2.drawMarker(image, (round(box.x), round(box.y)), (0,), cv2.MARKER_DIAMOND, round(box.width), 6)
        save(root / "images" / f"page{number}.png", 255 - image if format == "muscima" else image)
        pages.append((f"page{number}", image.shape, [*parts_of(sheet, format), *extra]))
    names = sorted({name for *_, parts in pages for name, _ in parts})
    {"yolo": _yolo, "coco": _coco, "deepscores": _deepscores, "muscima": _muscima}[format](root, pages, names)
    return root


def _yolo(root, pages, names):
    (root / "labels").mkdir()
    (root / "data.yaml").write_text("names:\n" + "".join(f"  {i}: {name}\n" for i, name in enumerate(names)))
    for stem, (height, width), parts in pages:
        rows = (
            f"{names.index(n)} {b.x / width} {b.y / height} {b.width / width} {b.height / height}\n" for n, b in parts
        )
        (root / "labels" / f"{stem}.txt").write_text("".join(rows))


def _entries(pages):
    return [(number, name, box) for number, (*_, parts) in enumerate(pages) for name, box in parts]


def _coco(root, pages, names):
    content = {
        "images": [{"id": number, "file_name": f"{page[0]}.png"} for number, page in enumerate(pages)],
        "categories": [{"id": i, "name": name} for i, name in enumerate(names)],
        "annotations": [
            {"image_id": n, "category_id": names.index(name), "bbox": [b.left, b.top, b.width, b.height]}
            for n, name, b in _entries(pages)
        ],
    }
    (root / "instances.json").write_text(json.dumps(content, indent=1))


def _deepscores(root, pages, names):
    categories = {str(i): {"name": name, "annotation_set": "deepscores"} for i, name in enumerate(names)}
    entries = (
        {"img_id": str(n), "cat_id": ["999", str(names.index(name))], "a_bbox": box.edges}
        for n, name, box in _entries(pages)
    )
    content = {
        "categories": categories | {"999": {"name": "other", "annotation_set": "muscima++"}},
        "images": [{"id": number, "filename": f"{page[0]}.png"} for number, page in enumerate(pages)],
        "annotations": dict(enumerate(entries)),
    }
    (root / "deepscores.json").write_text(json.dumps(content, indent=1))


def _muscima(root, pages, _):
    def touch(a, b):
        a = Box.centred(a.x, a.y, a.width + 8, a.height + 8)
        return a.left < b.right and b.left < a.right and a.top < b.bottom and b.top < a.bottom

    for stem, _, parts in pages:
        nodes = []
        for i, (name, box) in enumerate(parts):
            stems = [
                j
                for j, (kind, other) in enumerate(parts)
                if kind == "stem" and name.startswith("notehead") and touch(box, other)
            ]
            hooks = [
                j
                for j, (kind, other) in enumerate(parts)
                if kind.startswith(("beam", "flag")) and any(touch(parts[s][1], other) for s in stems)
            ]
            fields = {
                "Id": i,
                "ClassName": name,
                "Top": box.top,
                "Left": box.left,
                "Width": box.width,
                "Height": box.height,
                "Outlinks": " ".join(map(str, stems + hooks)),
            }
            nodes.append("<Node>" + "".join(f"<{tag}>{value}</{tag}>" for tag, value in fields.items()) + "</Node>\n")
        (root / f"{stem}.xml").write_text(
            f'<?xml version="1.0" encoding="utf-8"?>\n<Nodes>\n{"".join(nodes)}</Nodes>\n'
        )
