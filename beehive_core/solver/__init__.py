"""What the models' kernels share: compiling, stepping, lanes and threads. Nothing here is public.

A kernel is the part of a model that Numba compiles and that is tuned by hand for speed.
"""
