import assert from "node:assert/strict";
import type { DataRecord } from "../../lib/python/mod.ts";
import { startPostgres } from "../../scripts/postgres_server.ts";
import { identity } from "./certificates.ts";
import { connectTo, postgresOutput } from "./targets.ts";

const ACCESS = `
host all postgres 127.0.0.1/32 trust
hostnossl all plain 127.0.0.1/32 trust
hostssl all secure 127.0.0.1/32 trust
hostssl all certified 127.0.0.1/32 cert
host all guarded 127.0.0.1/32 scram-sha-256
`;

Deno.test("SSL modes, certificates and passwords work as in libpq", async (t) => {
  const root = identity("root");
  const host = identity("database", root);
  const client = identity("certified", root);
  await using server = await startPostgres({
    settings: { ssl: "on", ssl_ca_file: "root.crt" },
    files: {
      "pg_hba.conf": ACCESS,
      "root.crt": root.certificate,
      "server.crt": host.certificate,
      "server.key": host.key,
    },
  });
  await using admin = await connectTo("postgres", postgresOutput(server.port));
  await admin.run(`create user plain; create user secure; create user certified;
    create user guarded password 'p@ss wörd'`);
  const files = {
    "root.crt": root.certificate,
    "other.crt": identity("other").certificate,
    "client.crt": client.certificate,
    "client.key": client.key,
  };
  for (const [name, text] of Object.entries(files)) {
    await Deno.writeTextFile(`${admin.folder}/${name}`, text);
  }

  const cases: [string, DataRecord, boolean | RegExp][] = [
    ["the default prefers SSL", {}, true],
    ["disable", { sslmode: "disable" }, false],
    ["allow starts without SSL", { sslmode: "allow" }, false],
    ["allow uses SSL where it must", { sslmode: "allow", user: "secure" }, true],
    ["prefer falls back", { user: "plain" }, false],
    ["require checks no certificate", { sslmode: "require" }, true],
    ["require never falls back", { sslmode: "require", user: "plain" }, /pg_hba/],
    [
      "require checks a given root",
      { sslmode: "require", sslrootcert: "other.crt" },
      /certificate/i,
    ],
    ["verify-full", { sslmode: "verify-full", sslrootcert: "root.crt" }, true],
    ["verify-full needs a known root", { sslmode: "verify-full" }, /certificate/i],
    ["verify-full checks the name", {
      sslmode: "verify-full",
      sslrootcert: "root.crt",
      host: "localhost",
    }, /localhost.*(altnames|CN)/],
    ["verify-ca ignores the name", {
      sslmode: "verify-ca",
      sslrootcert: "root.crt",
      host: "localhost",
    }, true],
    [
      "verify-ca checks the chain",
      { sslmode: "verify-ca", sslrootcert: "other.crt" },
      /certificate/i,
    ],
    [
      "a client certificate",
      { user: "certified", sslcert: "client.crt", sslkey: "client.key" },
      true,
    ],
    ["no client certificate", { user: "certified" }, /client certificate/],
    ["a password", { user: "guarded", password: "p@ss wörd" }, true],
    ["a wrong password", { user: "guarded", password: "wrong" }, /password authentication failed/],
  ];
  for (const [name, settings, expected] of cases) {
    await t.step(name, async () => {
      const output = { ...postgresOutput(server.port), ...settings };
      await using target = await connectTo("postgres", output, { projectRoot: admin.folder });
      const secured = target.run("select ssl from pg_stat_ssl where pid = pg_backend_pid()");
      if (expected instanceof RegExp) await assert.rejects(secured, expected);
      else assert.deepEqual(await secured, [[expected]]);
    });
  }
});
