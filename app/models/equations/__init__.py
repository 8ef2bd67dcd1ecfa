"""Typed equations on the command line. beehive_core/equations/ reads and solves them."""
