"""What users hold. A method checks its arguments, calls one algorithm and wraps the result."""
