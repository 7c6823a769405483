"""Starts Sluice on the Deno that pip installed beside it."""

import os
import sys

from deno import find_deno_bin

from .deno_arguments import ARGUMENTS


def main():
    program = os.path.join(os.path.dirname(__file__), "program")
    deno = os.fsdecode(find_deno_bin())
    command = [
        deno,
        *ARGUMENTS,
        "--config=" + os.path.join(program, "deno.json"),
        os.path.join(program, "js", "main.js"),
        *sys.argv[1:],
    ]
    env = dict(os.environ, DENO_NO_UPDATE_CHECK="1", DENO_NO_PACKAGE_JSON="1")
    if sys.platform != "win32":
        os.execve(deno, command, env)

    # Windows cannot replace a process. Its console sends Ctrl-C and Ctrl-Break to the child as well.
    import signal
    import subprocess

    for name in (signal.SIGINT, signal.SIGBREAK):
        signal.signal(name, lambda *_: None)
    sys.exit(subprocess.call(command, env=env))
