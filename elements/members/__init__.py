"""Beam-column elements: their sections, fibres, shear springs and integration."""
