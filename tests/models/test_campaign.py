"""A small part of the campaign. Its budgets go by the processor's time, not by the clock."""

import signal

import pytest

from tests.helpers.campaign import campaign
from tests.helpers.campaign_cases import FAMILIES

pytestmark = pytest.mark.skipif(not hasattr(signal, "SIGPROF"), reason="a hang could not be ended")


@pytest.mark.parametrize("family", FAMILIES)
def test_all_ways_to_an_answer_agree(family):
    tally = campaign(range(100), questions=200, family=family, singular=False)
    assert not tally.findings, "\n\n".join(tally.findings)
    assert tally.total("compared") > 0.75 * tally.total("questions"), tally
    assert tally.routes["model"] + tally.routes["ordered"] > 0.25 * tally.total("questions"), tally


@pytest.mark.needs_singular
@pytest.mark.parametrize("family", ["commutative", "solvable"])
def test_singular_agrees(family):
    tally = campaign(range(100, 200), questions=400, family=family)
    assert not tally.findings, "\n\n".join(tally.findings)
    assert tally.routes["Singular"] > 30, tally
