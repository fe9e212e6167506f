"""The sparse direct solver: ordering, fronts and elimination."""
