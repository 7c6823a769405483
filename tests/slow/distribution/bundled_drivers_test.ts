import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import forge from "node-forge";
import { writeLocalProgram } from "../../../scripts/packaging/local_program.ts";
import { mockService } from "../../support/mock_service.ts";
import { exitOf, testProject } from "../../support/mod.ts";

const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const PEM = String(privateKey.export({ type: "pkcs8", format: "pem" }));

const REDSHIFT = {
  ...{ type: "redshift", host: "127.0.0.1", dbname: "dev", method: "iam_role" },
  ...{ cluster_id: "mill", region: "eu-west-1" },
};

/** Logins that need a library which is loaded late, each with the request that shows it at work. */
const LOGINS = {
  "Snowflake, with a key in Triple DES": () => [{
    ...{ type: "snowflake", account: "org", user: "ann", database: "DB" },
    ...{ host: "127.0.0.1", protocol: "http", private_key_passphrase: "open sesame" },
    private_key: forge.pki.encryptRsaPrivateKey(forge.pki.privateKeyFromPem(PEM), "open sesame", {
      algorithm: "3des",
    }),
  }, /SNOWFLAKE_JWT/],
  "BigQuery, with a service account": (url) => [{
    ...{ type: "bigquery", method: "service-account-json", project: "shop", api_endpoint: url },
    port: undefined,
    keyfile_json: {
      ...{ type: "service_account", client_email: "robot@example.com" },
      ...{ private_key: PEM, token_uri: `${url}/token` },
    },
  }, /assertion=ey/],
  "Redshift, with the keys that AWS's tools find": () => [REDSHIFT, /Credential=AKIDVARIABLE/],
  "Redshift, with a role to assume": () => [
    { ...REDSHIFT, iam_profile: "acting" },
    /Action=AssumeRole/,
  ],
  "Spark, with Thrift": () => [
    { type: "spark", method: "http", host: "http://127.0.0.1", token: "dummy-token", cluster: "c" },
    /OpenSession/,
  ],
};

Deno.test("the bundle holds the libraries of the cloud warehouses", async (test) => {
  await using p = await testProject({
    credentials: "[base]\naws_access_key_id=AKIDFILE\naws_secret_access_key=dummy\n",
    config: "[profile acting]\nrole_arn=arn:aws:iam::1:role/r\nsource_profile=base\n",
  });
  const program = (await writeLocalProgram(p.path("program"))).filter((flag) => flag !== "-A");
  const loopbackOnly = ["-RWES", "--allow-net=127.0.0.1"];

  for (const [name, login] of Object.entries(LOGINS)) {
    await test.step(name, async () => {
      await using mock = await mockService(() => new Response("Refused", { status: 403 }));
      const [settings, expected] = login(mock.url);
      const output = { schema: "analytics", port: mock.port, ...settings };
      p.write("profiles.yml", JSON.stringify({ test: { outputs: { default: output } } }));
      const ended = await new Deno.Command(Deno.execPath(), {
        args: ["run", ...loopbackOnly, ...program, "show", "--inline", "select 1"],
        cwd: p.root,
        clearEnv: true,
        env: {
          HOME: p.root,
          NO_GCE_CHECK: "true",
          AWS_EC2_METADATA_DISABLED: "true",
          AWS_ENDPOINT_URL: mock.url,
          AWS_ACCESS_KEY_ID: "AKIDVARIABLE",
          AWS_SECRET_ACCESS_KEY: "dummy",
          AWS_SHARED_CREDENTIALS_FILE: p.path("credentials"),
          AWS_CONFIG_FILE: p.path("config"),
        },
      }).output();
      const printed = exitOf(ended).output;
      const sent = mock.requests().map((it) => `${it.headers.get("authorization")} ${it.text}`);
      assert.match(sent.join("\n"), expected, printed);
      assert.doesNotMatch(printed, /Internal Error/);
    });
  }
});
