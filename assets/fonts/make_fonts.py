"""Makes the page's two font files from Adobe's Source Sans 3, whose licence is in LICENSE.txt.

Run these commands in an empty folder. The files are written beside this script.

    npm pack source-sans@3.52.0 && tar xzf source-sans-3.52.0.tgz
    python -m venv venv && venv/bin/pip install fonttools==4.69.1 brotli
    venv/bin/python path/to/make_fonts.py package/VF

The licence reserves the name "Source" for Adobe's own files, so ours have another.
"""

import sys
from pathlib import Path

from fontTools.subset import Options, Subsetter, parse_unicodes
from fontTools.ttLib import TTFont
from fontTools.varLib.instancer import instantiateVariableFont

FAMILY = "Beehive Sans"
WEIGHTS = (400, 400, 700)  # the least, the default and the greatest
# A browser takes any other character from the next font in its list.
CHARACTERS = [
    *parse_unicodes("20-7e a0-ff 152-153"),  # Latin, for the languages of western Europe
    *parse_unicodes("391-3a9 3b1-3c9 3d1 3d5"),  # Greek, without accents
    *parse_unicodes("2070-208e"),  # superscripts and subscripts
    *map(ord, "\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}‐‑–—‘’“”•…′″←↑→↓∂∆∑−∙√∞∫≈≠≤≥◄✓✗"),
]
FEATURES = ["kern"]  # the digits have equal widths without any feature
# The original has 1000. A smaller em makes the letters as large and as wide as Arial's, and the
# lines get Arial's height too. So one layout suits both this font and its fallback.
UNITS_PER_EM = 940
ASCENT = 870
DESCENT = -210
SPACE_WIDTH = 240  # with the original's 200, small words run together on a coarse screen

# The ids of entries in a font's table of names.
_FAMILY_ID, _UNIQUE_ID, _FULL_NAME_ID, _POSTSCRIPT_ID = 1, 3, 4, 6
_STYLE_ID = 2
_NOTICE_IDS = [0, 5, 7, 9, 13, 14]  # copyright, version, trademark, designer and licence


def make_font(source: Path, *, style: str) -> None:
    font = TTFont(source, recalcTimestamp=False)
    _subset(font)
    font = instantiateVariableFont(font, {"wght": WEIGHTS})
    _match_arial(font)
    _rename(font, style=style)
    font.flavor = "woff2"
    font.save(Path(__file__).with_name(f"beehive-sans-{style.lower()}.woff2"))


def _subset(font: TTFont) -> None:
    font["fvar"].instances = []  # they have the reserved name
    options = Options(layout_features=FEATURES, name_IDs=_NOTICE_IDS, hinting=False)
    options.drop_tables += ["BASE", "MVAR", "STAT"]
    subsetter = Subsetter(options)
    subsetter.populate(unicodes=CHARACTERS)
    subsetter.subset(font)


def _match_arial(font: TTFont) -> None:
    font["head"].unitsPerEm = UNITS_PER_EM
    font["hmtx"]["space"] = (SPACE_WIDTH, 0)
    # Each system reads the height of a line from another pair of these.
    hhea, os2 = font["hhea"], font["OS/2"]
    hhea.ascent, hhea.descent = ASCENT, DESCENT
    os2.sTypoAscender, os2.sTypoDescender = ASCENT, DESCENT
    os2.usWinAscent, os2.usWinDescent = ASCENT, -DESCENT


def _rename(font: TTFont, *, style: str) -> None:
    postscript_name = f"{FAMILY.replace(' ', '')}-{style}"
    names = {
        _FAMILY_ID: FAMILY,
        _STYLE_ID: style,
        _UNIQUE_ID: postscript_name,
        _FULL_NAME_ID: f"{FAMILY} {style}",
        _POSTSCRIPT_ID: postscript_name,
    }
    for name_id, text in names.items():
        font["name"].setName(text, name_id, platformID=3, platEncID=1, langID=0x409)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    make_font(folder / "SourceSans3VF-Upright.ttf", style="Regular")
    make_font(folder / "SourceSans3VF-Italic.ttf", style="Italic")
