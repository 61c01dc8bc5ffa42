"""A network for eapol_test: hostapd's RADIUS server, with vectors from osmo-auc-gen."""
import contextlib
import shutil
import socket
import subprocess
import threading
from pathlib import Path

GATEWAY = Path(__file__).parents[2] / "support/auc_gateway.sh"


def serve_vectors(gateway, folder, keys):
    while True:
        request, sender = gateway.recvfrom(1024)
        if not request:
            return
        imsi = request.decode().split()[1]
        answer = subprocess.check_output([GATEWAY, keys[imsi]], input=request + b"\n", cwd=folder)
        if answer:
            gateway.sendto(answer, sender)


def write_configuration(folder):
    (folder / "hostapd.conf").write_text(
        f"driver=none\ninterface=as\neap_server=1\neap_user_file={folder}/users\n"
        f"eap_sim_db=unix:{folder}/auc\nradius_server_clients={folder}/clients\n"
        "radius_server_auth_port=1812\n")
    (folder / "users").write_text('"0"* AKA\n')
    (folder / "clients").write_text("127.0.0.1/32 secret\n")
    (folder / "peer.conf").write_text(
        'network={\nkey_mgmt=IEEE8021X\neap=AKA\npcsc=""\npin="1234"\n}\n')
    (folder / "sqn").write_text("6400")


@contextlib.contextmanager
def network(folder, keys):
    """Takes the key of each IMSI, which is its OPc too. Gives the command that logs in."""
    write_configuration(folder)
    hostapd = Path(shutil.which("softcard")).parent / "peers/usr/sbin/hostapd"
    with contextlib.ExitStack() as parts:
        gateway = parts.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        gateway.bind(str(folder / "auc"))
        thread = threading.Thread(target=serve_vectors, args=(gateway, folder, keys))
        thread.start()
        parts.callback(thread.join)
        parts.callback(gateway.shutdown, socket.SHUT_RDWR)
        server = parts.enter_context(subprocess.Popen(
            ["stdbuf", "-oL", hostapd, "hostapd.conf"], cwd=folder, stdout=subprocess.PIPE))
        parts.callback(server.communicate)
        parts.callback(server.terminate)
        assert any(b"AP-ENABLED" in line for line in server.stdout)
        yield ["eapol_test", "-c", folder / "peer.conf", "-s", "secret", "-t", "20"]
