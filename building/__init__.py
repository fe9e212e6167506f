"""The building that a model describes, resolved once for every verb."""
