"""Telling a file's type from its first bytes."""

from __future__ import annotations

import re
from pathlib import Path

from omrnet.errors import InputError

PDF = "PDF"
SUFFIXES = frozenset(
    {".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".webp", ".gif", ".heic", ".heif", ".avif"}
    | {".jp2", ".j2k", ".j2c", ".jpf", ".jpx"}
)

_SIGNATURES = {  # by Pillow's name for the format
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\x00|MM\x00[*+]",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\x00\x00\x00",
    "WEBP": rb"RIFF.{4}WEBP",
    "GIF": rb"GIF8[79]a",
    "JPEG2000": rb"\x00\x00\x00\x0cjP  |\xff\x4f\xff\x51",
    "AVIF": rb".{4}ftyp(avi[fs]|m[is]f1(.{4}){1,6}avi[fs])",
    "HEIF": rb".{4}ftyp(hei[cxms]|hev[cxms]|mif1|msf1)",
    PDF: rb".*?%PDF-\d",  # readers accept junk before a PDF's header
}


def kind_of(path: Path) -> str:
    try:
        if not path.is_file():  # and never open a pipe or a device, which could block for ever
            raise InputError(f"{path}: {'not a regular file' if path.exists() else 'no such file'}")
        with path.open("rb") as file:
            start = file.read(1024)
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}") from error
    if not start:
        raise InputError(f"{path}: the file is empty")
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, start, re.DOTALL):
            return kind
    raise InputError(f"{path}: not a PDF, PNG, JPEG, JPEG 2000, TIFF, BMP, WebP, GIF, AVIF or HEIC file")


def is_meant_as_page(path: Path) -> bool:
    """Whether a file in a folder should be read: it is an image or a PDF, or it claims to be one."""
    try:
        return path.suffix.lower() in SUFFIXES or bool(kind_of(path))
    except InputError:
        return False
