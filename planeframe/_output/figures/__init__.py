"""Figures. Importing any of these modules loads Matplotlib, so others import them only to draw."""
