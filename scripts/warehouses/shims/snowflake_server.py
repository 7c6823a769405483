"""Serves fakesnow on loopback in the protocol of Snowflake's drivers, with results as JSON.

fakesnow runs Snowflake's SQL on DuckDB. What it lacks is made up for here:

- Temporary tables and views are ordinary ones.
- `insert overwrite` deletes and then inserts, and `merge` is DuckDB's own.
- The information schema lists views, and keeps the comments on them and on columns.
- Joining a slice of `array_agg` uses DuckDB's lists.
- Clustering, grants, warehouses and session parameters are accepted and have no effect.
"""

import datetime
import json
import re
import sys
import threading
import uuid
from decimal import Decimal
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import duckdb
from fakesnow.dialect import parse_one
from fakesnow.instance import FakeSnow
from snowflake.connector.constants import FIELD_ID_TO_NAME

DATABASE = "DB"
COMMENTS = "_fs_global._fs_information_schema._fs_tables_ext"
FLAGS = re.I | re.S
EPOCH = datetime.datetime(1970, 1, 1)
MERGE_STATEMENT = 0x3400
COLUMN_COMMENT = r'("[^"]+")\s+comment\s+\$\$(.*?)\$\$'
DONE = {"rowtype": [{"name": "status", "type": "text"}], "rowset": [["Done"]], "total": 1}

account = FakeSnow(create_schema_on_connect=False)
account.duck_conn.execute("set global autoinstall_known_extensions = false")
account.connect(DATABASE)
account.duck_conn.execute(
    f"""
    alter view {DATABASE}._fs_information_schema._fs_tables rename to base_tables;
    create view {DATABASE}._fs_information_schema._fs_tables as
    select * from {DATABASE}._fs_information_schema.base_tables
    union all by name
    select database_name as "TABLE_CATALOG", schema_name as "TABLE_SCHEMA",
        view_name as "TABLE_NAME", 'VIEW' as "TABLE_TYPE", noted.comment as "COMMENT"
    from duckdb_views() left join {COMMENTS} noted
        on (database_name, schema_name, view_name)
        = (ext_table_catalog, ext_table_schema, ext_table_name)
    where database_name = '{DATABASE}' and schema_name != '_fs_information_schema'
    """
)
sessions = {}
one_at_a_time = threading.Lock()


def seconds(span):
    return f"{Decimal(span // datetime.timedelta(microseconds=1)).scaleb(-6):.9f}"


def encode(value):
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "1" if value else "0"
    if isinstance(value, datetime.datetime):
        if value.tzinfo is None:
            return seconds(value - EPOCH)
        offset = value.utcoffset()
        minutes = offset // datetime.timedelta(minutes=1)
        return f"{seconds(value.replace(tzinfo=None) - offset - EPOCH)} {minutes + 1440}"
    if isinstance(value, datetime.date):
        return str((value - EPOCH.date()).days)
    if isinstance(value, datetime.time):
        return seconds(datetime.datetime.combine(EPOCH, value) - EPOCH)
    return value.hex().upper() if isinstance(value, (bytes, bytearray)) else str(value)


def run_as_is(session, sql):
    cursor = session.cursor().execute(sql)
    if not re.match(r"\s*(select|with|show|describe|\()", sql, FLAGS):
        return DONE
    rows = [[encode(value) for value in row] for row in cursor.fetchall()]
    columns = [
        {
            "name": column.name,
            "type": FIELD_ID_TO_NAME[column.type_code].lower(),
            "precision": column.precision,
            "scale": column.scale,
        }
        for column in cursor.description
    ]
    return {"rowtype": columns, "rowset": rows, "total": len(rows)}


def comment_on_columns(session, relation, clauses):
    for column, text in re.findall(COLUMN_COMMENT, clauses, FLAGS):
        session._duck_conn.execute(f"comment on column {relation}.{column} is $${text}$$")
    return DONE


def comment_on_relation(session, relation, text):
    row = [*relation.upper().split("."), text]
    session._duck_conn.execute(f"insert or replace into {COMMENTS} values (?, ?, ?, ?)", row)
    return DONE


def create_commented_view(session, head, relation, clauses, rest):
    run(session, f"{head} {relation} {rest}")
    return comment_on_columns(session, relation, clauses)


def overwrite(session, table, rest):
    run_as_is(session, f"delete from {table}")
    return run_as_is(session, f"insert into {table} {rest}")


def merge(session, sql):
    translated = session.cursor()._transform(parse_one(sql), None).sql(dialect="duckdb")
    [count] = session._duck_conn.execute(translated).fetchone()
    columns = [{"name": "number of rows inserted", "type": "fixed"}]
    return {"statementTypeId": MERGE_STATEMENT, "rowtype": columns, "rowset": [[str(count)]]}


def create_lasting(session, head, rest):
    return run(session, f"{head} {rest}")


def join_slice(session, before, measure, order, count, rest):
    items = f"list({measure} {order}) filter (where {measure} is not null)"
    return run(session, f"{before} list_aggr(list_slice({items}, 1, {count}), 'string_agg', {rest}")


def ignore(_session):
    return DONE


# Each handler takes its pattern's groups. A space stands for any white space.
STAND_INS = [
    (r"(create or replace) (?:secure|temporary) (.*)", create_lasting),
    (r"(create or replace view) (\S+) \((\".*?\$\$)\) (.*)", create_commented_view),
    (r"alter table (\S+) alter (\"[^\"]+\" comment .*)", comment_on_columns),
    (r"comment on \w+ (\S+) is \$\$(.*)\$\$", comment_on_relation),
    (r"insert overwrite into (\S+) (.*)", overwrite),
    (r"(merge .*)", merge),
    (
        r"(.*)array_to_string\(array_slice\(array_agg\((\w+)\) within group \((.*?)\), 0, (\d+)\),(.*)",
        join_slice,
    ),
    (r"(?:grant|revoke|use warehouse|alter session|alter table \S+ (?:cluster|resume)) .*", ignore),
]


def run(session, sql):
    for pattern, handler in STAND_INS:
        if found := re.fullmatch(pattern.replace(" ", r"\s+"), sql, FLAGS):
            return handler(session, *found.groups())
    return run_as_is(session, sql)


def query(session, text):
    sql = re.sub(r'/\* \{"app".*?\*/', "", text, flags=FLAGS).strip()
    try:
        return {"success": True, "data": {**run(session, sql), "queryId": str(uuid.uuid4())}}
    except Exception as error:
        code = 100000 if isinstance(error, duckdb.Error) else getattr(error, "errno", 1003)
        message = getattr(error, "raw_msg", None) or str(error)
        return {"success": False, "code": f"{code:06d}", "message": message}


def answer(url, token, body):
    if url.path == "/session/v1/login-request":
        token = str(uuid.uuid4())
        sessions[token] = account.connect(DATABASE)
        return {"success": True, "data": {"token": token}}
    if token not in sessions:
        return {"success": False, "code": "390111", "message": "Session no longer exists"}
    if url.path == "/queries/v1/query-request":
        return query(sessions[token], body["sqlText"])
    if url.path == "/session":
        sessions.pop(token).close()
    return {"success": True}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        token = self.headers.get("Authorization", '""').split('"')[1]
        with one_at_a_time:
            reply = json.dumps(answer(urlsplit(self.path), token, body)).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        self.wfile.write(reply)


ThreadingHTTPServer(("127.0.0.1", int(sys.argv[1])), Handler).serve_forever()
