"""Backends of third parties, with no more than the three methods that are promised."""

import pytest

from ncgb import ZZ, BackendError, FreeAlgebra

S3 = ["x^2 - 1", "y^2 - 1", "x*y*x - y*x*y"]


class Modest:
    name = "modest"

    def __init__(self):
        self.bounds = []

    def basis(self, ideal, options):
        if options.bound is None:
            raise BackendError("a bound is needed")
        self.bounds.append(options.bound)
        G = ideal.groebner_basis(options.bound)
        G.raw, G.stats = "printed", {**G.stats, "mine": 1}
        return G


def test_the_claims_of_a_basis_can_be_assigned():
    I = FreeAlgebra(ZZ, "x, y").ideal(S3)
    G = I.groebner_basis(6, backend=Modest())
    G.complete, G.bound = False, 2
    assert (G.raw, G.stats["mine"], G.complete, G.bound) == ("printed", 1, False, 2)
    assert I.groebner_basis().complete and I.groebner_basis().raw is None


@pytest.mark.parametrize("ring", ["ZZ", "ZZ[q]"])
def test_the_engine_does_what_the_backend_of_a_quotient_cannot(ring):
    backend = Modest()
    Q = FreeAlgebra(ring, "x, y").quotient(S3, backend=backend)
    J, L = Q.ideal("x - y"), Q.left_ideal("x - 1")
    assert J.groebner_basis(5).raw == "printed" and backend.bounds == [5]
    assert J.groebner_basis().complete and J.lift("x*y - 1").check()
    assert "y*x - y" in L and L.lift("y*x - y").check()
    with pytest.raises(BackendError, match="has no lift"):
        J.lift("x*y - 1", backend=backend)


def test_an_ideal_need_not_suit_the_algorithm_of_its_quotient():
    Q = FreeAlgebra(ZZ, "x, y").quotient(S3, bound=6, algorithm="lifting")
    assert "x" not in Q.ideal("x - y")
