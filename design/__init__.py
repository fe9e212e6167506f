"""The search for the cheapest layout of retrofits that passes."""
