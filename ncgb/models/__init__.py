"""The search for a model: a presentation of the same algebra in which a question is decided."""
