"""The model as the user describes it: one validated class for each table of the model file."""
