"""Draws SVG with programs that are not browsers, and finds where two pictures differ."""

import shutil
import subprocess
from io import BytesIO

import cairosvg
import numpy as np
from PIL import Image
from scipy.ndimage import maximum_filter, minimum_filter

# Pixels for each unit of a figure. With fewer, CairoSVG's rounding of each letter's width adds up.
SCALE = 4
_ALLOWED_SHADE = 60  # of 255, as renderers smooth edges differently
_SHRINK = 2  # the pictures are compared at half their size, for speed


def read_picture(png):
    return Image.open(BytesIO(png)).convert("RGB")


def draw_with_librsvg(markup, width):
    assert shutil.which("rsvg-convert"), "rsvg-convert is missing. `make tools` installs it."
    command = ["rsvg-convert", f"--width={width}"]
    return read_picture(subprocess.check_output(command, input=markup.encode()))


def draw_with_cairosvg(markup, width):
    return read_picture(cairosvg.svg2png(markup.encode(), output_width=width))


RENDERERS = {"librsvg": draw_with_librsvg, "CairoSVG": draw_with_cairosvg}


def differing_places(first, second, *, shift):
    """Return each x and y at which one picture has a colour that the other lacks within `shift`.

    All three are in the figure's units.
    """
    box = (0, 0, first.width, min(first.height, second.height) - 1)  # each rounds its height
    one, other = (np.asarray(each.reduce(_SHRINK, box), np.int16) for each in (first, second))
    side = 2 * shift * SCALE // _SHRINK + 1
    rows, columns = np.nonzero(_lacks_match(one, other, side) | _lacks_match(other, one, side))
    return (np.column_stack([columns, rows]) * _SHRINK / SCALE).tolist()


def _lacks_match(pixels, other, side):
    is_darker = pixels < minimum_filter(other, (side, side, 1)) - _ALLOWED_SHADE
    is_lighter = pixels > maximum_filter(other, (side, side, 1)) + _ALLOWED_SHADE
    return (is_darker | is_lighter).any(axis=2)
