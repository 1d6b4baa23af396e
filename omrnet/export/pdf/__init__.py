"""The score engraved again, as vector pages."""

from omrnet.export.pdf.document import to_pdf

__all__ = ["to_pdf"]
