"""What a report is made from: gathered from a verb's work, saved in its folder, and read back."""
