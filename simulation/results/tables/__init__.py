"""A run's members, joints, reactions and loads, as rows by name."""
