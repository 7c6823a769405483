/** What the Spark adapter does without a server. The rest is in tests/spark. */
import assert from "node:assert/strict";
import { readSparkProfile } from "../../lib/databases/spark/profile.ts";
import { splitStatements } from "../../lib/databases/spark/statements.ts";
import type { DataRecord } from "../../lib/python/mod.ts";
import { freePort } from "../../scripts/postgres_server.ts";
import { testProject } from "../support/mod.ts";

const TARGET = { type: "spark", method: "thrift", host: "127.0.0.1", schema: "analytics" };
const read = (changes: DataRecord) => readSparkProfile({ ...TARGET, ...changes });
const onSpark = (changes: DataRecord = {}) => () => ({
  output: { ...TARGET, port: freePort(), ...changes },
  query: () => Promise.reject(new Error("There is no server")),
  drop: () => Promise.resolve(),
});

Deno.test("a script is split only at the semicolons outside strings, names and comments", () => {
  const statements = [
    `select ';', 'it\\';', ";\\";", r'\\', ';', \`a;b\``,
    "/* a; /* nested; */ it's; */ select 1 -- it's; fine\n",
    " select nor'\\';'",
  ];
  assert.deepEqual(splitStatements(`${statements.join(";")};; -- the end`), statements);
  assert.deepEqual(splitStatements("/* only */ -- comments"), []);
  assert.deepEqual(splitStatements("/* a */ set b = c\n/* d */"), ["set b = c"]);
  assert.deepEqual(splitStatements("select 'open /* open"), ["select 'open /* open"]);
});

Deno.test("the http method takes its address from the cluster, the endpoint or the path", () => {
  const address = (changes: DataRecord) => {
    const { tls, host, port, path } = read({ method: "http", ...changes });
    return `${tls ? "https" : "http"} ${host} ${port} ${path}`;
  };
  assert.equal(
    address({ host: "https://a.example/", cluster: "c-1", organization: 7 }),
    "https a.example 443 /sql/protocolv1/o/7/c-1",
  );
  assert.equal(address({ endpoint: "e" }), "https 127.0.0.1 443 /sql/1.0/endpoints/e");
  assert.equal(address({ host: "http://[::1]", port: "1", http_path: "p" }), "http ::1 1 /p");
});

Deno.test("a Spark target that cannot work is refused by name", () => {
  const cases: [DataRecord, RegExp][] = [
    [{ method: "odbc" }, /"method" cannot be "odbc"/],
    [{ method: "session" }, /"method" cannot be "session"/],
    [{ method: null }, /"method" is missing/],
    [{ auth: "KERBEROS" }, /"auth" cannot be "KERBEROS"/],
    [{ auth: "LDAP", user: "ann" }, /"password" is missing/],
    [{ database: "other" }, /"database" differs from its schema/],
    [{ host: "a.example:10000" }, /"host" is not a host name/],
    [{ cluster: "a", endpoint: "b" }, /"cluster" cannot be set along with "endpoint"/],
    [{ server_side_parameters: { a: [1] } }, /"server_side_parameters.a" must be text/],
  ];
  for (const [changes, expected] of cases) assert.throws(() => read(changes), expected);
});

Deno.test("a project parses for Spark without a server, and without databases", async () => {
  await using p = await testProject({
    "models/a.sql": "{{ config(database='ignored') }} select {{ dbt.type_string() }}",
    "models/sources.yml":
      "sources: [{name: raw, tables: [{name: t, quoting: {identifier: true}}]}]",
  }, { adapter: onSpark() });
  const { success, output } = await p.run("parse");
  assert.ok(success, output);
  const { nodes, sources } = p.manifest();
  const [model, source] = [nodes["model.test.a"], sources["source.test.raw.t"]];
  assert.deepEqual([model.database, model.relation_name], [null, "analytics.a"]);
  assert.deepEqual([source.database, source.relation_name], [null, "raw.`t`"]);
});

Deno.test("a Spark that is not running is reported with its address, and without the token", async () => {
  for (const method of ["thrift", "http"]) {
    await using p = await testProject({}, { adapter: onSpark({ method, token: "dapi-token-1" }) });
    const { output } = await p.run("debug");
    assert.match(output, /Cannot connect to Spark at 127.0.0.1:\d+: the connection was refused/);
    assert.doesNotMatch(output, /dapi-token-1/);
  }
});
