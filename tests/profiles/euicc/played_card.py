"""A card and its LPA, for one download. It checks all that the server signs and protects."""
import os

from cryptography.hazmat.primitives.asymmetric import ec

import bsp
import es9
from certificates import DP_AUTH, DP_BINDING, EID, checked, new_card, new_eum, server_oid
from der import bit_string, integer, parse, tlv
from keys import P256, hash_code, point, shared_secret, sign, verify
from packages import INSTALL
from smdp import TEST_CI, context

ANOTHER_PROFILE, TEST_PROFILES = 0, 3
VERSION = tlv(0x82, b"\x02\x02\x00")
SUCCESS = bytes.fromhex("A01D 4F10A0000005591010FFFFFFFF8900001000 04093007A0053003800100")
SUBJECT_ALT_NAME = bytes.fromhex("0603551D11")


def oid_in(certificate):
    """Gives the bytes of the registered id in its subjectAltName."""
    signed, *_ = parse(certificate)
    (names,) = [item for item in signed[0xA3][0x30] if item[0x06].raw == SUBJECT_ALT_NAME]
    return parse(names[0x04].value)[0x88].value


class PlayedCard:
    def __init__(self, activation_code):
        start, self.address, self.matching_id, *self.further = activation_code.split("$")
        assert start == "LPA:1"
        self.ci_id = TEST_CI.key_id
        self.eum = new_eum(TEST_CI)
        self.holder = new_card(self.eum)
        self.challenge = os.urandom(16)
        self.one_time_key = ec.generate_private_key(P256)
        self.capabilities = [ANOTHER_PROFILE, TEST_PROFILES]

    def initiate(self, address=None):
        answer = es9.call(
            self.address, "initiateAuthentication", smdpAddress=address or self.address,
            euiccChallenge=self.challenge, euiccInfo1=tlv(0xBF20, VERSION, self._ci_lists()))
        self.transaction = answer["transactionId"]
        self.server = checked(answer["serverCertificate"], TEST_CI.certificate, DP_AUTH)
        self.server_oid = oid_in(answer["serverCertificate"])
        signed = parse(answer["serverSigned1"])
        verify(self.server.public_key(), parse(answer["serverSignature1"]), signed.raw)
        self.server_challenge = signed[0x84].value
        assert len(self.server_challenge) == 16
        assert 1 <= len(self.transaction) <= 16
        assert signed.raw == tlv(
            0x30, tlv(0x80, self.transaction), tlv(0x81, self.challenge), tlv(0x83, self.address),
            tlv(0x84, self.server_challenge))
        assert answer["euiccCiPKIdToBeUsed"] == tlv(0x04, self.ci_id)
        return self

    def authenticate(self):
        signed = tlv(
            0x30, tlv(0x80, self.transaction), tlv(0x83, self.address),
            tlv(0x84, self.server_challenge), self._info(), context(self.matching_id))
        signature = sign(self.holder.key, signed)
        response = tlv(0xBF38, tlv(0xA0, signed, signature, self.holder.der, self.eum.der))
        answer = self.call("authenticateClient", authenticateServerResponse=response)
        self.binder = checked(answer["smdpCertificate"], TEST_CI.certificate, DP_BINDING)
        assert server_oid(self.binder) == server_oid(self.server)
        self.server_signature = answer["smdpSignature2"]
        signed = parse(answer["smdpSigned2"])
        verify(self.binder.public_key(), parse(self.server_signature), signed.raw + signature)
        assert signed[0x80].value == answer["transactionId"] == self.transaction
        self.needs_code = {b"\x00": False, b"\xFF": True}[signed[0x01].value]
        self.metadata = parse(answer["profileMetadata"])
        return self

    def download(self, code=None):
        """Gives the profile package in clear."""
        code_field = tlv(0x04, hash_code(code, self.transaction)) if code else b""
        signed = tlv(0x30, tlv(0x80, self.transaction), self._own_key(), code_field)
        signature = sign(self.holder.key, signed + self.server_signature)
        response = tlv(0xBF21, tlv(0xA0, signed, signature))
        answer = self.call("getBoundProfilePackage", prepareDownloadResponse=response)
        assert answer["transactionId"] == self.transaction
        self.bound = parse(answer["boundProfilePackage"])
        return self._open(self.bound)

    def cancel(self, reason, oid=None):
        signed = tlv(
            0x30, tlv(0x80, self.transaction), tlv(0x81, oid or self.server_oid),
            integer(0x82, reason))
        response = tlv(0xBF41, tlv(0xA0, signed, sign(self.holder.key, signed)))
        self.call("cancelSession", cancelSessionResponse=response)

    def result(self, outcome=SUCCESS):
        data = tlv(
            0xBF27, tlv(0x80, self.transaction), self._notification(INSTALL),
            tlv(0x06, self.server_oid), tlv(0xA2, outcome))
        return tlv(0xBF37, data, sign(self.holder.key, data))

    def other_notification(self, event):
        signed = self._notification(event)
        return tlv(0x30, signed, sign(self.holder.key, signed), self.holder.der, self.eum.der)

    def call(self, function, **fields):
        return es9.call(
            self.address, function, transactionId=self.transaction.hex().upper(), **fields)

    def _open(self, bound):
        assert bound.tag == 0xBF36
        assert [tag for tag in bound.tags if tag != 0xA2] == [0xBF23, 0xA0, 0xA1, 0xA3]
        channel = self._agree(bound[0xBF23])
        assert parse(opened(channel, bound[0xA0], 0x87)).tag == 0xBF24
        assert opened(channel, bound[0xA1], 0x88) == self.metadata.raw
        if 0xA2 in bound.tags:
            keys = parse(opened(channel, bound[0xA2], 0x87))
            assert (keys.tag, keys.tags) == (0xBF26, [0x80, 0x81, 0x82])
            channel = bsp.Channel(*(key.value for key in keys))
        return opened(channel, bound[0xA3], 0x86)

    def _agree(self, request):
        assert request.tags == [0x82, 0x80, 0xA6, 0x5F49, 0x5F37]
        *signed, signature = request
        data = b"".join(field.raw for field in signed) + self._own_key()
        verify(self.binder.public_key(), signature, data)
        assert (request[0x82].number, request[0x80].value) == (1, self.transaction)
        key_type, key_length, host_id = request[0xA6]
        assert key_type.raw + key_length.raw == bytes.fromhex("800188 810110")
        secret = shared_secret(self.one_time_key, request[0x5F49].value)
        return bsp.Channel(*bsp.derive(secret, host_id.value, EID))

    def _own_key(self):
        return tlv(0x5F49, point(self.one_time_key.public_key()))

    def _notification(self, event):
        return tlv(
            0xBF2F, integer(0x80, 1 + event), bit_string(0x81, event), tlv(0x0C, self.address),
            self.metadata[0x5A].raw)

    def _ci_lists(self):
        return tlv(0xA9, tlv(0x04, self.ci_id)) + tlv(0xAA, tlv(0x04, self.ci_id))

    def _info(self):
        resources = integer(0x81, 0) + integer(0x82, 1_000_000) + integer(0x83, 8192)
        return tlv(
            0xBF22, tlv(0x81, b"\x02\x03\x01"), VERSION, tlv(0x83, b"\x01\x00\x00"),
            tlv(0x84, resources), bytes.fromhex("8504067F36C0"),
            bit_string(0x88, *self.capabilities), self._ci_lists(),
            tlv(0x04, b"\x01\x00\x00"), tlv(0x0C, "none"))


def opened(channel, segments, tag):
    assert set(segments.tags) == {tag}
    assert max(len(segment.raw) for segment in segments) <= 1020
    return b"".join(channel.open(segment) for segment in segments)
