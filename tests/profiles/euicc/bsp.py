"""The key derivation and the protection of a bound profile package."""
from cryptography.hazmat.primitives import cmac, hashes
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.kdf.x963kdf import X963KDF

from der import head

MAC_SIZE = 8
CLEAR_TAG = 0x88


def derive(secret, host_id, eid):
    """Gives the chaining value, S-ENC and S-MAC."""
    info = b"\x88\x10" + bytes([len(host_id)]) + host_id + b"\x10" + bytes.fromhex(eid)
    keys = X963KDF(hashes.SHA256(), 48, info).derive(secret)
    return keys[:16], keys[16:32], keys[32:]


def padded(data):
    return data + b"\x80" + bytes(-(len(data) + 1) % 16)


class Channel:
    """One side's state. Every segment moves it on."""

    def __init__(self, chaining_value, cipher_key, mac_key):
        self.chaining_value = chaining_value
        self.cipher_key = algorithms.AES(cipher_key)
        self.mac_key = algorithms.AES(mac_key)
        self.counter = 1

    def protect(self, tag, data, pad=padded):
        if tag != CLEAR_TAG:
            data = self._cipher().encryptor().update(pad(data))
        start = head(tag, len(data) + MAC_SIZE) + data
        return start + self._next_mac(start)

    def open(self, segment):
        data = segment.value[:-MAC_SIZE]
        cipher = self._cipher()
        assert segment.value[-MAC_SIZE:] == self._next_mac(segment.raw[:-MAC_SIZE])
        if segment.tag == CLEAR_TAG:
            return data
        plain = cipher.decryptor().update(data)
        content = plain.rstrip(b"\x00")[:-1]
        assert plain == padded(content)
        return content

    def _cipher(self):
        counter = self.counter.to_bytes(16, "big")
        iv = Cipher(self.cipher_key, modes.ECB()).encryptor().update(counter)
        return Cipher(self.cipher_key, modes.CBC(iv))

    def _next_mac(self, data):
        mac = cmac.CMAC(self.mac_key)
        mac.update(self.chaining_value + data)
        self.chaining_value = mac.finalize()
        self.counter += 1
        return self.chaining_value[:MAC_SIZE]
