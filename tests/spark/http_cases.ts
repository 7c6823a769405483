/** These need a network of their own, which http_test.ts gives them. */
import assert from "node:assert/strict";
import { connectTo } from "../adapters/targets.ts";
import { driverDatabase } from "../conformance/driver_database.ts";
import { testProject } from "../support/mod.ts";
import { Relay } from "./relay.ts";
import { LOGIN, PASSWORDS, startServer } from "./small_server.ts";

const CLUSTER_PATH = "sql/protocolv1/o/7/abc";

Deno.test("https takes a token or a password, and never shows either", async () => {
  await using server = await startServer(
    { authentication: "LDAP", "transport.mode": "http", "thrift.http.path": CLUSTER_PATH },
    { tls: true },
  );
  const untrusted = { method: "http", organization: 7, cluster: "abc", token: PASSWORDS.token };
  const trusted = { ...untrusted, ssl_root_cert: server.certificate };
  await server.query(trusted);
  await server.query({ ...trusted, ...LOGIN, token: null, cluster: null, http_path: CLUSTER_PATH });
  await assert.rejects(server.query(untrusted), /certificate/);
  await assert.rejects(server.query({ ...trusted, token: "no" }), /HTTP status 401/);
  await assert.rejects(server.query({ ...trusted, cluster: "other" }), /HTTP status 40[45]/);

  const target = { ...trusted, type: "spark", host: "127.0.0.1", port: server.port };
  await using p = await testProject({
    "models/b.sql": "select 1 as id",
  }, { adapter: (root) => driverDatabase(target, root) });
  const grants = `--allow-net=127.0.0.1:${server.port} --allow-read=${server.certificate}`;
  const { exitCode, output } = await p.exec(`run --debug --sandbox ${grants}`);
  assert.equal(exitCode, 0, output);
  assert.ok(!(output + (await p.run("debug")).output).includes(PASSWORDS.token));
});

Deno.test("over plain http a statement is waited for across a break, or cancelled", async () => {
  await using server = await startServer({ "transport.mode": "http" });
  using relay = await Relay.before(server.port);
  const output = { method: "http", host: "http://127.0.0.1", port: relay.port, schema: "a" };
  await using target = await connectTo("spark", { ...output, poll_interval: 0 });
  await target.run("create table t (a int)");
  let cuts = 1;
  relay.cutAfter = (sent) => sent.includes("GetOperationStatus") && cuts-- > 0;
  await target.run("insert into t values (1)");
  assert.deepEqual(await target.run("select a from t"), [[1]]);
  cuts = 2;
  await assert.rejects(target.run("select 1"), /connection to Spark was lost/);
  let statements = 0;
  relay.cutAfter = (sent) => sent.includes("ExecuteStatement") && ++statements === 1;
  await assert.rejects(target.run("select 1"), /connection to Spark was lost/);
  assert.equal(statements, 1);

  relay.cutAfter = (sent) => {
    if (sent.includes("GetOperationStatus")) target.warehouse.cancelAll();
    return false;
  };
  await assert.rejects(
    target.run("select sum(hash(id)) from range(1000000000000000)"),
    /cancelled/,
  );
  await server.query({ ...output, port: server.port });
});
