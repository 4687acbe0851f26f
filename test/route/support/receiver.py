"""Receives from a handler as a Python program would: `tcp`, `udp`, `http` or `unix PATH`.

Prints its port, then one line of JSON for each thing received.
"""
import http.server
import json
import logging
import pickle
import socketserver
import struct
import sys
import urllib.parse


def show(value):
    print(json.dumps(value))


class Pickles:
    def handle(self):
        while len(header := self.rfile.read(4)) == 4:
            record = logging.makeLogRecord(pickle.loads(self.rfile.read(struct.unpack(">L", header)[0])))
            text = logging.Formatter("%(asctime)s %(levelname)s %(name)s:%(lineno)d %(message)s").format(record)
            show({"text": text, "extra": repr(getattr(record, "extra", None))})


class StreamPickles(Pickles, socketserver.StreamRequestHandler):
    pass


class DatagramPickles(Pickles, socketserver.DatagramRequestHandler):
    pass


class Datagrams(socketserver.BaseRequestHandler):
    def handle(self):
        show(self.request[0].decode())


class Forms(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        url = urllib.parse.urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        form = dict(urllib.parse.parse_qsl(body or url.query))
        show({"method": self.command, "path": url.path, "headers": dict(self.headers), "form": form})
        self.send_response(200)
        self.end_headers()

    do_POST = do_GET


server_class, handler_class = {
    "tcp": (socketserver.TCPServer, StreamPickles),
    "udp": (socketserver.UDPServer, DatagramPickles),
    "http": (socketserver.TCPServer, Forms),
    "unix": (socketserver.UnixDatagramServer, Datagrams),
}[sys.argv[1]]
server = server_class(sys.argv[2] if sys.argv[2:] else ("127.0.0.1", 0), handler_class)
show(server.server_address[1])
server.serve_forever()
