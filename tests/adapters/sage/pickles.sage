# Sage's own save files, which pickle methods in a way of their own.
import io
import pickle

from tests.stored import held


def named(value):
    found = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            found.add(module)
            return super().find_class(module, name)

    Reader(io.BytesIO(pickle.dumps(value))).load()
    return {module for module in found if module.startswith("ncgb.")}


def test_the_files_of_the_release_load():
    for data, text in held.stored(held.sage).values():
        assert held.shown(loads(data)) == text
    Q, f, J, G = loads(held.stored(held.sage)["quotient"][0])
    i, j = Q.gens()
    assert f == -i*j and 2*f in J and G.reduce(3*f) == G.reduce(f)


def test_round_trip():
    for name, value in held.sage():
        assert held.shown(loads(dumps(value))) == held.shown(value)
        assert all(module.startswith("ncgb.adapters.sage") for module in named(value))
    for name, value in held.core():
        assert held.shown(loads(dumps(value))) == held.shown(value)
        assert named(value) <= {"ncgb.errors", "ncgb.adapters.formats"}
