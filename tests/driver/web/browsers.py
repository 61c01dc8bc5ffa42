"""Headless browsers. Debian has no geckodriver, so Firefox is driven over its own Marionette."""
import base64
import json
import os
import re
import signal
import socket
import subprocess
import threading
import urllib.error
import urllib.request

# WebDriver's codes for keys that are no letters.
BACKSPACE, TAB, ENTER, ESCAPE = "\ue003", "\ue004", "\ue007", "\ue00c"
HOME, LEFT, RIGHT, DOWN = "\ue011", "\ue012", "\ue014", "\ue015"

WAIT_SECONDS = 40

AWAIT = """
const done = arguments[0];
const end = Date.now() + %d * 1000;
const check = () => {
  let value;
  try { value = (%s); } catch { value = false; }
  if (value) return done({ value });
  if (Date.now() > end) return done({ page: document.body.innerText.slice(0, 3000) });
  setTimeout(check, 10);
};
check();
"""


def start(command, folder, announcement):
    """Gives the process and the port that it announces, or no port if it has ended first."""
    process = subprocess.Popen(
        command, env={**os.environ, "HOME": str(folder), "TMPDIR": str(folder)}, text=True,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        errors="replace", start_new_session=True)
    for line in process.stdout:
        if found := re.search(announcement, line):
            threading.Thread(target=process.stdout.read, daemon=True).start()
            return process, int(found[1])
    process.wait()
    return process, None


class Browser:
    def end(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()


class Chromium(Browser):
    ROUTES = {
        "Navigate": "url", "Refresh": "refresh", "ExecuteScript": "execute/sync",
        "ExecuteAsyncScript": "execute/async", "PerformActions": "actions",
        "NewWindow": "window/new", "SwitchToWindow": "window", "SetTimeouts": "timeouts"}

    def __init__(self, folder):
        # It takes a port that is free in one version of IP, and ends if that is taken in the other.
        port = None
        for _ in range(3):
            if port is None:
                self.process, port = start(
                    ["chromedriver", "--port=0"], folder, r"successfully on port (\d+)")
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.address = f"http://127.0.0.1:{port}/session"
        flags = ["--headless", "--disable-gpu", "--disable-background-networking",
                 "--disable-component-update", "--disable-dev-shm-usage",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        wanted = {"capabilities": {"alwaysMatch": {"goog:chromeOptions": {"args": flags}}}}
        self.address += "/" + self.request("", wanted)["sessionId"]

    def request(self, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        try:
            return json.load(self.opener.open(self.address + path, data))["value"]
        except urllib.error.HTTPError as failure:
            raise AssertionError(json.load(failure)["value"]["message"]) from None

    def call(self, command, **parameters):
        if command == "TakeScreenshot":
            return self.request("/screenshot")
        return self.request("/" + self.ROUTES[command], parameters)

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.request("/goog/cdp/execute",
                     {"cmd": "Emulation.setDeviceMetricsOverride", "params": metrics})


class Firefox(Browser):
    PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0,
                   "browser.shell.checkDefaultBrowser": False, "fission.autostart": False,
                   "dom.ipc.processPrelaunch.enabled": False}

    def __init__(self, folder):
        (folder / "user.js").write_text("".join(
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
            for name, value in self.PREFERENCES.items()))
        self.process, port = start(
            ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", folder],
            folder, r"Marionette\s+INFO\s+Listening on port (\d+)")
        assert port, "Firefox has not started"
        self.stream = socket.create_connection(("127.0.0.1", port)).makefile("rwb")
        self.receive()
        self.call("NewSession")

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)) != b":":
            assert byte, "Firefox has ended"
            length += byte
        return json.loads(self.stream.read(int(length)))

    def call(self, command, **parameters):
        message = json.dumps([0, 1, "WebDriver:" + command, parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = self.receive()
        assert error is None, error["message"]
        return result.get("value", result) if isinstance(result, dict) else result

    def resize(self, width, height):
        frame = self.call("ExecuteScript", args=[],
                          script="return [outerWidth - innerWidth, outerHeight - innerHeight]")
        self.call("SetWindowRect", width=width + frame[0], height=height + frame[1])


class Tab:
    """It has a window of its own, as one on a projector has."""

    def __init__(self, browser):
        self.browser = browser
        self.handle = browser.call("NewWindow", type="window")["handle"]
        self.call("SetTimeouts", script=(WAIT_SECONDS + 20) * 1000)

    def come_to_front(self):
        if getattr(self.browser, "front", None) is not self:
            self.browser.call("SwitchToWindow", handle=self.handle)
            self.browser.front = self

    def call(self, command, **parameters):
        self.come_to_front()
        return self.browser.call(command, **parameters)

    def open(self, address):
        self.call("Navigate", url=address)

    def reload(self):
        self.call("Refresh")

    def resize(self, width, height):
        self.come_to_front()
        self.browser.resize(width, height)
        self.wait(f"innerWidth === {width} && innerHeight === {height}")

    def screenshot(self):
        return base64.b64decode(self.call("TakeScreenshot", full=False))

    def value(self, expression):
        return self.call("ExecuteScript", script=f"return {expression}", args=[])

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({json.dumps(selector)})]"
                          ".map((each) => each.textContent)")

    def text(self, selector):
        return " ".join(self.texts(selector))

    def wait(self, condition):
        """Gives the value of the expression once that is true."""
        result = self.call("ExecuteAsyncScript", script=AWAIT % (WAIT_SECONDS, condition), args=[])
        assert "page" not in result, f"{condition} has not come true on:\n{result['page']}"
        return result["value"]

    def find(self, selector, text=""):
        """Gives an expression for the first such element that is shown and has the text."""
        return (f"[...document.querySelectorAll({json.dumps(selector)})].find((each) => "
                f"each.checkVisibility() && each.textContent.includes({json.dumps(text)}))")

    def shows(self, selector, text=""):
        self.wait(f"Boolean({self.find(selector, text)})")

    def lacks(self, selector, text=""):
        self.wait(f"!{self.find(selector, text)}")

    def press(self, keys):
        strokes = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.call("PerformActions", actions=[{"type": "key", "id": "keys", "actions": strokes}])

    def click(self, selector, text="", times=1):
        x, y = self.wait(f"""((target) => {{
            target.scrollIntoView({{ block: 'nearest' }});
            const box = target.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);
        }})({self.find(selector, text)})""")
        moves = [{"type": "pointerMove", "x": x, "y": y, "duration": 0}]
        moves += [{"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}] * times
        self.call("PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def enter(self, selector, text):
        """Clicks into a field, and types over what it has."""
        self.click(selector)
        self.value("document.activeElement.select()")
        self.press(text or BACKSPACE)
