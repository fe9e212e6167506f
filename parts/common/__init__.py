"""What several kinds of part have in common."""
