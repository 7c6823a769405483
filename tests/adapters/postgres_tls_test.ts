import assert from "node:assert/strict";
import { dirname } from "node:path";
import type { DataRecord } from "../../lib/python/mod.ts";
import { startPostgres } from "../../scripts/postgres_server.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { testProject } from "../support/mod.ts";
import { identity, revocationList } from "./certificates.ts";
import { queryWith } from "./postgres_variables.ts";
import { connectTo, postgresOutput } from "./targets.ts";

const ACCESS = `
local all postgres trust
host all postgres 127.0.0.1/32 trust
hostnossl all plain 127.0.0.1/32 trust
hostssl all secure 127.0.0.1/32 trust
hostssl all certified 127.0.0.1/32 cert
host all guarded 127.0.0.1/32 scram-sha-256
host all exotic,forbidden 127.0.0.1/32 scram-sha-256
host all hashed 127.0.0.1/32 md5
`;

/** SASLprep changes the first, and refuses the second. */
const [EXOTIC, FORBIDDEN] = ["\ufb01ve\u00a0e\u0301\u00ad:\\", "\ufb01ve\ue000"];

Deno.test("SSL modes, certificates and passwords work as in libpq", async (t) => {
  const root = identity("root");
  const host = identity("database", root);
  const client = identity("certified", root);
  using sockets = new TempFolder({});
  Deno.chmodSync(sockets.root, 0o777);
  await using server = await startPostgres({
    settings: { unix_socket_directories: sockets.root, ssl: "on", ssl_ca_file: "root.crt" },
    files: {
      "pg_hba.conf": ACCESS,
      "root.crt": root.certificate,
      "server.crt": host.certificate,
      "server.key": host.key,
    },
  });
  await using admin = await connectTo("postgres", postgresOutput(server.port));
  await admin.run(`create user plain; create user secure; create user certified;
    create user guarded password 'p@ss wörd'; create user exotic password '${EXOTIC}';
    create user forbidden password '${FORBIDDEN}';
    set password_encryption = md5; create user hashed password '${EXOTIC}'`);
  const files = {
    "root.crt": root.certificate,
    "other.crt": identity("other").certificate,
    "client.crt": client.certificate,
    "client.key": client.key,
    "locked.key": String(
      client.privateKey.export({
        type: "pkcs8",
        format: "pem",
        cipher: "aes-128-cbc",
        passphrase: "open",
      }),
    ),
    "revoked.crl": revocationList(root, 1),
    "harmless.crl": revocationList(root, 2) + revocationList(identity("other"), 1),
    "wary/.postgresql/root.crt": identity("other").certificate,
    "known/.postgresql/postgresql.crt": client.certificate,
    "known/.postgresql/postgresql.key": client.key,
    "known/.pgpass": `# a comment\n*:1:*:guarded:no\n127.0.0.1:*:postgres:guarded:p@ss wörd:more
*:*:*:exotic:${EXOTIC.replace(/[:\\]/g, "\\$&")}`,
    "known/.pg_service.conf":
      "[other]\nsslmode=disable\n[locked]\nsslkey=locked.key\nsslpassword=open",
    "shared.pgpass": "*:*:*:*:p@ss wörd",
  };
  for (const [name, text] of Object.entries(files)) {
    await Deno.mkdir(dirname(`${admin.folder}/${name}`), { recursive: true });
    await Deno.writeTextFile(`${admin.folder}/${name}`, text, { mode: 0o600 });
  }
  await Deno.chmod(`${admin.folder}/shared.pgpass`, 0o644);
  const [wary, known] = ["wary", "known"].map((name) => ({ HOME: `${admin.folder}/${name}` }));
  const verified = { PGSSLMODE: "verify-full", PGSSLROOTCERT: "root.crt" };
  const guarded = { user: "guarded", password: "p@ss wörd" };

  const cases: [string, DataRecord, boolean | RegExp, Record<string, string>?][] = [
    ["the default prefers SSL", {}, true],
    ["disable", { sslmode: "disable" }, false],
    ["allow starts without SSL", { sslmode: "allow" }, false],
    ["allow uses SSL where it must", { sslmode: "allow", user: "secure" }, true],
    [
      "a socket needs no TLS",
      { host: `${sockets.root}/none,${sockets.root}`, sslmode: "require" },
      false,
    ],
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
    ["a password that SASLprep changes", { user: "exotic", password: EXOTIC }, true],
    ["a password that SASLprep refuses", { user: "forbidden", password: FORBIDDEN }, true],
    ["MD5 takes a password as it is", { user: "hashed", password: EXOTIC }, true],
    ["PGPASSWORD", { user: "guarded" }, true, { PGPASSWORD: guarded.password }],
    ["no password", { user: "guarded" }, /wants a password.*target has none/, wary],
    ["the password file", { user: "guarded" }, true, known],
    ["escapes in the password file", { user: "exotic" }, true, known],
    ["a password file without the user", { user: "hashed" }, /has none for 127.0.0.1:/, known],
    ["an open password file", { user: "guarded" }, /others can read/, {
      PGPASSFILE: "shared.pgpass",
    }],
    ["PGREQUIREAUTH", { user: "hashed", password: EXOTIC }, /requirement/, {
      PGREQUIREAUTH: "!md5",
    }],
    ["PGCHANNELBINDING", guarded, true, { PGCHANNELBINDING: "require" }],
    ["PGCHANNELBINDING without SCRAM", {}, /channel_binding/, { PGCHANNELBINDING: "require" }],
    ["the wrong PGSSLROOTCERT", { sslmode: "require" }, /certificate/, {
      PGSSLROOTCERT: "other.crt",
    }],
    ["the right PGSSLROOTCERT", {}, true, verified],
    ["the target before the variables", { sslmode: "disable" }, false, verified],
    ["a mistake in PGSSLMODE", {}, /PGSSLMODE must be one of/, { PGSSLMODE: "verify_full" }],
    ["PGREQUIRESSL", { user: "plain" }, /pg_hba/, { PGREQUIRESSL: "1" }],
    ["PGHOSTADDR is not the name to check", { host: "localhost" }, /localhost.*(altnames|CN)/, {
      ...verified,
      PGHOSTADDR: "127.0.0.1",
    }],
    ["the user's root certificate", { sslmode: "require" }, /certificate/, wary],
    ["a root that is missing and not needed", { sslmode: "require", sslrootcert: "no.crt" }, true],
    [
      "the system's roots need verify-full",
      { sslmode: "require", sslrootcert: "system" },
      /cannot be "require"/,
    ],
    ["the user's certificate", { user: "certified" }, true, known],
    ["PGSSLCERTMODE", { user: "certified" }, /client certificate/, {
      ...known,
      PGSSLCERTMODE: "disable",
    }],
    ["an encrypted key", { user: "certified" }, true, { ...known, PGSERVICE: "locked" }],
    ["a revoked certificate", {}, /revoked/, { ...verified, PGSSLCRL: "revoked.crl" }],
    ["other revoked certificates", {}, true, { ...verified, PGSSLCRL: "harmless.crl" }],
    ["PGGSSENCMODE", {}, /cannot enforce/, { PGGSSENCMODE: "require" }],
  ];
  for (const [name, settings, expected, variables = {}] of cases) {
    await t.step(name, async () => {
      const output = { ...postgresOutput(server.port), ...settings };
      const sql = "select ssl from pg_stat_ssl where pid = pg_backend_pid()";
      const secured = queryWith(variables, output, sql, admin.folder);
      if (expected instanceof RegExp) await assert.rejects(secured, expected);
      else assert.deepEqual(await secured, [[expected]]);
    });
  }

  await t.step("PGSSLMAXPROTOCOLVERSION", async () => {
    const sql = "select version from pg_stat_ssl where pid = pg_backend_pid()";
    const variables = { PGSSLMAXPROTOCOLVERSION: "TLSv1.2" };
    assert.deepEqual(await queryWith(variables, postgresOutput(server.port), sql), [["TLSv1.2"]]);
  });

  await t.step(
    "the sandbox names the password file, and knows the user's and the machine's roots",
    async () => {
      const output = {
        ...postgresOutput(server.port),
        type: "postgres",
        user: "guarded",
        password: "",
      };
      await using p = await testProject({}, {
        adapter: () => ({
          output,
          query: () => Promise.resolve([]),
          drop: () => Promise.resolve(),
        }),
      });
      // Deno keeps its cache under HOME too.
      const info = await new Deno.Command(Deno.execPath(), { args: ["info", "--json"] }).output();
      const DENO_DIR = JSON.parse(new TextDecoder().decode(info.stdout)).denoDir;
      const debug = (env: object, grant = "") =>
        p.exec(`debug --connection --sandbox --allow-net=127.0.0.1 ${grant}`, {
          env: { DENO_DIR, PGPASSWORD: "", ...env },
        });
      const grant = `--allow-read=${known.HOME}/.pgpass`;
      assert.match((await debug({ ...wary, PGSSLMODE: "require" })).output, /certificate/);
      const trusting = {
        ...known,
        PGSSLMODE: "verify-full",
        PGSSLCERTMODE: "disable",
        REQUESTS_CA_BUNDLE: `${admin.folder}/root.crt`,
      };
      const refused = await debug(trusting);
      assert.ok(refused.output.includes(`run again with ${grant}`), refused.output);
      const granted = await debug(trusting, grant);
      assert.equal(granted.exitCode, 0, granted.output);
    },
  );
});
