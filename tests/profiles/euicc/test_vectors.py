"""Holds the judges themselves to values from elsewhere.

The keys and the first three segments are from a trace of another maker's SM-DP+, as pySim's tests
quote it. The signed result is from a recording of a physical eUICC with SGP.26's key.
"""
import pytest
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric import ec

import bsp
from certificates import EID
from der import parse, spoiled, tlv
from keys import P256, verify

from_hex = bytes.fromhex

SECRET = from_hex("C9A993DD4879A8F7161F2085410EDD4F9652F1DF37BE097BA96BA2CA6BE528FE")
KEYS = (
    from_hex("406D507B448A699E7A36A38494DEBBDE"),
    from_hex("472F5BFADD97F21D34F3CE9B51B92751"),
    from_hex("9EC07F5B36A13E12A991D66E294E6242"))
METADATA = (
    "BF252D5A0A98001032547698103214910947534D415F54455354921147534D415F544553545F50524F46494C45"
    "950100")
SEGMENTS = [
    ("BF2400", "8718 F6FE031E4B9CFE87C8E1E62F3FDE85C4 9412D7722A6A2D89"),
    (METADATA, f"8838 {METADATA} 8A62CC9ADBB5CCBC"),
    ("BF2636 8010000102030405060708090A0B0C0D0E0F 8110010102030405060708090A0B0C0D0E0F"
     "8210020102030405060708090A0B0C0D0E0F",
     "8748 A14C800A001992351CD46AD2945654674369701D82B7B46567652BC8FBED2349"
     "39FC57FBA748015525FD6C651E9D3D1330652D42A0CFAD950E912122AF4EC536 2D3C0BC535729C40"),
]


def test_the_key_derivation():
    assert bsp.derive(SECRET, b"\x80" * 8, EID) == KEYS


def test_the_protection_both_ways():
    server = bsp.Channel(*KEYS)
    card = bsp.Channel(*KEYS)
    for plain, protected in SEGMENTS:
        segment = parse(from_hex(protected))
        assert server.protect(segment.tag, from_hex(plain)) == segment.raw
        assert card.open(segment) == from_hex(plain)


def test_a_wrong_mac_is_noticed():
    with pytest.raises(AssertionError):
        bsp.Channel(*KEYS).open(parse(spoiled(from_hex(SEGMENTS[0][1]))))


def test_a_physical_cards_signature():
    signed = from_hex(
        "BF27598010B38417B79ADEF6514E75721BBE46940DBF2F1E80011C810207800C093132372E302E302E315A0A"
        "98001032547698103214060388370AA21FA01D4F10A0000005591010FFFFFFFF890000110004093007A00530"
        "03800100")
    signature = parse(tlv(0x5F37, from_hex(
        "24ECC824A760E859E92574AD9CE64F5D71E064269E3E1CADDDD4B3965C10BA29"
        "0A5FC0719D99D25EE29E37D524898327E10599BF75A3A1965B2CB66B498E629F")))
    key = ec.EllipticCurvePublicKey.from_encoded_point(P256, from_hex(
        "046DB3F53ADC87DC2FF10C7BFCD87AD13AE97009AFA065A6757EE571B3F2EBB18F"
        "46C1D68F3EDEB0E74B2E5D542051E7D27F50952028605AFDEF79FE9FFFD03959"))
    verify(key, signature, signed)
    with pytest.raises(InvalidSignature):
        verify(key, signature, spoiled(signed))
