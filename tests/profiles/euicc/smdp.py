"""An SM-DP+ for one transaction. It checks all that the card signs, and a test can spoil it."""
import os

from cryptography.hazmat.primitives.asymmetric import ec

import bsp
import certificates
from certificates import DP_AUTH, DP_BINDING, SMDP_OID_BYTES, new_server
from der import boolean, head, integer, tlv
from keys import point, shared_secret, sign, verify

ADDRESS = "smdp.test"
DEVICE = tlv(0xA1, tlv(0x80, bytes.fromhex("35290611")), tlv(0xA1))
TEST_CI = certificates.default_ci()


def pieces(data, size):
    return [data[start:start + size] for start in range(0, len(data), size)]


def context(matching_id):
    return tlv(0xA0, tlv(0x80, matching_id), DEVICE)


class Smdp:
    def __init__(self, ci=TEST_CI):
        self.ci = ci
        self.ci_id = ci.key_id
        self.authentication = new_server(ci, DP_AUTH)
        self.binding = new_server(ci, DP_BINDING)
        self.transaction = os.urandom(16)
        self.challenge = os.urandom(16)
        self.context = context("MATCHING-ID")
        self.one_time_key = ec.generate_private_key(ci.key.curve)
        self.host_id = b"a host"
        self.code_hash = None
        self.card_signature = b""

    def authenticate_server(self, card_challenge):
        signed = tlv(
            0x30, tlv(0x80, self.transaction), tlv(0x81, card_challenge), tlv(0x83, ADDRESS),
            tlv(0x84, self.challenge))
        signature = sign(self.authentication.key, signed)
        return tlv(
            0xBF38, signed, signature, tlv(0x04, self.ci_id), self.authentication.der, self.context)

    def check_authentication(self, response):
        signed, signature, card, eum = response[0xA0]
        self.card_key, self.eid = certificates.checked_card(card.raw, eum.raw, self.ci)
        verify(self.card_key, signature, signed.raw)
        self.card_info = signed[0xBF22]
        assert signed.raw == tlv(
            0x30, tlv(0x80, self.transaction), tlv(0x83, ADDRESS), tlv(0x84, self.challenge),
            self.card_info.raw, self.context)
        self.card_signature = signature.raw

    def prepare_download(self, needs_code=False, earlier_key=b""):
        signed = tlv(0x30, tlv(0x80, self.transaction), boolean(0x01, needs_code), earlier_key)
        self.signature = sign(self.binding.key, signed + self.card_signature)
        return tlv(0xBF21, signed, self.signature, self._code_field(), self.binding.der)

    def check_preparation(self, response):
        signed, signature = response[0xA0]
        verify(self.card_key, signature, signed.raw + self.signature)
        self.card_one_time_key = signed[0x5F49]
        assert signed.raw == tlv(
            0x30, tlv(0x80, self.transaction), self.card_one_time_key.raw, self._code_field())

    def initialise_channel(self, operation=1, key_type=0x88, key_length=16, own_point=None):
        template = tlv(
            0xA6, tlv(0x80, bytes([key_type])), tlv(0x81, bytes([key_length])),
            tlv(0x84, self.host_id))
        own_key = tlv(0x5F49, own_point or point(self.one_time_key.public_key()))
        signed = integer(0x82, operation) + tlv(0x80, self.transaction) + template + own_key
        return tlv(0xBF23, signed, sign(self.binding.key, signed + self.card_one_time_key.raw))

    def bind(
        self, metadata, package, new_keys=None, size=1007, configuration=tlv(0xBF24), first=None,
        pad=bsp.padded,
    ):
        """Gives the bound package in the segments that an LPA sends (SGP.22, 2.5.5)."""
        secret = shared_secret(self.one_time_key, self.card_one_time_key.value)
        channel = bsp.Channel(*bsp.derive(secret, self.host_id, self.eid))
        segments = [tlv(0xA0, channel.protect(0x87, configuration))]
        segments += sequence(0xA1, [channel.protect(0x88, part) for part in pieces(metadata, 1007)])
        if new_keys:
            fields = (tlv(0x80 + index, key) for index, key in enumerate(new_keys))
            segments.append(tlv(0xA2, channel.protect(0x87, tlv(0xBF26, *fields))))
            channel = bsp.Channel(*(key.ljust(16, b"\x00") for key in new_keys))
        elements = [channel.protect(0x86, part, pad) for part in pieces(package, size)]
        segments += sequence(0xA3, elements)
        start, *rest = sequence(0xBF36, [first or self.initialise_channel(), *segments])
        return [start + rest[0], *rest[1:]]

    def outcome(self, result):
        """Checks a signed result of an installation, and gives its A0 or A1."""
        assert result.tag == 0xBF37
        data, signature = result
        verify(self.card_key, signature, data.raw)
        assert data.tags == [0x80, 0xBF2F, 0x06, 0xA2]
        assert data[0x80].value == self.transaction
        assert data[0xBF2F][0x81].raw == bytes.fromhex("81020780")
        assert data[0xBF2F][0x0C].text == ADDRESS
        assert data[0x06].value == SMDP_OID_BYTES
        (outcome,) = data[0xA2]
        return outcome

    def failure(self, result):
        """Gives the step and the reason."""
        outcome = self.outcome(result)
        assert outcome.tag == 0xA1
        return outcome[0x80].number, outcome[0x81].number

    def _code_field(self):
        return tlv(0x04, self.code_hash) if self.code_hash else b""


def sequence(tag, items):
    return [head(tag, sum(map(len, items))), *items]
