"""Charts, elevations, plans and force diagrams."""
