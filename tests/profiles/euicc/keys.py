"""Signatures, key agreement and the confirmation code, as SGP.22 codes them."""
from hashlib import sha256

from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, utils

from der import tlv

P256 = ec.SECP256R1()
BRAINPOOL = ec.BrainpoolP256R1()
ECDSA = ec.ECDSA(hashes.SHA256())


def point(public_key):
    return public_key.public_bytes(
        serialization.Encoding.X962, serialization.PublicFormat.UncompressedPoint)


def sign(key, data):
    size = (key.curve.key_size + 7) // 8
    r, s = utils.decode_dss_signature(key.sign(data, ECDSA))
    return tlv(0x5F37, r.to_bytes(size, "big"), s.to_bytes(size, "big"))


def verify(public_key, signature, data):
    assert (signature.tag, len(signature.value)) == (0x5F37, 64)
    r = int.from_bytes(signature.value[:32], "big")
    s = int.from_bytes(signature.value[32:], "big")
    public_key.verify(utils.encode_dss_signature(r, s), data, ECDSA)


def shared_secret(key, other_point):
    other = ec.EllipticCurvePublicKey.from_encoded_point(key.curve, other_point)
    return key.exchange(ec.ECDH(), other)


def hash_code(code, transaction):
    return sha256(sha256(code.encode()).digest() + transaction).digest()
