"""A softcard that serves its page, and the other programs that a test runs beside it."""
import json
import os
import shlex
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[3]

# It serves as a run's command and as its browser, and passes on where the reader and the page are.
REPORTER = f"""#!{sys.executable}
import json, os, sys
with open(os.environ["REPORT"], "w") as report:
    json.dump(dict(os.environ), report)
if sys.argv[1:] == ["--stay"]:
    sys.stdin.read()
"""

PCSC_CLIENT = """
import sys
from smartcard.scard import *
_, context = SCardEstablishContext(SCARD_SCOPE_USER)
reader = f"softcard 00 {int(sys.argv[1]):02}"
if len(sys.argv) == 2:
    result, states = SCardGetStatusChange(context, 0, [(reader, SCARD_STATE_UNAWARE)])
    print("card" if result == 0 and states[0][1] & SCARD_STATE_PRESENT else "none")
else:
    _, card, protocol = SCardConnect(context, reader, SCARD_SHARE_SHARED, SCARD_PROTOCOL_ANY)
    for command in sys.argv[2:]:
        print(bytes(SCardTransmit(card, protocol, list(bytes.fromhex(command)))[1]).hex().upper())
"""


class Run:
    def __init__(self, command, folder):
        """In the command, ./reporter is the program above."""
        self.folder = folder
        self.others = []
        (folder / "reporter").write_text(REPORTER)
        (folder / "reporter").chmod(0o755)
        report = folder / "report"
        report.unlink(missing_ok=True)
        os.mkfifo(report)
        environment = {**os.environ, "REPORT": str(report), "BROWSER": str(folder / "reporter")}
        # If the command fails, the shell's empty report ends the wait for the real one.
        self.process = subprocess.Popen(
            ["bash", "-c", f"{command} || : 1<>report"], cwd=folder, env=environment,
            stdin=subprocess.PIPE, start_new_session=True)
        self.environment = json.loads(report.read_text())
        self.address = self.environment["SOFTCARD_WEB"]
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def end(self):
        for other in self.others:
            other.terminate()
            other.wait()
        self.process.stdin.close()
        if self.process.poll() is None:
            os.killpg(self.process.pid, signal.SIGTERM)
        self.process.wait()

    def start(self, command):
        self.others.append(subprocess.Popen(command, shell=True, cwd=self.folder, text=True,
                                            env=self.environment, stdout=subprocess.PIPE))
        return self.others[-1]

    def shell(self, command):
        process = self.start(command)
        output = process.communicate()[0]
        assert process.returncode == 0, command
        return output

    def show(self, slot=0, options=""):
        return json.loads(self.shell(f"softcard show --slot {slot} --json {options}"))

    def pcsc_command(self, slot, *commands):
        return shlex.join(["exec", sys.executable, "-c", PCSC_CLIENT, str(slot), *commands])

    def pcsc(self, slot, *commands):
        """Gives the answers to the commands, or without any, whether the slot has a card."""
        return self.shell(self.pcsc_command(slot, *commands)).split()

    def request(self, route, body=None, headers=None):
        data = json.dumps(body) if isinstance(body, dict) else body
        request = urllib.request.Request(
            self.address + route, None if data is None else data.encode(), headers or {})
        try:
            reply = self.opener.open(request)
        except urllib.error.HTTPError as refusal:
            reply = refusal
        return reply.status, reply.read().decode()

    def get(self, route):
        status, text = self.request(route)
        assert status == 200, text
        return json.loads(text)

    def post(self, route, body=""):
        status, text = self.request(route, body)
        assert status == 200, text
        return text
