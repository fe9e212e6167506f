"""Model files and short scripts. ``retrofem new`` lists the models."""
