"""Small PDF files, written by hand."""

import cv2


def pdf(objects, trailer=b""):
    """Objects are numbered from 1; the first is the catalogue."""
    content, offsets = b"%PDF-1.4\n", []
    for number, body in enumerate(objects, 1):
        offsets.append(len(content))
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    table = b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1) + b"".join(
        b"%010d 00000 n \n" % o for o in offsets
    )
    return (
        content
        + table
        + b"trailer\n<</Size %d/Root 1 0 R%s>>\nstartxref\n%d\n%%%%EOF\n" % (len(objects) + 1, trailer, len(content))
    )


def stream(data, entries=b""):
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (entries, len(data), data)


def book(drawings, size=(595, 842), entries=b"", extra=(), trailer=b""):
    """A page for each drawing. ``extra`` objects are numbered from 3."""
    first = 3 + len(extra)
    kids = b" ".join(b"%d 0 R" % (first + 2 * i) for i in range(len(drawings)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", b"<</Type/Pages/Kids[%s]/Count %d>>" % (kids, len(drawings)), *extra]
    for i, drawing in enumerate(drawings):
        page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 %d %d]/Contents %d 0 R%s>>" % (
            *size,
            first + 2 * i + 1,
            entries,
        )
        objects += [page, stream(drawing)]
    return pdf(objects, trailer)


def outlines(page, scale=0.12):
    """A picture as filled vector paths."""
    contours, _ = cv2.findContours((page < 128).astype("uint8"), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    paths = (
        b" ".join(b"%d %d %s" % (*p, b"l" if i else b"m") for i, p in enumerate(c[:, 0])) + b" h" for c in contours
    )
    return b"%f 0 0 %f 20 500 cm 1 w " % (scale, -scale) + b" ".join(paths) + b" B*"
