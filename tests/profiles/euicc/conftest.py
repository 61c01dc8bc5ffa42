import contextlib

import pytest

pytest.register_assert_rewrite(
    "bsp", "certificates", "der", "keys", "lpa", "played_card", "smdp", "terminal")


@pytest.fixture
def insert(softcard):
    """Gives a function that puts a card in, and returns an LPA for it."""
    from lpa import Lpa  # Only an import after the line above gets telling assertions.

    with contextlib.ExitStack() as connections:
        def lpa_for(card="euicc", **settings):
            lpa = Lpa(softcard.insert(card, **settings))
            connections.callback(lpa.close)
            return lpa

        yield lpa_for


@pytest.fixture
def lpa(insert):
    return insert()
