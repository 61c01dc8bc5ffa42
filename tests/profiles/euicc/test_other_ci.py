"""A card that is given the certificates of another CI."""
import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from certificates import EID, new_card, new_ci, new_eum
from der import tlv
from keys import BRAINPOOL, P256, point
from packages import FIRST
from smdp import Smdp


def settings_for(folder, ci, eum, card, encoding=Encoding.PEM, key_format=PrivateFormat.PKCS8):
    files = {
        "ci_certificate": ci.certificate.public_bytes(encoding),
        "eum_certificate": eum.certificate.public_bytes(encoding),
        "euicc_certificate": card.certificate.public_bytes(encoding),
        "euicc_key": card.key.private_bytes(encoding, key_format, NoEncryption()),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return {"eid": EID} | {name: str(folder / name) for name in files}


@pytest.mark.parametrize("curve", [P256, BRAINPOOL], ids=lambda curve: curve.name)
@pytest.mark.parametrize("encoding, key_format", [
    (Encoding.PEM, PrivateFormat.TraditionalOpenSSL),  # SGP.26 has its keys in this form.
    (Encoding.DER, PrivateFormat.PKCS8),
])
def test_it_trusts_that_ci_and_no_other(insert, tmp_path, curve, encoding, key_format):
    ci = new_ci(curve)
    eum = new_eum(ci)
    card = new_card(eum)
    lpa = insert(**settings_for(tmp_path, ci, eum, card, encoding, key_format))
    info = lpa.call(0xBF20)
    assert info[0xA9].value == info[0xAA].value == tlv(0x04, ci.key_id)

    server = Smdp(ci)
    lpa.install(FIRST, server=server)
    assert (server.eid, lpa.eid()) == (EID, EID)
    assert point(server.card_key) == point(card.key.public_key())

    unknown_ci = 7
    refusal = lpa.ask(Smdp().authenticate_server(lpa.challenge()))
    assert refusal[0xA1][0x02].number == unknown_ci


def test_a_key_that_is_not_the_certificates_is_warned_of(insert, tmp_path, capsys):
    ci = new_ci()
    eum = new_eum(ci)
    card = new_card(eum)
    card.key = eum.key
    insert(**settings_for(tmp_path, ci, eum, card))
    assert "euicc_key is not the key of euicc_certificate" in capsys.readouterr().err
