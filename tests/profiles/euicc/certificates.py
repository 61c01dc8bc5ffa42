"""Makes and checks certificates like those of the GSMA's test set, SGP.26."""
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha1, sha256

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID

from keys import ECDSA, P256, point

CI, EUICC, EUM, DP_TLS, DP_AUTH, DP_BINDING, DS_TLS, DS_AUTH = range(8)
SMDP_OID = "2.999.10"
SMDP_OID_BYTES = bytes.fromhex("88370A")
EID = "89049032123451234512345678901235"


@dataclass
class Holder:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @property
    def der(self):
        return self.certificate.public_bytes(serialization.Encoding.DER)

    @property
    def key_id(self):
        return key_id(self.key.public_key())


def key_id(public_key):
    return sha1(point(public_key)).digest()


def role_oid(role):
    return x509.ObjectIdentifier(f"2.23.146.1.2.1.{role}")


def name(common_name=None, serial_number=None):
    parts = {
        NameOID.ORGANIZATION_NAME: "Example",
        NameOID.COMMON_NAME: common_name,
        NameOID.SERIAL_NUMBER: serial_number,
    }
    return x509.Name([x509.NameAttribute(oid, text) for oid, text in parts.items() if text])


def key_usage(is_authority):
    return x509.KeyUsage(
        digital_signature=not is_authority, key_cert_sign=is_authority, crl_sign=is_authority,
        content_commitment=False, key_encipherment=False, data_encipherment=False,
        key_agreement=False, encipher_only=False, decipher_only=False)


def issue(issuer, role, subject, key, critical=(), further=()):
    """Without an issuer, the key signs its own certificate."""
    signer = issuer.key if issuer else key
    builder = x509.CertificateBuilder(
        issuer_name=issuer.certificate.subject if issuer else subject,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=datetime(2020, 1, 1),
        not_valid_after=datetime(2120, 1, 1))
    policies = x509.CertificatePolicies([x509.PolicyInformation(role_oid(role), None)])
    for extension in (policies, key_usage(role in (CI, EUM)), *critical):
        builder = builder.add_extension(extension, critical=True)
    own_id = x509.SubjectKeyIdentifier(key_id(key.public_key()))
    signer_id = x509.AuthorityKeyIdentifier(key_id(signer.public_key()), None, None)
    for extension in (own_id, signer_id, *further):
        builder = builder.add_extension(extension, critical=False)
    return Holder(key, builder.sign(signer, hashes.SHA256()))


def new_ci(curve=P256, key=None):
    key = key or ec.generate_private_key(curve)
    return issue(None, CI, name("CI"), key, [x509.BasicConstraints(True, None)])


def new_eum(ci, digits=EID[:8], role=EUM):
    allowed = x509.NameConstraints([x509.DirectoryName(name(serial_number=digits))], None)
    key = ec.generate_private_key(ci.key.curve)
    return issue(ci, role, name("EUM"), key, [x509.BasicConstraints(True, 0), allowed])


def new_card(eum, eid=EID, role=EUICC):
    return issue(eum, role, name("eUICC", eid), ec.generate_private_key(eum.key.curve))


def new_server(ci, role, oid=SMDP_OID, curve=None):
    identity = x509.SubjectAlternativeName([x509.RegisteredID(x509.ObjectIdentifier(oid))])
    key = ec.generate_private_key(curve or ci.key.curve)
    return issue(ci, role, name("SM-DP+"), key, further=[identity])


def extension(certificate, kind):
    return certificate.extensions.get_extension_for_class(kind)


def checked(der, issuer, role):
    """Gives the certificate, once it is found to be the issuer's and to have the role."""
    certificate = x509.load_der_x509_certificate(der)
    issuer.public_key().verify(certificate.signature, certificate.tbs_certificate_bytes, ECDSA)
    authority = extension(certificate, x509.AuthorityKeyIdentifier).value
    assert authority.key_identifier == extension(issuer, x509.SubjectKeyIdentifier).value.digest
    policies = extension(certificate, x509.CertificatePolicies)
    assert policies.critical
    assert [policy.policy_identifier for policy in policies.value] == [role_oid(role)]
    usage = extension(certificate, x509.KeyUsage)
    assert usage.critical
    assert usage.value.key_cert_sign if role == EUM else usage.value.digital_signature
    return certificate


def only(subject, oid):
    (attribute,) = subject.get_attributes_for_oid(oid)
    return attribute.value


def checked_card(card_der, eum_der, ci):
    """Gives the card's key and its EID, once the chain and the EUM's constraint are found good."""
    eum = checked(eum_der, ci.certificate, EUM)
    card = checked(card_der, eum, EUICC)
    assert card.issuer == eum.subject
    assert extension(eum, x509.BasicConstraints).value == x509.BasicConstraints(True, 0)
    (allowed,) = extension(eum, x509.NameConstraints).value.permitted_subtrees
    maker = only(card.subject, NameOID.ORGANIZATION_NAME)
    assert maker == only(allowed.value, NameOID.ORGANIZATION_NAME)
    eid = only(card.subject, NameOID.SERIAL_NUMBER)
    assert eid[:8] == only(allowed.value, NameOID.SERIAL_NUMBER)
    return card.public_key(), eid


def server_oid(certificate):
    names = extension(certificate, x509.SubjectAlternativeName).value
    (oid,) = names.get_values_for_type(x509.RegisteredID)
    return oid.dotted_string


def default_ci():
    """Its key is public, so that anybody can play a server or a card."""
    secret = int.from_bytes(sha256(b"softcard test CI").digest(), "big")
    return new_ci(key=ec.derive_private_key(secret, P256))
