"""Rewriting systems, their bases, and the loop that computes as much basis as is needed."""
