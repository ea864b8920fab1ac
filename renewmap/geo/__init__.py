"""Borders, grids and elevation."""
