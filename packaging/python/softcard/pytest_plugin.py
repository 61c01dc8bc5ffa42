"""The fixture `softcard`. A session that has no test with it starts nothing."""
from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import Any

import pytest

from .control import SoftcardError
from .reader import Reader

READER = pytest.StashKey[Reader]()
FAILURE = pytest.StashKey[SoftcardError]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("softcard_slots", "how many slots the private reader has", default="4")
    parser.addini("softcard_reader_name", "the name under which programs see the reader")
    parser.addini("softcard_pinpad", "whether the reader has a PIN pad", type="bool", default=False)
    parser.addini(
        "softcard_early", type="bool", default=False,
        help="start the private reader before any import, for code that calls PC/SC on import",
    )


def start_reader(config: pytest.Config) -> None:
    """A failure is kept for the tests that need the reader, so that the others still run."""
    if READER in config.stash or FAILURE in config.stash:
        return
    try:
        config.stash[READER] = Reader(
            int(config.getini("softcard_slots")), name=config.getini("softcard_reader_name"),
            pinpad=config.getini("softcard_pinpad"),
        )
        config.add_cleanup(config.stash[READER].close)
    except SoftcardError as failure:
        config.stash[FAILURE] = failure


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    if early_config.getini("softcard_early"):
        start_reader(early_config)


def pytest_collection_finish(session: pytest.Session) -> None:
    """Before the first test, since any test's PC/SC call would tie the process to another pcscd."""
    uses = (name for item in session.items for name in getattr(item, "fixturenames", ()))
    if "softcard" in uses and not session.config.getoption("collectonly"):
        start_reader(session.config)


@pytest.fixture
def softcard(pytestconfig: pytest.Config) -> Iterator[Reader]:
    """A private PC/SC reader. The cards that a test inserts are taken out after it."""
    start_reader(pytestconfig)
    if FAILURE in pytestconfig.stash:
        pytest.fail(str(pytestconfig.stash[FAILURE]), pytrace=False)
    yield pytestconfig.stash[READER]
    pytestconfig.stash[READER].discard_all()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if not report.failed or READER not in item.config.stash:
        return
    for card in item.config.stash[READER].cards:
        try:
            trace = "\n".join(map(str, card.trace())) or "No exchanges."
        except SoftcardError as failure:
            trace = f"No trace: {failure}"
        report.sections.append((f"Trace of {card.name} in {card.reader}", trace))
