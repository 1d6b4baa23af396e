"""A score engraved again by Verovio, for the PDF, the review page and MEI."""
