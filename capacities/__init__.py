"""Hand formulas applied to sections and joints, with their working. Parts put them together."""
