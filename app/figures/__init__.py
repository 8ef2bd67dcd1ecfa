"""Pure functions from results to figures. Plain dicts build twenty times faster than go.Figure."""
