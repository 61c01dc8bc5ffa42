"""ES9+ over HTTPS, as lpac speaks it."""
import base64
import http.client
import json
import ssl

HEADERS = {
    "User-Agent": "gsma-rsp-lpad",
    "X-Admin-Protocol": "gsma/rsp/v2.2.0",
    "Content-Type": "application/json",
}


class Refusal(Exception):
    """Its text is the subject's code and the reason's, such as 8.1/6.1."""


def post(address, function, fields):
    """Gives the response and its body. Bytes go as base64. The TLS certificate is not checked."""
    assert address.startswith("127.0.0.1:")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    connection = http.client.HTTPSConnection(address, context=context, timeout=60)
    body = json.dumps(fields, default=lambda data: base64.b64encode(data).decode())
    try:
        connection.request("POST", f"/gsma/rsp2/es9plus/{function}", body, HEADERS)
        response = connection.getresponse()
        return response, response.read()
    finally:
        connection.close()


def call(address, function, **fields):
    """Gives the answer's fields, with base64 decoded and the transaction as bytes."""
    response, body = post(address, function, fields)
    assert response.status == 200
    assert response.getheader("X-Admin-Protocol").startswith("gsma/rsp/v2.")
    answer = json.loads(body)
    status = answer.pop("header")["functionExecutionStatus"]
    if status["status"] == "Failed":
        assert answer == {}
        raise Refusal("{subjectCode}/{reasonCode}".format(**status["statusCodeData"]))
    assert status["status"] == "Executed-Success"
    return {name: decoded(name, text) for name, text in answer.items()}


def decoded(name, text):
    return bytes.fromhex(text) if name == "transactionId" else base64.b64decode(text, validate=True)


def notify(address, notification):
    response, body = post(address, "handleNotification", {"pendingNotification": notification})
    assert (response.status, body) == (204, b"")
