"""Requests of an exact size for the SM-DP+."""
import socket
import ssl

CONTEXT = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
CONTEXT.check_hostname = False
CONTEXT.verify_mode = ssl.CERT_NONE


def connect(address):
    host, port = address.split(":")
    assert host == "127.0.0.1"
    return CONTEXT.wrap_socket(socket.create_connection((host, int(port))))


def status_of(connection, header_size, body_size):
    """The header's size includes the request line and the empty line."""
    start = ("POST /gsma/rsp2/es9plus/cancelSession HTTP/1.1\r\n"
             f"Content-Length: {body_size}\r\n"
             "X-Filling: ")
    end = "\r\n\r\n"
    header = start.ljust(header_size - len(end), "x") + end
    connection.sendall(header.encode() + body_size * b" ")
    return connection.makefile().readline().split()[1]
