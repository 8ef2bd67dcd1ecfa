"""The ids of the elements that hold the two charts beside the map.

The styles and assets/scripts/base/config.mjs repeat them.
"""

UPPER_CHART_ID = "timeseries"  # released, so it stays whatever chart a model shows there
LOWER_CHART_ID = "lower-chart"
