"""Holds one DuckDB database for Sluice, until Sluice closes the pipe or ends."""

import ctypes
import os
import signal
import sys
import threading

from sluice_channel import Channel
from sluice_sessions import Session

PR_SET_PDEATHSIG = 1


class Server:
    def __init__(self, channel):
        self._channel = channel
        self._database = None
        self._sessions = {}
        self._working = set()

    def start(self, modulePaths, variables):
        """Returns the version of the duckdb module, if there is one."""
        try:
            import duckdb
        except ModuleNotFoundError as error:
            if error.name != "duckdb":
                raise
            return {"executable": sys.executable, "version": None}
        sys.path.extend(modulePaths)
        for name, value in variables.items():
            os.environ.setdefault(name, value)
        return {"executable": sys.executable, "version": duckdb.__version__}

    def open(self, location, options):
        import duckdb

        self._database = duckdb.connect(location, config=options)

    def connect(self, session, settings):
        self._sessions[session] = Session(self._database, settings)

    def close(self, session):
        self._sessions.pop(session).close()

    def _perform(self, op, fields):
        if op in ("start", "open", "connect", "close"):
            return getattr(self, op)(**fields)
        return getattr(self._sessions[fields.pop("session")], op)(**fields)

    def _answer(self, id, op, fields):
        try:
            reply = {"id": id, "result": self._perform(op, fields)}
        except BaseException as error:
            reply = {"id": id, "error": str(error) or type(error).__name__}
        self._working.discard(id)
        self._channel.reply(reply)

    def serve(self):
        self._channel.send({"id": 0, "result": None})
        for request in self._channel:
            if request["op"] == "interrupt":
                session = self._sessions.get(request["fields"]["session"])
                if session:
                    session.interrupt()
            else:
                self._working.add(request["id"])
                threading.Thread(target=self._answer, kwargs=request, daemon=True).start()
        if self._working:
            # Nobody waits for these any more, and what they have not committed is to be lost.
            os._exit(1)
        if self._database:
            self._database.close()
        # Threads that a model left behind must not keep the process alive.
        os._exit(0)


def main():
    # Ctrl-C reaches this process too, but Sluice decides what to stop.
    signal.signal(signal.SIGINT, lambda *_: None)
    if sys.platform == "linux":
        # The closing of the pipe goes unnoticed while native code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    Server(Channel()).serve()
