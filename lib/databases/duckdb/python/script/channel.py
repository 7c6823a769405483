"""Messages to and from Sluice: one line of JSON each, over standard input and output."""

import io
import json
import os
import sys
import threading

# Starts each message, to tell it from what the interpreter printed before this script ran.
MARK = b"\x1e"


class Channel:
    """Takes over the two pipes, so that no model can read from them or write into them."""

    def __init__(self):
        sys.stdout.flush()
        self._input = os.fdopen(os.dup(0), "rb")
        self._output = os.fdopen(os.dup(1), "wb")
        self._lock = threading.Lock()
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        self._printed = PrintedLines(self)
        sys.stdout = io.TextIOWrapper(
            self._printed, "utf-8", "backslashreplace", write_through=True
        )

    def __iter__(self):
        return map(json.loads, self._input)

    def send(self, message):
        line = b"\n" + MARK + json.dumps(message, allow_nan=False).encode() + b"\n"
        with self._lock:
            self._output.write(line)
            self._output.flush()

    def reply(self, message):
        self._printed.finish_line()
        self.send(message)


class PrintedLines(io.RawIOBase):
    """Sends whole lines, so that those of two models that run at once do not mix."""

    def __init__(self, channel):
        self._channel = channel
        self._process = os.getpid()
        self._thread = threading.local()

    def writable(self):
        return True

    def fileno(self):
        return 1

    def write(self, data):
        if os.getpid() != self._process:
            return os.write(1, data)
        *lines, self._thread.rest = (getattr(self._thread, "rest", b"") + bytes(data)).split(b"\n")
        for line in lines:
            self._channel.send({"printed": line.decode(errors="replace").rstrip("\r")})
        return len(data)

    def finish_line(self):
        if getattr(self._thread, "rest", b""):
            self.write(b"\n")
