"""From a description to laws: which ones a section or a joint gets, and what they assume."""
