"""Laws of cracked concrete in plane stress."""
