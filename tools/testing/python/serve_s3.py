"""Serves S3 on a free loopback port, which it prints, until its standard input closes."""

import logging
import sys
import threading

from moto.server import DomainDispatcherApplication, create_backend_app
from werkzeug.serving import make_server

logging.getLogger("werkzeug").setLevel(logging.ERROR)
moto = DomainDispatcherApplication(create_backend_app)
lock = threading.Lock()


def app(environ, start_response):
    """A request to S3 is atomic. One to moto is not: two writes to a key can end in status 500."""
    with lock:
        return list(moto(environ, start_response))


server = make_server("127.0.0.1", 0, app, threaded=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
print(server.port, flush=True)
sys.stdin.read()
