"""Runs the code of a Python model, and describes how it failed."""

import itertools
import linecache
import sys
import sysconfig
import traceback
import types

NUMBERS = itertools.count(1)


def load_model(code, name, source_name):
    """Runs the top level of a model's code as a module of its own."""
    import asyncio

    # Only a program's first thread has one by itself.
    asyncio.set_event_loop(asyncio.new_event_loop())
    # Libraries look a function's module and text up by name.
    module = types.ModuleType(f"sluice_model_{next(NUMBERS)}_{name.replace('.', '_')}")
    sys.modules[module.__name__] = module
    module.__file__ = source_name
    linecache.cache[source_name] = (len(code), None, code.splitlines(True), source_name)
    exec(compile(code, source_name, "exec", dont_inherit=True), module.__dict__)
    return module


def call_model(module, cursor):
    result = module.model(module.dbtObj(lambda name: cursor.sql(f"select * from {name}")), cursor)
    if result is None:
        raise TypeError("model() must return a DuckDB relation, a data frame or an Arrow table")
    return result


def whole_reader(result):
    """Returns the method that reads all of a stream or a lazy frame, if the result is one."""
    # Asked of the class, since a pandas frame has an attribute for each column.
    names = [name for name in ("read_all", "collect", "to_table") if hasattr(type(result), name)]
    return getattr(result, names[0]) if names else None


def describe_failure(error, source_name):
    """Returns the error, the model's lines on the way to it, and calls in the user's modules."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == source_name]
    message = str(error)
    if isinstance(error, SyntaxError) and error.filename == source_name:
        message = error.msg
        lines.append(error.lineno)
    paths = sysconfig.get_paths()
    foreign = (source_name, "<", paths["stdlib"], paths["purelib"], paths["platlib"])
    calls = [
        f"In {frame.name} ({frame.filename}:{frame.lineno}): {frame.line}"
        for frame in reversed(frames)
        if frame.line and not frame.filename.startswith(foreign)
        if "site-packages" not in frame.filename
    ]
    return {
        "message": type(error).__name__ + (f": {message}" if message else ""),
        "lines": lines,
        "calls": list(dict.fromkeys(calls)),
        "missingModule": error.name if isinstance(error, ModuleNotFoundError) else None,
    }
