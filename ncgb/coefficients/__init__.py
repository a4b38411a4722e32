"""The rings of coefficients."""
