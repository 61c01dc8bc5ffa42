"""A caller of the control socket, inside `softcard run`."""
import json
import os
import socket


class Caller:
    def __init__(self):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(os.environ["SOFTCARD_CONTROL"])
        self.lines = self.socket.makefile()

    def send(self, line):
        self.socket.sendall(line.encode() + b"\n")

    def receive(self):
        return json.loads(self.lines.readline())

    def ask(self, verb, **fields):
        self.send(json.dumps({"verb": verb, **fields}))
        return self.receive()


def ask(verb, **fields):
    return Caller().ask(verb, **fields)


def outcome(reply):
    return "ok" if reply["ok"] else reply["error"]
