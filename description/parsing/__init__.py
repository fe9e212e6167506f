"""What every table of a model file shares: units, keys and messages."""
