"""Stored bases and checkpoints. The format is described in docs/checkpoints.md."""
