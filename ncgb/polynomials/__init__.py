"""Polynomials in variables that do not commute, and the algebras that hold them."""
