#!/usr/bin/env python3
"""A small application that reads the messages on a SIM. It knows nothing of softcard.

usage: inbox.py READER PIN
"""
import sys

from smartcard.Exceptions import SmartcardException
from smartcard.System import readers

RECORD_SIZE = 176
READ, UNREAD = 1, 3


class CardError(Exception):
    pass


class NoCard(CardError):
    pass


class WrongPin(CardError):
    pass


class PinBlocked(CardError):
    pass


def text_of(record: bytes) -> str:
    """Enough of GSM 03.40 for UCS2, and for the letters that the GSM alphabet shares with ASCII."""
    message = record[2 + record[1]:]
    coding, *rest = message[4 + (message[1] + 1) // 2:]
    length, data = rest[7], bytes(rest[8:])
    if coding == 8:
        return data[:length].decode("utf-16-be")
    bits = int.from_bytes(data, "little")
    return "".join(chr(bits >> 7 * i & 0x7F) for i in range(length))


class Inbox:
    def __init__(self, reader_name: str) -> None:
        (reader,) = [reader for reader in readers() if reader.name == reader_name]
        self._card = reader.createConnection()
        try:
            self._card.connect()
        except SmartcardException as failure:
            raise NoCard(f"there is no card in {reader_name}") from failure

    def unlock(self, pin: str) -> None:
        self._send("A0 20 00 01 08" + pin.encode().ljust(8, b"\xFF").hex())

    def fetch(self) -> list[str]:
        """The unread messages, which it marks as read."""
        self._send("A0 A4 00 00 02 7F10")
        self._send("A0 A4 00 00 02 6F3C")
        size = int.from_bytes(self._send("A0 C0 00 00 0F")[2:4], "big")
        texts = []
        for number in range(1, size // RECORD_SIZE + 1):
            place = bytes([number, 4, RECORD_SIZE]).hex()
            record = self._send("A0 B2" + place)
            if record[0] == UNREAD:
                texts.append(text_of(record))
                self._send("A0 DC" + place + bytes([READ]).hex() + record[1:].hex())
        return texts

    def _send(self, command: str) -> bytes:
        try:
            data, *status = self._card.transmit(list(bytes.fromhex(command)))
        except SmartcardException as failure:
            raise NoCard("the card has gone") from failure
        if status == [0x98, 0x40]:
            raise PinBlocked("the PIN is blocked")
        if status == [0x98, 0x04]:
            raise WrongPin("the PIN is wrong, or was not given")
        if status[0] not in (0x90, 0x9F):
            raise CardError(f"the card answered {bytes(status).hex().upper()}")
        return bytes(data)


if __name__ == "__main__":
    inbox = Inbox(sys.argv[1])
    inbox.unlock(sys.argv[2])
    print("\n".join(inbox.fetch()))
