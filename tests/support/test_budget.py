"""The default budget goes by the processor, a timeout by the clock, and memory by what is held."""

import builtins

import pytest

from ncgb import QQ, FreeAlgebra, settings
from ncgb.support import budget, resources
from ncgb.support.budget import STAGE, Budget, Spent
from tests.helpers.clocks import Clocks


@pytest.mark.parametrize(("share", "lasts"), [(1, 10), (0.1, 100), (4, 10)])
def test_the_default_budget_counts_the_time_with_a_processor(share, lasts, monkeypatch):
    clocks = Clocks(monkeypatch, 0, share)
    whole = Budget().or_default()
    half = whole.share(STAGE)
    for one, end in ((half, lasts / 2), (whole, lasts)):
        clocks.now = 0.99 * end
        one.check()
        clocks.now = 1.01 * end
        with pytest.raises(Spent):
            one.check()


def test_a_timeout_counts_the_time_without_one_too(monkeypatch):
    clocks = Clocks(monkeypatch, 0, share=0)
    whole = Budget(timeout=10).or_default()
    half = whole.share(STAGE)
    clocks.now = 10.1
    for one in (whole, half, whole.without_default()):
        with pytest.raises(Spent):
            one.check()


def test_a_bound_alone_sets_no_time_limit():
    assert Budget(bound=5).or_default().time_left() is None


def test_without_proc_an_earlier_peak_stops_no_run(monkeypatch):
    def opened(path, *arguments, real=builtins.open, **options):
        if str(path).startswith("/proc"):
            raise FileNotFoundError(path)
        return real(path, *arguments, **options)

    Clocks(monkeypatch, tick=1)
    monkeypatch.setattr(builtins, "open", opened)
    monkeypatch.setattr(settings, "memory_limit", 1000)
    peaks = iter(range(900, 2000, 100))
    for module in (budget, resources):
        monkeypatch.setattr(module, "peak_memory", lambda: next(peaks, 2000))
    ideal = FreeAlgebra(QQ, "a, b").ideal("aba - bab")
    assert ideal.groebner_basis(30).stopped == "memory"
    peaks = iter(())
    assert ideal.groebner_basis(30).stopped is None
