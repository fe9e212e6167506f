"""Hand formulas: what a reviewer will set beside the analysis."""
