"""Live equations: a model's formulas, in which each term shows its value at the player's time.

The server sends a table of values by time, and nodes that name its rows in their attributes.
assets/scripts/drawing/live_equations.mjs fills those in, and charts/pointing.mjs lights them:

    data-value-row     the element's text is this row's value
    data-binding-row   it is a side of a min or a max, which binds while this row is 1
    data-share-row     it is an arrow, whose size and direction are this row's value
    data-flow          it is this flow, or a term that is
    data-flows         pointing at it lights these flows
    data-curves        pointing at it lights these curves of the time series
"""
