"""The checked structure and its linear algebra: static solves, modes and the highest frequency."""
