"""What the models' figures are built from: the theme, traces, axes and the map.

A figure is a plain dict in Plotly's format, which builds twenty times faster than a go.Figure.
While a control moves, assets/scripts/drawing/sketch.mjs draws it instead of Plotly. That script
works out no sizes, so every axis needs a range and every margin a size.
"""
