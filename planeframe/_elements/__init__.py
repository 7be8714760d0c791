"""Compiled kernels: element forces, and the sparse solves that steps need."""
