"""Hand formulas: what a reviewer will set beside the analysis. None is checked against a standard."""
