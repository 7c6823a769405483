import assert from "node:assert/strict";
import { freePort, startPostgres } from "../../scripts/postgres_server.ts";
import { connectTo, execute, newTarget, postgresOutput, until } from "./targets.ts";

Deno.test("a connection dropped in mid-query is reported, and the write is not repeated", async () => {
  await using target = await newTarget("postgres");
  await target.run("create sequence attempts; create table t (a int)");
  const session = target.warehouse.session("a");
  const failure = assert.rejects(
    execute(session, "insert into t select nextval('attempts'); select pg_sleep(600)"),
    /connection to Postgres was lost: terminating[^]*not committed/,
  );
  await until(
    target,
    `select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and wait_event = 'PgSleep'`,
  );
  await failure;
  await assert.rejects(execute(session, "insert into t values (9)"), /was lost/);
  await session.release();
  assert.deepEqual(await target.run("select last_value, (select count(*) from t) from attempts"), [[
    1,
    0,
  ]]);
});

Deno.test("a transaction whose connection ended between statements cannot go on or commit", async () => {
  await using target = await newTarget("postgres");
  await target.run("create table t (a int)");
  for (const next of ["execute", "commit"]) {
    const session = target.warehouse.session("a");
    const [[pid]] =
      (await execute(session, "insert into t values (1); select pg_backend_pid()")).rows;
    await target.run(`select pg_terminate_backend(${pid}, 60000)`);
    await assert.rejects(async () => {
      await (next === "commit"
        ? session.handle({ op: next })
        : execute(session, "insert into t values (2)"));
    }, /was lost/);
    await session.release();
  }
  assert.deepEqual(await target.run("select * from t"), []);
});

Deno.test("a connection dropped during a bulk load is reported", async () => {
  await using target = await newTarget("postgres");
  await target.run(
    "create table t (a int check (a < 5 or pg_terminate_backend(pg_backend_pid())))",
  );
  const session = target.warehouse.session("a");
  const rows = Array.from({ length: 200_000 }, (_, at) => [`${at}`]);
  await assert.rejects(
    async () => await session.handle({ op: "loadRows", table: "t", columns: "a", rows }),
    /was lost/,
  );
  await session.release();
  assert.deepEqual(await target.run("select * from t"), []);
});

Deno.test("after a restart the running node fails and the next one connects anew", async () => {
  await using server = await startPostgres();
  await using target = await connectTo("postgres", postgresOutput(server.port));
  const session = target.warehouse.session("a");
  const failure = assert.rejects(session.query("select pg_sleep(600)"), /was lost/);
  await until(target, "select 1 from pg_stat_activity where wait_event = 'PgSleep'");
  await server.stop();
  await failure;
  await session.release();
  await assert.rejects(target.run("select 1"), /Cannot connect[^]*refused/);
  await server.start();
  assert.deepEqual(await target.run("select 1"), [[1]]);
});

Deno.test("a failure to connect names the server and the cause", async () => {
  const attempt = async (changes: object) => {
    await using target = await connectTo("postgres", { ...postgresOutput(), ...changes });
    await target.run("select 1");
  };
  const port = freePort();
  await assert.rejects(attempt({ port }), new RegExp(`127.0.0.1:${port}.*refused`));
  await assert.rejects(attempt({ dbname: "absent" }), /database "absent" does not exist/);
  await assert.rejects(attempt({ role: "absent" }), /role "absent" does not exist/);
  await assert.rejects(attempt({ sslmode: "require" }), /does not support SSL/);
  await assert.rejects(
    attempt({ sslmode: "verify-ca", sslrootcert: "absent.crt" }),
    /absent.crt, which does not exist/,
  );
});

/** Accepts connections on loopback, and gives each to `treat`. */
function listen(treat: (connection: Deno.Conn) => void) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const accepted: Deno.Conn[] = [];
  const first = Promise.withResolvers<void>();
  const serving = (async () => {
    for await (const connection of listener) {
      accepted.push(connection);
      first.resolve();
      treat(connection);
    }
  })();
  return {
    port: listener.addr.port,
    accepted,
    reached: first.promise,
    async [Symbol.asyncDispose]() {
      listener.close();
      await serving;
      for (const connection of accepted) connection[Symbol.dispose]();
    },
  };
}

Deno.test("a server that never answers times out", async () => {
  await using silent = listen(() => {});
  const output = { ...postgresOutput(silent.port), connect_timeout: 1, retries: 0 };
  await using target = await connectTo("postgres", output);
  await assert.rejects(target.run("select 1"), /no answer within the connect_timeout of 1 s/);
});

Deno.test("cancelling ends the wait for a server that never answers", async () => {
  await using silent = listen(() => {});
  await using target = await connectTo("postgres", {
    ...postgresOutput(silent.port),
    connect_timeout: 600,
  });
  const failure = assert.rejects(target.run("select 1"), /cancelled/);
  await silent.reached;
  await target.warehouse.cancelAll();
  await failure;
});

Deno.test("connecting is tried once more for each of the retries", async () => {
  const refusal = new TextEncoder().encode("E\0\0\0\0SFATAL\0C57P03\0Mstarting up\0\0");
  refusal[4] = refusal.length - 1;
  await using rude = listen((connection) => void connection.write(refusal));
  const output = { ...postgresOutput(rude.port), sslmode: "disable", retries: 2 };
  await using target = await connectTo("postgres", output);
  await assert.rejects(target.run("select 1"), /Cannot connect.*starting up/);
  assert.equal(rude.accepted.length, 3);
});
