"""Questions about an ideal: membership, normal forms, torsion, elimination."""
