"""Changes to a user's model file that leave the rest of it as it was typed."""
