"""A small program: MusicXML in, one tall SVG out. Its argument is the width in staff spaces."""

import sys

import verovio

UNITS_PER_SPACE = 18


def main() -> None:
    verovio.enableLog(verovio.LOG_OFF)
    toolkit = verovio.toolkit()
    musicxml = sys.stdin.buffer.read().decode()
    toolkit.setOptions(
        {
            "pageWidth": round(float(sys.argv[1]) * UNITS_PER_SPACE) + 120,
            "pageHeight": 60000,
            "pageMarginLeft": 70,
            "adjustPageHeight": True,
            "breaks": "line" if "<print " in musicxml else "auto",
            "footer": "none",
            "header": "auto" if "<work-title>" in musicxml else "none",
            "font": "Leland",
            "spacingLinear": 0.2,
            "svgViewBox": True,
        }
    )
    if not toolkit.loadData(musicxml):
        sys.exit(1)
    sys.stdout.buffer.write(toolkit.renderToSVG(1).encode())


if __name__ == "__main__":
    main()
