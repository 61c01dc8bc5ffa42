"""A client of the modem whose port is the file `port`."""
import os
import re
import tty

FINAL = re.compile(rb"\r\n(OK|ERROR|\+CM[ES] ERROR: .*)\r\n|\r\n> ")

# TS 23.040 9.2.2.2. Each is the text "A" for the number 1, and the second asks for a report.
MESSAGE = "0001000181F100000141"
MESSAGE_WITH_REPORT = "0021000181F100000141"


class Modem:
    def __init__(self):
        self.port = os.open("port", os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.port)
        self.unread = b""
        self.ask("ATE0")

    def write(self, text):
        os.write(self.port, text.encode())

    def answer(self):
        """Gives all up to the next final result or prompt."""
        while not (final := FINAL.search(self.unread)):
            self.unread += os.read(self.port, 1 << 16)
        answer = self.unread[:final.end()]
        self.unread = self.unread[final.end():]
        return answer.decode()

    def ask(self, line):
        self.write(line + "\r")
        return self.answer()

    def submit(self, pdu):
        self.ask(f"AT+CMGS={len(pdu) // 2 - 1}")
        self.write(pdu + "\x1A")
        return result_of(self.answer())


def result_of(answer):
    return answer.splitlines()[-1]
