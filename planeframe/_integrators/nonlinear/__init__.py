"""Stepping a structure that yields, stiffens or turns."""
