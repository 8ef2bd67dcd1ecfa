"""Compiled stepping, and the threads that share it out. No name in here is public."""
