"""One node's connection. Its public methods are the requests of protocol.ts."""

import ctypes
import os
import threading

from sluice_models import call_model, describe_failure, load_model, whole_reader
from sluice_values import to_binding, to_data


def execute(_cursor, _sql, _bindings=None):
    # DuckDB looks for a missing table among its caller's variables, so these have unlikely names.
    return _cursor.execute(_sql, _bindings)


class Session:
    def __init__(self, database, settings):
        self._database = database
        self._settings = settings
        self._cursor = self._new_cursor()
        self._writer = None
        self._model_thread = None
        self._interrupted = False
        self._lock = threading.Lock()

    def _new_cursor(self):
        cursor = self._database.cursor()
        for sql in self._settings:
            execute(cursor, sql)
        return cursor

    def run(self, sql, bindings, count):
        """Runs statements, and returns the first `count` rows of the last."""
        cursor = self._cursor
        execute(cursor, sql, to_binding(bindings))
        columns = [{"name": it[0], "type": str(it[1])} for it in cursor.description or []]
        if [column["name"] for column in columns] == ["Count"]:
            if count == 0 or cursor.extract_statements(sql)[-1].type.name != "SELECT":
                return {"columns": columns, "rows": to_data(cursor.fetchall()), "counted": True}
        if count == 0 and columns and hasattr(cursor, "complete"):
            cursor.complete()
        rows = self.fetch(count) if count and columns else []
        return {"columns": columns, "rows": rows, "counted": False}

    def fetch(self, count):
        return to_data(self._cursor.fetchmany(count))

    def in_transaction(self):
        """Asks DuckDB, since SQL and models can begin and end transactions in many ways."""
        import duckdb

        try:
            ids = [execute(self._cursor, "select txid_current()").fetchall() for _ in range(2)]
        except duckdb.ConnectionException:
            return False
        except duckdb.Error:
            # A transaction that has failed refuses everything until it is rolled back.
            return True
        return ids[0] == ids[1]

    def model(self, code, name, path):
        """Runs a model and stores its result. Returns how it failed, if it did."""
        source_name = os.path.abspath(path)
        self._interrupted = False
        try:
            # This also ends a result that was left unread, which would refuse other work.
            in_transaction = self.in_transaction()
            self._model_thread = threading.get_ident()
            try:
                module = load_model(code, name, source_name)
                result = call_model(module, self._cursor)
            finally:
                with self._lock:
                    self._model_thread = None
            if self._interrupted:
                raise KeyboardInterrupt
            self._store(module, result, in_transaction)
        except BaseException as error:
            return describe_failure(error, source_name)

    def _store(self, module, result, in_transaction):
        import duckdb

        if not isinstance(result, duckdb.DuckDBPyRelation) and whole_reader(result):
            # It may still be reading from the model's connection, so another one writes it.
            if not in_transaction and not getattr(module, "sluice_is_temporary", False):
                with self._new_cursor() as self._writer:
                    return module.materialize(result, self._writer)
            result = whole_reader(result)()
        execute(self._cursor, "select 1").fetchall()
        module.materialize(result, self._cursor)

    def interrupt(self):
        """Called from another thread, while a request is at work."""
        with self._lock:
            if self._model_thread and not self._interrupted:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(self._model_thread), ctypes.py_object(KeyboardInterrupt)
                )
            self._interrupted = True
        for cursor in filter(None, (self._cursor, self._writer)):
            try:
                cursor.interrupt()
            except Exception:
                pass  # It is closed, so there is nothing to stop.

    def close(self):
        self._cursor.close()
