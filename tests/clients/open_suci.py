"""The home network's side of TS 33.501 annex C.3. Prints what a SUCI conceals.

usage: open_suci.py PRIVATE_KEY SUCI
"""
import hmac
import sys

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, x25519
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.kdf.x963kdf import X963KDF

private, suci = map(bytes.fromhex, sys.argv[1:])
is_profile_a = suci[6] == 1
end_of_key = 40 if is_profile_a else 41
fresh, text, tag = suci[8:end_of_key], suci[end_of_key:-8], suci[-8:]
if is_profile_a:
    own = x25519.X25519PrivateKey.from_private_bytes(private)
    secret = own.exchange(x25519.X25519PublicKey.from_public_bytes(fresh))
else:
    curve = ec.SECP256R1()
    own = ec.derive_private_key(int.from_bytes(private, "big"), curve)
    secret = own.exchange(ec.ECDH(), ec.EllipticCurvePublicKey.from_encoded_point(curve, fresh))
keys = X963KDF(hashes.SHA256(), 64, fresh).derive(secret)
assert hmac.digest(keys[32:], text, "sha256")[:8] == tag
print(Cipher(algorithms.AES(keys[:16]), modes.CTR(keys[16:32])).decryptor().update(text).hex())
