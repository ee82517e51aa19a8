"""One address on loopback that leads to another, as a virtual IP or a load balancer does."""

import socket
import socketserver
import threading
from contextlib import contextmanager, suppress


def _copy(source, target):
    with suppress(OSError):
        while data := source.recv(2**16):
            target.sendall(data)
    with suppress(OSError):
        target.shutdown(socket.SHUT_RDWR)


@contextmanager
def serving(handle):
    """A TCP server that calls `handle(connection, server)` for each client."""
    with socketserver.ThreadingTCPServer(
        ("127.0.0.1", 0), lambda connection, _, server: handle(connection, server)
    ) as server:
        server.daemon_threads, server.port = True, server.server_address[1]
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield server
        finally:
            server.shutdown()


@contextmanager
def relay_to(port):
    """Set its `target` to send new connections elsewhere. Open ones stay where they are."""

    def forward(client, server):
        with socket.create_connection(("127.0.0.1", server.target)) as upstream:
            threading.Thread(target=_copy, args=(upstream, client), daemon=True).start()
            _copy(client, upstream)

    with serving(forward) as server:
        server.target = port
        yield server
