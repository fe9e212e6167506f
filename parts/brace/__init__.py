"""A steel frame with braces, within a bay or on its outer face."""
