"""Relations among generators."""
