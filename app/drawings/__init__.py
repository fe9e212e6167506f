"""The one drawing of a building, made from its outline alone, and the overlays on it."""
