"""Zooms a chart, and reads its zoom."""

from tests.chromium import pixel, plotted, settle


def zoom(page, chart, start, end):
    """Drag a box between two points of a chart's data."""
    page.mouse.move(*pixel(page, chart, *start))
    page.mouse.down()
    page.mouse.move(*pixel(page, chart, *end), steps=4)
    page.mouse.up()
    settle(page)


def x_range(page, chart):
    """Return the ends of a chart's x axis, which on a log scale are exponents."""
    return plotted(page, chart, "plot._fullLayout.xaxis.range")
