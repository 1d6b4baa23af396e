"""From files to gray page images, within the input limits."""
