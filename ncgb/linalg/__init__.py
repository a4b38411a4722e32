"""Linear algebra over the integers and over fields, and partial factorisation."""
