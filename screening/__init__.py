"""The second-level screening (第2次診断): Is from hand formulas, with nothing meshed or solved."""
