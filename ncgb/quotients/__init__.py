"""The size of a quotient: its dimension, growth, Hilbert series and abelian group."""
