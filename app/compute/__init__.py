"""Work that is too slow to repeat for every request.

A model's tab declares such work as a computation (computation.py). Small grids are computed while
the request waits (previews.py), and a slow model may estimate them from fewer cells. Full grids and
long runs become jobs, each in a process of its own; manager.py follows one from start to end.
Results that are worth keeping go to the result store (result_store.py).
"""
