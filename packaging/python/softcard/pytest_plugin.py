"""The fixture `softcard`. A session that has no test with it starts nothing."""
from __future__ import annotations

import contextlib
import sys
from collections.abc import Generator, Iterator
from typing import Any

import pytest

from .control import SoftcardError
from .handlers import raise_failures
from .pytest_options import Options
from .reader import Reader

SESSION_NAME = "softcard-session"


class Session:
    """What the plugin keeps for one run of pytest."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.reader: Reader | None = None
        self.failure: SoftcardError | None = None
        self._isolated: Reader | None = None

    @contextlib.contextmanager
    def isolation(self, reader: Reader, test: Any) -> Iterator[None]:
        """Isolates the current test on this reader, unless an outer fixture has done that."""
        if reader is self._isolated:
            yield
            return
        self._isolated = reader
        try:
            with reader.isolated(let_go=lambda: forget_fixture_values(test)):
                yield
                forget_last_failure()
        finally:
            self._isolated = None

    def start_reader(self, config: pytest.Config) -> None:
        """A failure is kept for the tests that need the reader, so that the others still run."""
        if self.failure or (self.reader and self.reader.is_running):
            return
        if self.reader:
            self.reader.close()
        try:
            self.reader = Reader(
                self.options.slots(config), name=self.options.text(config, "softcard_reader_name"),
                pinpad=self.options.flag(config, "softcard_pinpad"),
                timeout=self.options.timeout(config),
            )
            config.add_cleanup(self.reader.close)
        except SoftcardError as failure:
            self.failure = failure


def session_of(config: pytest.Config) -> Session:
    """The session is kept among the plugins, since pytest 6 has no stash."""
    session: Any = config.pluginmanager.get_plugin(SESSION_NAME)
    assert isinstance(session, Session)
    return session


def pytest_addoption(parser: pytest.Parser, pluginmanager: pytest.PytestPluginManager) -> None:
    pluginmanager.register(Session(Options(parser)), SESSION_NAME)


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests(early_config: pytest.Config) -> None:
    session = session_of(early_config)
    try:
        is_early = session.options.flag(early_config, "softcard_early")
    except SoftcardError as failure:
        raise pytest.UsageError(str(failure)) from None
    if is_early:
        session.start_reader(early_config)


def pytest_collection_finish(session: pytest.Session) -> None:
    """Starts the reader now, since a test's PC/SC call would tie the process to another pcscd."""
    uses = (name for item in session.items for name in getattr(item, "fixturenames", ()))
    if "softcard" in uses and not session.config.getoption("collectonly"):
        session_of(session.config).start_reader(session.config)


def forget_last_failure() -> None:
    """pytest keeps its traceback for a debugger, and so the failed test's connections."""
    for name in ("last_type", "last_value", "last_traceback", "last_exc"):
        if hasattr(sys, name):
            setattr(sys, name, None)


def forget_fixture_values(test: Any) -> None:
    """pytest keeps them a little longer, and pyscard complains if its connection has ended then."""
    getattr(test, "funcargs", {}).clear()


@pytest.fixture(autouse=True)
def _softcard_isolation(request: Any, pytestconfig: pytest.Config) -> Iterator[None]:
    """Wraps every test and its fixtures, since all PC/SC calls go to the reader once it runs."""
    session = session_of(pytestconfig)
    reader = session.reader
    if not reader or not reader.is_running:
        yield
        return
    with session.isolation(reader, request.node):
        yield


@pytest.fixture
def softcard(request: Any, pytestconfig: pytest.Config) -> Iterator[Reader]:
    """A private PC/SC reader. No card, offer or connection that a test leaves reaches the next."""
    session = session_of(pytestconfig)
    session.start_reader(pytestconfig)
    reader = session.reader
    if session.failure or not reader:
        pytest.fail(str(session.failure), pytrace=False)
    # A reader that has only just started is not isolated yet.
    with session.isolation(reader, request.node):
        yield reader
        # The fixtures that came before this one find the images free when they end.
        if reader.is_running:
            reader.discard_all()


def with_handler_failures(report: Any, item: pytest.Item, call: Any, reader: Reader) -> Any:
    """A handler's failure becomes the test's, since the test's own is likely to follow from it."""
    failures = reader.take_failures(wait=call.when != "setup")
    if not failures:
        return report

    def fail() -> None:
        raise_failures(failures)

    call.excinfo = call.from_call(fail, call.when).excinfo
    failed = report.from_item_and_call(item, call)
    if report.failed:
        failed.sections.insert(0, ("The test's own failure", report.longreprtext))
    return failed


def add_traces(report: Any, reader: Reader) -> None:
    for card in reader.cards:
        try:
            trace = card.trace_report()
        except SoftcardError as failure:
            trace = f"No trace: {failure}"
        report.sections.append((f"Trace of {card.name} in {card.port or card.reader}", trace))


def add_offer_events(report: Any, reader: Reader) -> None:
    for offer in reader.offers:
        try:
            lines = [": ".join(filter(None, (each.event, each.reason))) for each in offer.events()]
        except SoftcardError:
            continue  # It was withdrawn, and its events with it.
        report.sections.append((f"Offer of {offer.iccid}", "\n".join(lines) or "No events."))


# It is the innermost wrapper, so that marks such as xfail apply to a handler's failure too.
@pytest.hookimpl(hookwrapper=True, trylast=True)
def pytest_runtest_makereport(item: pytest.Item, call: Any) -> Generator[None, Any, None]:
    outcome = yield
    reader = session_of(item.config).reader
    if not reader:
        return
    report = with_handler_failures(outcome.get_result(), item, call, reader)
    outcome.force_result(report)
    if report.failed:
        add_traces(report, reader)
        add_offer_events(report, reader)
