/** These need a network of their own, which http_test.ts gives them. */
import assert from "node:assert/strict";
import { driverDatabase } from "../conformance/driver_database.ts";
import { testProject } from "../support/mod.ts";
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

Deno.test("plain http reaches Spark's default path", async () => {
  await using server = await startServer({ "transport.mode": "http" });
  await server.query({ method: "http", host: "http://127.0.0.1" });
});
