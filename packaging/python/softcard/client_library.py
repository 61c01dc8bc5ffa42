"""libpcsclite reads the name of pcscd's socket once in a process, at its first call."""
from __future__ import annotations

import atexit
import ctypes
import functools
import os
import shutil
import tempfile


@functools.cache
def link_folder() -> str:
    """In /tmp, because the path of a socket must be short."""
    folder = tempfile.mkdtemp(prefix="softcard-link-", dir="/tmp")
    owner = os.getpid()
    atexit.register(lambda: shutil.rmtree(folder, True) if os.getpid() == owner else None)
    return folder


def link_to(pcscd_socket: str) -> str:
    """A name that stays the same for each of this process's readers."""
    link = os.path.join(link_folder(), "pcscd.comm")
    if os.path.lexists(link):
        os.unlink(link)
    os.symlink(pcscd_socket, link)
    return link


def peer_of(descriptor: int) -> bytes:
    """Through the C library, since a socket object would change the descriptor's flags."""
    address = ctypes.create_string_buffer(128)
    size = ctypes.c_uint32(len(address))
    ctypes.CDLL(None).getpeername(descriptor, address, ctypes.byref(size))
    return address.raw[2:].partition(b"\0")[0]


def calls_reach(pcscd_socket: str) -> bool:
    """False if the library has already settled on another pcscd."""
    try:
        library = ctypes.CDLL("libpcsclite.so.1", mode=os.RTLD_NOLOAD)
    except OSError:
        return True
    context = ctypes.c_long()
    if library.SCardEstablishContext(ctypes.c_ulong(0), None, None, ctypes.byref(context)) != 0:
        return False
    try:
        return os.fsencode(pcscd_socket) in (peer_of(int(name)) for name in os.listdir("/dev/fd"))
    finally:
        library.SCardReleaseContext(context)
