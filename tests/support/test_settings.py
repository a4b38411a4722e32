"""A setting is checked when it is made."""

import pytest

from ncgb import InputError, settings


@pytest.mark.parametrize(
    "name, value",
    [
        *(("budget", value) for value in (None, "3", -1, float("nan"))),
        *(("threads", value) for value in (None, 0, 1.5)),
        *(("memory_limit", value) for value in ("8G", 0, 0.75)),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(name, value):
    before = repr(settings)
    with pytest.raises(InputError):
        setattr(settings, name, value)
    assert repr(settings) == before


@pytest.mark.parametrize(
    "name, value, kept",
    [("memory_limit", 8e9, 8 * 10**9), ("memory_limit", None, None), ("budget", 60, 60.0)],
)
def test_a_good_value_is_kept(monkeypatch, name, value, kept):
    monkeypatch.setattr(settings, name, value)
    assert f"{name}={kept}," in repr(settings)
