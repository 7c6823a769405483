"""Serves local-bigquery's REST API on a port of loopback, with no way to download anything."""

import importlib.resources
import sys

import duckdb
import uvicorn

connect = duckdb.connect
# The emulator's only setting is the time zone, which is the environment's already.
duckdb.connect = lambda config=None: connect(config={"autoinstall_known_extensions": False})

with duckdb.connect() as installer:
    for name in ("ducklake", "spatial"):
        package = importlib.resources.files(f"duckdb_extension_{name}")
        installer.install_extension(str(next(package.rglob("*.duckdb_extension"))))

uvicorn.run("local_bigquery:app", host="127.0.0.1", port=int(sys.argv[1]), log_level="warning")
