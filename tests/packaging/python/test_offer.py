"""eSIM profiles: offered to an LPA, and downloaded without one."""
from __future__ import annotations

import base64
import http.client
import json
import ssl
from typing import Any

import pytest
from smartcard.System import readers
from softcard import Card, Offer, Reader, SoftcardError, UsageError

ICCID = "8900000000000000003"
SELECT_ISDR = "00A4040C10A0000005591010FFFFFFFF8900000100"


def tlv(tag: str, value: bytes) -> bytes:
    size = len(value)
    digits = size.to_bytes((size.bit_length() + 7) // 8, "big")
    length = bytes([size]) if size < 128 else bytes([128 + len(digits)]) + digits
    return bytes.fromhex(tag) + length + value


class Lpa:
    """Goes as far as the bound package, over PC/SC and HTTPS."""

    def __init__(self, card: Card, offer: Offer) -> None:
        _, self.address, self.matching_id, *_ = offer.activation_code.split("$")
        (reader,) = (each for each in readers() if each.name == card.reader)
        self.connection = reader.createConnection()
        self.connection.connect()
        self.connection.transmit(list(bytes.fromhex(SELECT_ISDR)))
        self.transaction = ""

    def ask_card(self, request: bytes) -> bytes:
        blocks = [request[start:start + 255] for start in range(0, len(request), 255)]
        for number, block in enumerate(blocks):
            p1 = 0x91 if number == len(blocks) - 1 else 0x11
            header = [0x80, 0xE2, p1, number, len(block)]
            answer, sw1, sw2 = self.connection.transmit([*header, *block])
        while sw1 == 0x61:
            more, sw1, sw2 = self.connection.transmit([0x00, 0xC0, 0, 0, sw2])
            answer += more
        return bytes(answer)

    def ask_server(self, function: str, **messages: bytes) -> Any:
        body = {name: base64.b64encode(value).decode() for name, value in messages.items()}
        body.update(smdpAddress=self.address, transactionId=self.transaction)
        unchecked = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        unchecked.check_hostname = False
        unchecked.verify_mode = ssl.CERT_NONE
        server = http.client.HTTPSConnection(self.address, context=unchecked)
        server.request("POST", f"/gsma/rsp2/es9plus/{function}", json.dumps(body))
        reply = json.load(server.getresponse())
        server.close()
        status = reply["header"]["functionExecutionStatus"]
        if status["status"] == "Failed":
            raise RuntimeError("{subjectCode}/{reasonCode}".format(**status["statusCodeData"]))
        return reply

    def fetch(self) -> None:
        def joined(reply: Any, *fields: str) -> bytes:
            return b"".join(base64.b64decode(reply[field]) for field in fields)

        first = self.ask_server(
            "initiateAuthentication", euiccChallenge=self.ask_card(tlv("BF2E", b""))[-16:],
            euiccInfo1=self.ask_card(tlv("BF20", b"")))
        self.transaction = first["transactionId"]
        device = bytes.fromhex("A108800435290611A100")
        request = joined(
            first, "serverSigned1", "serverSignature1", "euiccCiPKIdToBeUsed", "serverCertificate")
        request += tlv("A0", tlv("80", self.matching_id.encode()) + device)
        second = self.ask_server(
            "authenticateClient", authenticateServerResponse=self.ask_card(tlv("BF38", request)))
        request = joined(second, "smdpSigned2", "smdpSignature2", "smdpCertificate")
        self.ask_server(
            "getBoundProfilePackage", prepareDownloadResponse=self.ask_card(tlv("BF21", request)))


def test_an_offer_tells_of_each_download(softcard: Reader) -> None:
    offer = softcard.offer("usim", iccid=ICCID)
    assert offer.activation_code.startswith(f"LPA:1${offer.address}$")
    assert offer.events() == []
    cards = [softcard.insert("euicc") for _ in range(2)]
    for card in cards:
        Lpa(card, offer).fetch()
    assert [(event.event, event.iccid, event.eid) for event in offer.events(2)] == [
        ("downloaded", ICCID, card.show().settings["eid"]) for card in cards]


def test_an_offer_tells_of_a_refusal(softcard: Reader) -> None:
    offer = softcard.offer("usim", confirmation_code="4711")
    assert offer.activation_code.endswith("$$1")
    with pytest.raises(RuntimeError):
        Lpa(softcard.insert("euicc"), offer).fetch()
    (event,) = offer.events()
    assert event.event == "refused"
    assert "the card has refused PrepareDownload" in (event.reason or "")


def test_a_wait_for_events_says_how_many_came(softcard: Reader) -> None:
    with pytest.raises(SoftcardError, match="0 of 1 events"):
        softcard.offer("usim").events(1, seconds=0)


def test_an_offer_ends_with_its_test(softcard: Reader) -> None:
    kept = softcard.offer("usim")
    with softcard.isolated():
        ended = softcard.offer("usim")
    card = softcard.insert("euicc")
    with pytest.raises(RuntimeError, match="8.2.6/3.8"):
        Lpa(card, ended).fetch()
    Lpa(card, kept).fetch()
    assert [event.event for event in kept.events()] == ["downloaded"]


def test_the_same_iccid_twice_gets_a_warning(softcard: Reader) -> None:
    softcard.offer("usim", iccid=ICCID)
    with pytest.warns(UserWarning, match=f"two offered profiles have the ICCID {ICCID}"):
        softcard.offer("usim", iccid=ICCID)


def test_a_download_needs_no_lpa(softcard: Reader) -> None:
    card = softcard.insert("euicc")
    assert card.profiles() == []
    first = card.download("usim", enable=True, name="Home", provider="Mine")
    assert card.download("usim", name="Travel", spn="Theirs", iccid=ICCID) == ICCID
    assert [(each.iccid, each.name, each.provider, each.enabled) for each in card.profiles()] == [
        (first, "Home", "Mine", True), (ICCID, "Travel", "Theirs", False)]
    with pytest.raises(SoftcardError, match="already has a profile with this ICCID"):
        card.download("usim", iccid=ICCID)


def test_each_profile_can_be_reached(softcard: Reader) -> None:
    card = softcard.insert("euicc")
    first, second = card.download("usim", enable=True), card.download("usim")
    card.set(profile=second, imsi="001010000000042")
    card.set({"settings": {"spn": "Inline"}}, profile=second)
    assert card.show(profile=second).settings["spn"] == "Inline"
    assert "001010000000042" in card.show_file("IMSI", profile=second).decoded.values()
    assert "001010000000042" in card.export(profile=second)
    assert "001010000000042" not in card.export(profile=first)


def test_wrong_arguments_are_refused(softcard: Reader) -> None:
    with pytest.raises(UsageError, match="rules"):
        softcard.offer("usim", rules=["no_deleting", "no_dancing"])
    with pytest.raises(UsageError, match="cannot be a profile"):
        softcard.offer("gsm-sim")
    with pytest.raises(SoftcardError, match="no eUICC"):
        softcard.insert("usim").download("usim")
