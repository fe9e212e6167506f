"""Charts, elevations, and the pages that set them beside the figures."""
