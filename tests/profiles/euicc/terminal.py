"""A PC/SC connection under T=0, and what a phone does with a profile."""
from smartcard import scard

from der import tlv

USIM = bytes.fromhex("A0000000871002")


def good(code, *results):
    assert code == scard.SCARD_S_SUCCESS, scard.SCardGetErrorMessage(code)
    return results


class Terminal:
    def __init__(self, card):
        (self.context,) = good(*scard.SCardEstablishContext(scard.SCARD_SCOPE_USER))
        self.handle, _ = good(*scard.SCardConnect(
            self.context, card.reader, scard.SCARD_SHARE_SHARED, scard.SCARD_PROTOCOL_T0))

    def close(self):
        scard.SCardReleaseContext(self.context)

    def reset(self, how=scard.SCARD_RESET_CARD):
        good(*scard.SCardReconnect(
            self.handle, scard.SCARD_SHARE_SHARED, scard.SCARD_PROTOCOL_T0, how))

    def atr(self):
        return bytes(good(*scard.SCardStatus(self.handle))[-1])

    def transmit(self, command):
        (answer,) = good(*scard.SCardTransmit(self.handle, scard.SCARD_PCI_T0, list(command)))
        return bytes(answer[:-2]), bytes(answer[-2:]).hex().upper()

    def send(self, header, data=b""):
        """Gives all of the answer's data, and its last status word in hex."""
        command = bytes.fromhex(header)
        if data:
            command += bytes([len(data)]) + data
        answer, status = self.transmit(command)
        while status.startswith("61"):
            more, status = self.transmit(command[:1] + bytes.fromhex("C00000" + status[2:]))
            answer += more
        return answer, status

    def status(self, header, data=b""):
        return self.send(header, data)[1]

    def read(self, file_id, size):
        """Gives the content, or the status word of a refusal."""
        status = self.status("00A4000C", bytes.fromhex(file_id))
        if status != "9000":
            return status
        data, status = self.send(f"00B00000{size:02X}")
        return data if status == "9000" else status

    def iccid(self):
        """Gives it as ES10 names a profile, or None if the card has no EF ICCID."""
        assert self.status("00A4000C", b"\x3F\x00") == "9000"
        content = self.read("2FE2", 10)
        return None if content == "6A82" else tlv(0x5A, content)

    def select_usim(self):
        return self.status("00A4040C", USIM)

    def verify(self, pin):
        return self.status("00200001", pin.encode().ljust(8, b"\xFF"))

    def imsi(self):
        assert self.select_usim() == "9000"
        return self.read("6F07", 9)
