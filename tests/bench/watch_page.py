#!/usr/bin/python3 -B
"""Opens each address of its input in Chromium, and prints a line once the page shows a trace."""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "driver/web"))
from browsers import Chromium, Tab  # noqa: E402

browser = Chromium(Path.cwd())
try:
    tab = Tab(browser)
    for line in sys.stdin:
        tab.open(line.strip())
        tab.resize(1600, 900)
        if line.startswith("http"):
            tab.shows("#trace", "READ BINARY")
        print(flush=True)
finally:
    browser.end()
