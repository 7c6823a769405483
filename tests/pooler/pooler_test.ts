import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { tagged } from "../../lib/python/mod.ts";
import { queryWith } from "../adapters/postgres_variables.ts";
import { connectTo, execute, newTarget, postgresOutput, until } from "../adapters/targets.ts";
import { testProject } from "../support/mod.ts";
import { startPgBouncer } from "./pgbouncer.ts";

const SESSIONS = 4;
const WHO = "select current_user::text, current_setting('search_path')";
const newRole = () => `builder_${crypto.randomUUID().slice(0, 8)}`;

/** Holds every session of the pool at once, and returns what another client finds in each. */
async function everySession(port: number, dbname: string | null) {
  await using other = await connectTo("postgres", { ...postgresOutput(port), dbname });
  const sessions = Array.from({ length: SESSIONS }, () => other.warehouse.session("other"));
  return await Promise.all(sessions.map(async (session) => (await execute(session, WHO)).rows[0]));
}

const UNTOUCHED = Array(SESSIONS).fill(["postgres", '"$user", public']);

Deno.test("every relation of a project belongs to the role, and finds the search path", async () => {
  await using pooler = await startPgBouncer({ default_pool_size: SESSIONS });
  const role = newRole();
  const outside = (sql: string) => `{'sql': '${sql}', 'transaction': false}`;
  const kinds = ["table", "view", "incremental"];
  const models = Array.from({ length: 24 }, (_, at) => [
    `models/m${at}.sql`,
    `{{ config(materialized='${kinds[at % 3]}', unique_key='id', post_hook=${
      outside(`create table if not exists hooked${at} ()`)
    }) }}
    select id from base`,
  ]);
  await using p = await testProject({
    ...Object.fromEntries(models),
    "seeds/s.csv": "id\n1\n",
    "tests/t.sql": "select 1 from base where current_user = 'postgres'",
  }, {
    adapter: "postgres",
    target: { port: pooler.port, role, search_path: '$user, "Raw-data"', threads: SESSIONS },
    project: "on-run-end: ['create table if not exists ended ()']",
  });
  const [{ name }] = await p.query("select current_database() as name");
  await p.query(`create role ${role}; grant all on database ${name} to ${role};
    create schema "Raw-data" authorization ${role};
    create table "Raw-data".base as select 1 as id; alter table "Raw-data".base owner to ${role}`);
  await everySession(pooler.port, `${name}`);
  for (const _ of ["first", "again"]) {
    const { success, output } = await p.run("build");
    assert.ok(success, output);
  }
  const owners = await p.query(`select relowner::regrole::text as owner, count(*)::int as count
    from pg_class join pg_namespace n on n.oid = relnamespace
    where nspname in ('analytics', 'Raw-data', 'public') group by 1`);
  assert.deepEqual(owners, [{ owner: role, count: 51 }]);
  assert.deepEqual(await everySession(pooler.port, `${name}`), UNTOUCHED);
});

Deno.test("the role holds wherever a transaction begins or ends, and other clients never get it", async () => {
  // This pooler takes the search path at login, and drops it.
  await using pooler = await startPgBouncer({
    default_pool_size: SESSIONS,
    ignore_startup_parameters: "search_path",
  });
  await using direct = await newTarget("postgres");
  const { database: dbname } = direct.configured;
  const role = newRole();
  await direct.run(`create role ${role}; grant all on schema public to ${role}`);
  await everySession(pooler.port, dbname);
  const output = { ...postgresOutput(pooler.port), dbname, role, search_path: "a,public" };
  for (const autocommit of [false, true]) {
    await using target = await connectTo("postgres", { ...output, autocommit });
    const session = target.warehouse.session("a");
    const who = async (lead = "") => (await session.query(lead + WHO)).rows[0];
    const expected = [role, "a, public"];
    for (const control of ["begin", "commit", "begin", "rollback", "commit", "begin; commit"]) {
      assert.deepEqual(await who(`${control};`), expected, control);
      await session.query(control);
      assert.deepEqual([await who(), await who()], [expected, expected], control);
    }
    await session.query("create table t (a int)");
    await session.handle({ op: "loadRows", table: "t", columns: "a", rows: [["1"]] });
    await session.handle({ op: "commit" });
    await session.query("/* a */ create index concurrently on t (a)");
    await session.query("vacuum t");
    await session.query("do $$ begin commit; create table u (); end $$");
    const owners = "select distinct tableowner::text from pg_tables where schemaname = 'public'";
    assert.deepEqual(await direct.run(owners), [[role]]);
    await session.query("drop table t, u");
    await assert.rejects(session.query("begin; select nope"), /LINE 1: begin; select nope/);
    assert.deepEqual(await everySession(pooler.port, dbname), UNTOUCHED);
    await session.release();
  }
});

Deno.test("a project's own change of role lasts until its node ends", async () => {
  await using pooler = await startPgBouncer({ default_pool_size: SESSIONS });
  await using target = await newTarget("postgres", { port: pooler.port, role: "pg_monitor" });
  await everySession(pooler.port, target.configured.database);
  const session = target.warehouse.session("a");
  const user = async () => (await session.query(WHO)).rows[0][0];
  await session.query("set role pg_read_all_stats");
  await session.handle({ op: "commit" });
  assert.equal(await user(), "pg_read_all_stats");
  await session.query("reset role");
  assert.equal(await user(), "postgres");
  await session.release();
  assert.equal((await target.run(WHO))[0][0], "pg_monitor");
});

Deno.test("the time zone, the order of dates and the encoding outlast a reset", async () => {
  await using pooler = await startPgBouncer();
  await using admin = await connectTo("postgres", postgresOutput());
  const dbname = newRole();
  await admin.run(`create database ${dbname} encoding latin1 locale 'C' template template0`);
  await admin.run(`alter database ${dbname} set datestyle = 'SQL, DMY'`);
  const sql = "select current_setting('timezone'), '01/02/2024'::date, chr(233), length('é')";
  const output = { ...postgresOutput(pooler.port), dbname };
  assert.deepEqual(await queryWith({ PGTZ: "Asia/Tokyo" }, output, sql), [
    ["Asia/Tokyo", tagged("date", "2024-02-01"), "é", 1],
  ]);
  await assert.rejects(
    queryWith({ PGOPTIONS: "-c work_mem=5MB" }, output, sql),
    /startup parameter/,
  );
});

/** Makes a pooler always as slow as it sometimes is: it forgets a client that hangs up at once. */
async function slowToAccept(port) {
  const proxy = createServer((client) => {
    const early = [];
    const keep = (chunk) => early.push(chunk);
    const timer = setTimeout(() => {
      const server = connect(port, "127.0.0.1").on("error", () => {});
      server.write(Buffer.concat(early));
      client.off("data", keep).pipe(server).pipe(client);
    }, 100);
    client.on("data", keep).on("end", () => clearTimeout(timer)).on("error", () => {});
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { port: proxy.address().port, [Symbol.dispose]: () => proxy.close() };
}

Deno.test("a query is cancelled through the pooler", async () => {
  await using bouncer = await startPgBouncer();
  using pooler = await slowToAccept(bouncer.port);
  await using direct = await newTarget("postgres");
  const dbname = direct.configured.database;
  await using target = await connectTo("postgres", {
    ...postgresOutput(pooler.port),
    dbname,
    role: "pg_monitor",
    sslmode: "disable",
  });
  const failure = assert.rejects(target.run("select pg_sleep(600)"), /cancelled/);
  const sleeping =
    `select 1 from pg_stat_activity where datname = '${dbname}' and wait_event = 'PgSleep'`;
  await until(direct, sleeping);
  await target.warehouse.cancelAll();
  await failure;
  assert.deepEqual(await direct.run(sleeping), []);
});
