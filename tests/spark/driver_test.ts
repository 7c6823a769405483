import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { tagged, toRepr, toValue } from "../../lib/python/mod.ts";
import { connectTo, execute } from "../adapters/targets.ts";
import { step } from "../macros/project.ts";
import { exitOf, spawnSluice, testProject } from "../support/mod.ts";
import { newSchema, onSpark, sparkOutput } from "./database.ts";
import { Relay } from "./relay.ts";

/** Occupies both executors until it is stopped. */
const ENDLESS = "select sum(hash(id)) as total from range(0, 1000000000000000, 1, 2)";
const NEEDS_EXECUTORS = "select count(distinct id) from range(0, 10, 1, 2)";
const open = (settings = {}) => connectTo("spark", { ...sparkOutput(), ...settings });

Deno.test("the server has two executors, each a process of its own", async () => {
  await using target = await open();
  const processes = await target.run(`select distinct reflect('java.lang.System', 'getProperty',
    'sun.java.command') from (select reflect('java.lang.Thread', 'sleep', 300L + id) as pause
    from range(0, 8, 1, 8)) where pause is not null`);
  const ids = processes.map(([command]) => /--executor-id (\d+)/.exec(String(command))?.[1]);
  assert.deepEqual(ids.sort(), ["0", "1"]);
});

Deno.test("values have the types that Python's drivers give", async () => {
  await using target = await open();
  const [row] = await target.run(
    `select 1, -9007199254740993, 1.50, 2D, true, null, cast(null as int),
    'é😀', date '2024-02-29', timestamp '2024-01-02 03:04:05.5', array(1, 2), x'00ff'`,
  );
  assert.deepEqual(row.map((cell) => toRepr(toValue(cell))), [
    ..."1 -9007199254740993 Decimal('1.50') 2.0 True None None 'é😀'".split(" "),
    "datetime.date(2024, 2, 29)",
    "datetime.datetime(2024, 1, 2, 3, 4, 5, 500000)",
    "'[1,2]'",
    "'\\\\x00ff'",
  ]);
});

Deno.test("bindings stay values", async () => {
  await using target = await open();
  const bindings = ["it's \\ %s ${env:HOME}; --", -1, null, tagged("date", "2024-02-29")];
  const sql = "select %s, 1-%s, %s, %s";
  const { rows } = await execute(target.warehouse.session("a"), sql, { bindings });
  assert.deepEqual(rows, [bindings.with(1, 2)]);
});

Deno.test("a long result comes in pages, and only as far as it is wanted", async () => {
  using relay = await Relay.before(sparkOutput().port as number);
  let pages = 0;
  relay.cutAfter = (sent) => (pages += Number(sent.includes("FetchResults")), false);
  await using target = await open({ port: relay.port });
  const session = target.warehouse.session("a");
  const sql = "select id, if(id % 7 = 0, null, id) from range(25000) order by id";
  const expected = Array.from({ length: 25_000 }, (_, id) => [id, id % 7 ? id : null]);
  assert.deepEqual((await session.query(sql)).rows, expected);
  assert.equal(pages, 4);
  assert.deepEqual((await execute(session, sql, { limit: 2 })).rows, expected.slice(0, 2));
  assert.equal(pages, 5);
});

Deno.test("a seed too long for one statement arrives whole", async () => {
  const csv = Array.from({ length: 50_000 }, (_, id) => `${id},${"x".repeat(100)}\n`).join("");
  await using p = await testProject({ "seeds/long.csv": `id,text\n${csv}` }, {
    adapter: onSpark(),
  });
  assert.equal((await step(p, "seed")).results.long.message, "INSERT 50000");
  const counts = await p.query("select count(*) as n, count(distinct id) as ids from long");
  assert.deepEqual(counts, [{ n: 50_000, ids: 50_000 }]);
});

Deno.test("a node sees the profile's settings and the newest rows, and nothing of the node before", async () => {
  const parameters = { "spark.sql.shuffle.partitions": 3, "spark.driver.memory": "4g" };
  await using target = await open({ server_side_parameters: parameters });
  const name = newSchema();
  await target.run(`create table ${name} as select 1 as a; set spark.sql.shuffle.partitions = 5`);
  assert.equal((await target.run("set spark.sql.shuffle.partitions"))[0][1], "3");
  assert.deepEqual(await target.run(`select a from ${name}`), [[1]]);
  await using other = await open();
  await other.run(`insert overwrite ${name} values (2)`);
  assert.deepEqual(await target.run(`select a from ${name}`), [[2]]);
});

Deno.test("an error shows Spark's complaint, without its stack or plan", async () => {
  await using target = await open();
  await assert.rejects(target.run("select nope from range(1)"), {
    message: /^\[UNRESOLVED_COLUMN[^\n]*`nope`[^\n]*pos 7$/,
  });
  await assert.rejects(target.run("select 1\nfrom a b c d"), {
    message: /^\[PARSE_SYNTAX_ERROR\] Syntax[^\n]*\nfrom a b c d\n-+\^\^\^$/,
  });
});

Deno.test("query_timeout stops the query on the cluster", async () => {
  await using impatient = await open({ query_timeout: 1 });
  await assert.rejects(impatient.run(ENDLESS), /query_timeout of 1 s/);
  await using target = await open();
  assert.deepEqual(await target.run(NEEDS_EXECUTORS), [[10]]);
});

Deno.test("Ctrl-C stops the query on the cluster", async () => {
  await using p = await testProject({
    "models/endless.sql": `{{ config(materialized='table') }} ${ENDLESS}`,
  }, { adapter: onSpark() });
  using relay = await Relay.before(sparkOutput().port as number);
  p.write(
    "profiles.yml",
    p.read("profiles.yml").replaceAll(`${sparkOutput().port}`, `${relay.port}`),
  );
  const sent: string[] = [];
  relay.cutAfter = (text) => (sent.push(text), false);
  const child = spawnSluice(["run"], { cwd: p.root });
  await child.stdin.close();
  const ended = child.output();
  while (!/hash\(id\)[^]*GetOperationStatus/.test(sent.join())) {
    assert.equal(await Promise.race([ended, sleep(20)]), undefined);
  }
  child.kill("SIGINT");
  const { exitCode, output } = exitOf(await ended);
  assert.equal(exitCode, 2, output);
  assert.match(sent.join(), /CancelOperation/);
  assert.equal(Object.values((await p.query(NEEDS_EXECUTORS))[0])[0], 10);
  assert.deepEqual(await p.query("show tables"), []);
});

Deno.test("cancelling ends the wait for a server that has gone silent", async () => {
  using relay = await Relay.before(sparkOutput().port as number);
  await using target = await open({ port: relay.port });
  const polled = Promise.withResolvers<void>();
  relay.cutAfter = (sent) => {
    relay.silent ||= sent.includes("ExecuteStatement");
    if (sent.includes("GetOperationStatus")) polled.resolve();
    return false;
  };
  const failure = assert.rejects(target.run("select 1"), /cancelled/);
  await polled.promise;
  await target.warehouse.cancelAll();
  await failure;
});

Deno.test("connecting is tried again as often as connect_retries says", async () => {
  using relay = await Relay.before(sparkOutput().port as number);
  await using target = await open({ port: relay.port, connect_retries: 2, connect_timeout: 0 });
  relay.refusals = 3;
  await assert.rejects(target.run("select 1"), /Cannot connect to Spark at 127.0.0.1/);
  relay.refusals = 2;
  assert.deepEqual(await target.run("select 1"), [[1]]);
});

Deno.test("a broken connection fails its node, and its statement is never sent twice", async () => {
  using relay = await Relay.before(sparkOutput().port as number);
  await using target = await open({ port: relay.port, query_retries: 5 });
  let statements = 0;
  relay.cutAfter = (sent) => sent.includes("ExecuteStatement") && ++statements === 1;
  await assert.rejects(target.run("select 1"), /connection to Spark was lost[^]*not sent again/);
  assert.equal(statements, 1);
  assert.deepEqual(await target.run("select 1"), [[1]]);
});

Deno.test("the sandbox reaches Spark only with --allow-net for its address", async () => {
  await using p = await testProject({ "models/a.sql": "select 1 as id" }, { adapter: onSpark() });
  const flag = `--allow-net=127.0.0.1:${sparkOutput().port}`;
  const refused = await p.exec("run --sandbox");
  assert.equal(refused.exitCode, 2);
  assert.ok(refused.output.trim().endsWith(`run again with ${flag}`), refused.output);
  const allowed = await p.exec(`run --sandbox ${flag}`);
  assert.equal(allowed.exitCode, 0, allowed.output);
  assert.deepEqual(await p.query("select id from a"), [{ id: 1 }]);
});

Deno.test("a query is stopped at the limit, and keeps its columns and its order", async () => {
  await using target = await connectTo("spark", sparkOutput(), { maxRows: 100 });
  await assert.rejects(target.run("select id from range(1000000000000)"), /more than the 100 rows/);
  const { columns, rows } = await target.warehouse.session("a").query(`/* a comment */
    with t as (select id from range(0, 50, 1, 4))
    select id as a, -id as a from t order by 2 limit 2 -- the end`);
  assert.deepEqual([columns.map(({ name }) => name), rows], [["a", "a"], [[49, -49], [48, -48]]]);
  assert.deepEqual(await target.run("(select 1) union all (select 1)"), [[1], [1]]);
  assert.deepEqual(await target.run("values (1)"), [[1]]);
});
