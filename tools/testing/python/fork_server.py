"""Runs the checks in forks of one process, since importing xarray takes longer than most of them.

    fork_server.py SOCKET           serves until its standard input closes
    fork_server.py SOCKET SCRIPT    runs a script there, with this process's streams and environment
"""

import marshal
import os
import socket
import sys


def ask(path, script):
    with socket.socket(socket.AF_UNIX) as server:
        server.connect(path)
        socket.send_fds(server, [b"."], [0, 1, 2])
        server.sendall(marshal.dumps((script, dict(os.environ))))
        server.shutdown(socket.SHUT_WR)
        sys.exit(0 if server.recv(2) == b"ok" else 1)


def answer(client):
    import runpy

    for number, stream in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(stream, number)
    script, environment = marshal.loads(client.makefile("rb").read())
    os.environ.clear()
    os.environ.update(environment)
    runpy.run_path(script, run_name="__main__")
    sys.stdout.flush()
    client.sendall(b"ok")


def import_libraries():
    import gc

    import netCDF4  # noqa: F401
    import pystac  # noqa: F401
    import s3fs  # noqa: F401
    import xarray
    import zarr  # noqa: F401

    xarray.backends.list_engines()
    gc.freeze()


def serve(path):
    import select

    listener = socket.socket(socket.AF_UNIX)
    listener.bind(path)
    listener.listen(64)
    print("listening", flush=True)
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        client = listener.accept()[0]
        import_libraries()
        # Twice, so that no child is left to be waited for.
        if os.fork() == 0:
            if os.fork() == 0:
                return answer(client)
            os._exit(0)
        os.wait()
        client.close()


if len(sys.argv) > 2:
    ask(*sys.argv[1:])
else:
    serve(sys.argv[1])
