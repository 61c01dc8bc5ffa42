import pytest
from browsers import Chromium, Firefox, Tab
from runs import Run


@pytest.fixture(scope="session", params=[Chromium, Firefox], ids=["chromium", "firefox"])
def windows(request, tmp_path_factory):
    browser = request.param(tmp_path_factory.mktemp("browser"))
    try:
        yield Tab(browser), Tab(browser)
    finally:
        browser.end()


@pytest.fixture
def launch(tmp_path):
    """Starts a command that serves the page."""
    runs = []

    def launch(command):
        runs.append(Run(command, tmp_path))
        return runs[-1]

    yield launch
    for run in runs:
        run.end()


@pytest.fixture
def start(launch, tmp_path):
    """Starts `softcard run --web` with these options, after writing these files."""
    def start(options, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text)
        return launch(f"softcard run --web {options} -- ./reporter --stay")

    return start


@pytest.fixture
def open_tabs(windows):
    """Opens two tabs on a page."""
    def open_tabs(run, view=""):
        for tab in windows:
            tab.open(run.address + view)
            tab.resize(1280, 720)
            tab.shows("#sentence" if view == "#present" else "#slots button")
        return windows

    yield open_tabs
    for tab in windows:
        # A later test may get the same port, and so the same storage.
        tab.value("location.protocol === 'http:' && [localStorage.clear(), sessionStorage.clear()]")
        tab.open("about:blank")
