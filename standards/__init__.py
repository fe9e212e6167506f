"""Formulas from standards, as pure functions of numbers, with one module for each standard.

Units are N, mm, MPa and s, and compression is positive. Each docstring ends with the formula's
source and whether that was checked. No standard's own text was at hand: "checked" means seen in a
paper or another secondary source, and "recalled" means not seen at all.
"""
