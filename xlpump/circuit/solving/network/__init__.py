"""Solving a network: the laws of its links, Newton's method on them, and the duties that it is asked about."""
