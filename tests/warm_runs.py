"""Start the runs of a batch as forks of one process that has imported the libraries already.

Importing takes far longer than a tiny run. Each run still has a process of its own, under the real supervisor, whose
child only asks for the fork and waits for it. Tests of how runs start, crash or are stopped should do without this.
"""

import gc
import json
import os
import socket
import socketserver
import subprocess
import sys
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

_IMPORTED = "bdrp_sumo.engines.ctm bdrp_sumo.planning.bdrp bdrp_sumo.experiments.run_process"
_ASK = """
import json, os, socket, sys
with socket.socket(socket.AF_UNIX) as server:
    server.connect({address!r})
    socket.send_fds(server, [b"."], [2])
    server.sendall(json.dumps([sys.argv[2], os.getcwd(), os.getpgrp(), dict(os.environ)]).encode() + b"\\n")
    sys.exit(server.recv(1) != b".")
"""


@contextmanager
def serving():
    """Gives the code that stands in for the supervisor's own start of a run."""
    with TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listening:
        address = str(Path(folder, "runs"))
        listening.bind(address)
        listening.listen()
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        command = [sys.executable, "-P", "-u", __file__, str(os.getpid())]
        with subprocess.Popen(command, stdin=listening, env=environment) as server:
            listening.close()  # Should the server die, a run fails at once.
            try:
                yield _ASK.format(address=address)
            finally:
                server.kill()


class _Run(socketserver.StreamRequestHandler):
    def handle(self):
        from bdrp_sumo.experiments.run_process import main

        [log] = socket.recv_fds(self.connection, 1, 1)[1]
        attempt, cwd, group, environment = json.loads(self.rfile.readline())
        os.setpgid(0, group)
        os.dup2(log, 1)
        os.dup2(log, 2)
        os.chdir(cwd)
        os.environ.clear()
        os.environ.update(set_by_imports | environment)
        with suppress(SystemExit):
            main(attempt)
            self.wfile.write(b".")


class _Server(socketserver.ForkingMixIn, socketserver.TCPServer):
    def service_actions(self):
        super().service_actions()
        if os.getppid() != int(sys.argv[1]):  # The tests were killed.
            sys.exit()


if __name__ == "__main__":
    gc.set_threshold(50_000)
    before = set(os.environ)
    for name in _IMPORTED.split():
        import_module(name)
    import_module("bdrp_sumo.engines.sumo.process")._import_libsumo()
    set_by_imports = {name: os.environ[name] for name in os.environ.keys() - before}
    gc.freeze()
    with _Server(None, _Run, bind_and_activate=False) as server:
        server.socket = socket.socket(fileno=0)
        server.serve_forever()
