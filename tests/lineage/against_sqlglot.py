"""Prints sqlglot's column lineage for a folder of artifacts. See against_sqlglot.ts."""

import json
import sys

from sqlglot import exp
from sqlglot.lineage import lineage

manifest, catalog = (json.load(open(f"{sys.argv[1]}/{name}.json")) for name in ("manifest", "catalog"))
tables = {**catalog["nodes"], **catalog["sources"]}
schema, ids = {}, {}
for unique_id, table in tables.items():
    database, name, relation = (table["metadata"][part] for part in ("database", "schema", "name"))
    columns = sorted(table["columns"].values(), key=lambda column: column["index"])
    schema.setdefault(database, {}).setdefault(name, {})[relation] = {c["name"]: "text" for c in columns}
    ids[name.lower(), relation.lower()] = unique_id


def sources(column, sql):
    tree = lineage(column, sql, schema=schema, dialect=manifest["metadata"]["adapter_type"])
    leaves = [node for node in tree.walk() if isinstance(node.expression, exp.Table)]
    return [
        [ids.get((leaf.expression.db.lower(), leaf.expression.name.lower())), leaf.name.split(".")[-1].strip('"')]
        for leaf in leaves
    ]


found = {}
for unique_id, node in manifest["nodes"].items():
    if node["resource_type"] == "model" and unique_id in tables:
        for column in tables[unique_id]["columns"]:
            try:
                found.setdefault(unique_id, {})[column] = sources(column, node["compiled_code"])
            except Exception:
                found.setdefault(unique_id, {})[column] = None
json.dump(found, sys.stdout)
