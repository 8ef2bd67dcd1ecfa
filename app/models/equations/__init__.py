"""Typed equations, on their tab and on the command line. beehive_core/equations/ solves them."""
