import assert from "node:assert/strict";
import { loadAdapter } from "../../lib/databases/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";
import { toRepr, toValue } from "../../lib/python/mod.ts";
import { connectTo, execute, newTarget, postgresOutput, until } from "./targets.ts";

const PID = "select pg_backend_pid()";

Deno.test("a Postgres target is checked, and shows templates no password", async () => {
  const adapter = await loadAdapter("postgres");
  const output = { host: "db", port: "5432", user: "u", pass: "hunter2", dbname: "d", schema: "s" };
  const { target, secrets, permissions } = adapter.configure(output, "/project");
  assert.deepEqual([target.port, target.database, target.dbname], [5432, "d", "d"]);
  assert.doesNotMatch(JSON.stringify(target), /hunter2/);
  assert.deepEqual([secrets, permissions.net], [["hunter2"], ["db:5432"]]);
  assert.throws(() => adapter.configure({ ...output, port: 1e6 }, "/"), /"port" must be a whole/);
  assert.throws(() => adapter.configure({ ...output, host: null }, "/"), /"host" is missing/);
  assert.throws(() => adapter.configure({ ...output, sslmode: "on" }, "/"), /verify-full/);
  assert.throws(() => adapter.configure({ ...output, database: "e" }, "/"), /also set as "dbname"/);
});

Deno.test("Postgres responses, arrays, JSON and errors read as in psycopg2", async () => {
  await using target = await newTarget("postgres");
  const session = target.warehouse.session("a");
  const response = async (sql: string) => (await execute(session, sql)).response;
  assert.deepEqual(await response("create table t (a int primary key)"), {
    _message: "CREATE TABLE",
    code: "CREATE TABLE",
    rows_affected: -1,
  });
  assert.equal((await response("insert into t values (1), (2)"))._message, "INSERT 0 2");
  const { rows } = await execute(
    session,
    `select array[['a "b"', null], ['NULL', '{\\}']], '{"b": 1.0, "1": []}'::json,
      interval '1 year 2 mons -3 days -04:05:06.5', array[]::int[]`,
  );
  assert.deepEqual(rows[0].map((cell) => toRepr(toValue(cell))), [
    `[['a "b"', None], ['NULL', '{\\\\}']]`,
    "{'b': 1.0, '1': []}",
    "datetime.timedelta(days=421, seconds=71693, microseconds=500000)",
    "[]",
  ]);
  await assert.rejects(response("insert into t values (1)"), /\nDETAIL: {2}Key \(a\)=\(1\)/);
  await assert.rejects(
    response("select '😀',\n\tnope(1)"),
    /\nLINE 2: {2}nope\(1\)\n {9}\^\nHINT: /,
  );
  await session.release();
});

Deno.test("a connection serves node after node, without their temporary tables", async () => {
  await using target = await newTarget("postgres");
  const first = await target.run(`create temp table scratch (a int); ${PID}`);
  assert.deepEqual(await target.run(`create temp table scratch (a int); ${PID}`), first);
});

Deno.test("role, search_path and application_name hold on a reused connection", async () => {
  await using target = await newTarget("postgres", {
    role: "pg_monitor",
    search_path: "a, public",
    application_name: "nightly",
  });
  const sql = `select current_user::text, current_setting('search_path'),
    current_setting('application_name')`;
  const expected = [["pg_monitor", "a, public", "nightly"]];
  assert.deepEqual(await target.run(sql), expected);
  await target.run("reset role; set search_path = b");
  assert.deepEqual(await target.run(sql), expected);
});

Deno.test("statements before a node's first commit need one, and later ones do not", async () => {
  await using target = await newTarget("postgres");
  await target.run("create table t (a int)");
  const first = target.warehouse.session("first");
  await first.query("insert into t values (1)");
  await first.release();
  const second = target.warehouse.session("second");
  await second.query("commit");
  await second.query("vacuum t");
  await second.query("insert into t values (2)");
  await execute(second, "insert into t values (3)");
  await second.release();
  assert.deepEqual(await target.run("select a from t order by a"), [[2], [3]]);
});

Deno.test("with autocommit every statement commits by itself", async () => {
  await using target = await newTarget("postgres", { autocommit: true });
  const session = target.warehouse.session("a");
  await execute(session, "create table t as select 1 as a");
  await session.release({ failed: true });
  assert.deepEqual(await target.run("select a from t"), [[1]]);
});

Deno.test("a begin and commit with nothing between them need no connection", async () => {
  const names: string[] = [];
  const write = (entry: { name: string }) => void names.push(entry.name);
  const events = new EventBus({ sinks: [{ level: "debug", write }] });
  await using target = await connectTo("postgres", postgresOutput(), { events });
  const session = target.warehouse.session("a");
  await session.handle({ op: "begin" });
  await session.handle({ op: "commit" });
  assert.equal(names.length, 0);
  await execute(session, "select 1");
  await session.handle({ op: "commit" });
  await session.release();
  assert.deepEqual(names, ["NewConnection", "SQLQuery", "SQLQueryStatus", "SQLCommit"]);
});

Deno.test("a seed's time with an offset moves into the session's zone, as an insert does", async () => {
  await using target = await newTarget("postgres");
  await target.run("create table t (a timestamp)");
  const { fileSource, inspectSeed } = await import("../../lib/tables/seeds/mod.ts");
  await Deno.writeTextFile(`${target.folder}/s.csv`, "a\n2024-07-01T12:00:00+02:00\n");
  const seed = await inspectSeed(fileSource(`${target.folder}/s.csv`, "s.csv"), {});
  for (const zone of ["'America/New_York'", "'UTC+3'", "-7", "interval '5:30'"]) {
    const session = target.warehouse.session("a");
    await execute(session, `set time zone ${zone}`);
    await session.handle({ op: "loadSeed", table: "t", columns: "a", seed });
    await execute(session, "insert into t values ('2024-07-01T12:00:00+02:00'::timestamptz)");
    assert.deepEqual((await session.query("select count(distinct a) from t")).rows, [[1]], zone);
    await session.release();
  }
});

Deno.test("copying from stdin in a query fails and does not hang", async () => {
  await using target = await newTarget("postgres");
  await target.run("create table t (a int)");
  await assert.rejects(target.run("copy t from stdin"), /cannot copy from stdin/);
  await assert.rejects(target.run("copy t to stdout"), /cannot copy from stdin/);
  assert.deepEqual(await target.run("select 1"), [[1]]);
});

Deno.test("releasing a session whose worker is gone stops its query on the server", async () => {
  await using target = await newTarget("postgres");
  const session = target.warehouse.session("a");
  const [[pid]] = (await session.query(PID)).rows;
  const failure = assert.rejects(session.query("select pg_sleep(600)"), /cancelled/);
  const sleeping = `select 1 from pg_stat_activity where pid = ${pid} and wait_event = 'PgSleep'`;
  await until(target, sleeping);
  await session.release({ failed: true });
  await failure;
  assert.deepEqual(await target.run(sleeping), []);
});

Deno.test("32 sessions drop tables under shared views without a deadlock", async () => {
  await using target = await newTarget("postgres");
  const tables = Array.from({ length: 32 }, (_, at) => `t${at}`);
  const name = (identifier: string) => ({ database: "d", schema: "public", identifier });
  const views = tables.map((_, at) =>
    [1, 7, 13, 22].map((step) => tables[(at * step + step) % 32])
  );
  await target.run([
    ...tables.map((table) => `create table ${table} (a int)`),
    ...views.map((from, at) =>
      `create view v${at} as ${from.map((table) => `table ${table}`).join(" union ")}`
    ),
    ...views.map((_, at) =>
      `create view w${at} as table v${31 - at} union table v${(at * 5) % 32}`
    ),
  ].join(";"));
  const sessions = tables.map((table) => target.warehouse.session(table));
  const links = views.flatMap((from, at) => from.map((table) => [name(table), name(`v${at}`)]));
  sessions[0].handle({ op: "cacheLinks", links: links as never });
  await Promise.all(sessions.map(async (session) => {
    await session.query("select 1");
    await session.handle({ op: "commit" });
  }));
  await Promise.all(sessions.map(async (session, at) => {
    session.handle({ op: "cacheDrop", relation: name(tables[at]) });
    await session.query(`/* c */ drop table if exists ${tables[at]} cascade`);
    await session.release();
  }));
  assert.deepEqual(
    await target.run("select viewname from pg_views where schemaname = 'public'"),
    [],
  );
});

Deno.test("a drop that loses a deadlock to a reader is tried again", async () => {
  await using target = await newTarget("postgres");
  await target.run("create table t (a int); create table u (a int)");
  const reader = target.warehouse.session("reader");
  await execute(reader, "set deadlock_timeout = '1h'; select * from u");
  const dropper = target.warehouse.session("dropper");
  await execute(dropper, "set deadlock_timeout = '500ms'");
  await dropper.handle({ op: "commit" });
  const dropped = dropper.query("drop table t, u");
  await until(
    target,
    "select 1 from pg_stat_activity where query like 'drop table t, u' and wait_event_type = 'Lock'",
  );
  await execute(reader, "select * from t");
  await reader.release();
  assert.equal((await dropped).response.code, "DROP TABLE");
  await dropper.release();
});

Deno.test("a range reads as psycopg2 prints it", async () => {
  await using target = await newTarget("postgres");
  const [row] = await target.run(`select int4range(1, 5), int8range(null, 5), 'empty'::int4range,
    numrange(0.0000001, 1.50, '(]'), daterange('2024-01-01', 'infinity'),
    tsrange('2024-01-01', '2024-01-02 03:04:05.5'), array[int4range(1, 5)]`);
  assert.deepEqual(row, [
    "[1, 5)",
    "(None, 5)",
    "empty",
    "(1E-7, 1.50]",
    "[2024-01-01, 9999-12-31)",
    "[2024-01-01 00:00:00, 2024-01-02 03:04:05.500000)",
    ["[1, 5)"],
  ]);
});
