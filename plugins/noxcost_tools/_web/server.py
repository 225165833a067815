"""Listening on the loopback address, with waitress."""

import copy
import errno
import logging
import socket
from typing import Any

import flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from noxcost import InputError
from noxcost_tools._web.guards import most_bytes

LOOPBACK = "127.0.0.1"


class _Parser(HTTPRequestParser):
    """Waitress reads a whole body before the app sees the request, so the limit for each address is set here."""

    path: str

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        self.adj = copy.copy(self.adj)
        self.adj.max_request_body_size = most_bytes(self.path) + 1  # the least size that it refuses


class _Channel(HTTPChannel):
    parser_class = _Parser


def listen(port: int) -> socket.socket:
    """Waitress's own socket would, on Windows, share a port that is in use."""
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        why = "is in use, perhaps by noxcost" if error.errno == errno.EADDRINUSE else "is not open to you"
        raise InputError(f"Port {port} {why}. Choose another with --port.") from None


def run(app: flask.Flask, listener: socket.socket) -> None:
    """Answer requests until Ctrl+C."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a request that waits its turn is no fault
    server: Any = create_server(app, sockets=[listener], ident="noxcost")
    server.channel_class = _Channel
    server.run()
