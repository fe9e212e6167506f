"""The largest values of a run, which count every sub-step."""
