import assert from "node:assert/strict";
import { configureRedshift } from "../../../lib/databases/redshift/configure.ts";
import { Logins } from "../../../lib/databases/redshift/login/logins.ts";
import { keywordsOf, readRedshiftProfile } from "../../../lib/databases/redshift/profile.ts";
import { fixedEnv } from "../../../lib/files/mod.ts";
import { mockService } from "../../support/mock_service.ts";

// Every login here has keys of its own or a named profile, so none looks for a machine's metadata.
const CLUSTER = {
  host: "mill.abc123.eu-west-1.redshift.amazonaws.com",
  port: 5439,
  dbname: "dev",
  schema: "s",
  method: "iam",
  user: "ann",
  cluster_id: "mill",
  access_key_id: "AKIDDUMMY",
  secret_access_key: "dummy-secret",
};
const WORKGROUP = { ...CLUSTER, host: "ovens.1234.us-east-2.redshift-serverless.amazonaws.com" };

const xml = (fields, status = 200) =>
  new Response(
    `<Response>${
      Object.entries(fields).map(([name, it]) => `<${name}>${it}</${name}>`)
    }</Response>`,
    { status },
  );
const password = (Expiration) =>
  xml({ DbUser: "IAM:ann", DbPassword: "a&amp;b&#x2B;", Expiration });
const loginsAt = (mock, output, env = {}) =>
  new Logins(readRedshiftProfile(output), fixedEnv({ AWS_ENDPOINT_URL: mock.url, ...env }));
const formOf = (request) => Object.fromEntries(new URLSearchParams(request.text));

Deno.test("connections share a cluster's temporary password until it expires", async () => {
  const expirations = ["2001-01-01T00:00:00Z", "2999-01-01T00:00:00Z"];
  await using mock = await mockService(() => password(expirations.shift()));
  mock.misbehave(/POST/, xml({ Code: "Throttling" }, 400));
  using logins = loginsAt(mock, { ...CLUSTER, autocreate: true, db_groups: ["a", "b"] });
  const found = await Promise.all([logins.get(), logins.get(), logins.get()]);
  assert.deepEqual([found[2].user, found[2].password], ["IAM:ann", "a&b+"]);
  assert.equal(mock.requests().length, 3);
  const request = mock.requests()[2];
  assert.deepEqual(formOf(request), {
    Action: "GetClusterCredentials",
    Version: "2012-12-01",
    ClusterIdentifier: "mill",
    DbName: "dev",
    DbUser: "ann",
    AutoCreate: "true",
    "DbGroups.DbGroup.1": "a",
    "DbGroups.DbGroup.2": "b",
  });
  assert.match(
    request.headers.get("authorization"),
    /^AWS4-HMAC-SHA256 Credential=AKIDDUMMY\/\d{8}\/eu-west-1\/redshift\/aws4_request, .*Signature=/,
  );
});

Deno.test("a serverless host names its workgroup and its region", async () => {
  await using mock = await mockService(() => ({ dbUser: "u", dbPassword: "p", expiration: 4e9 }));
  using logins = loginsAt(mock, WORKGROUP);
  assert.deepEqual(await logins.get(), { user: "u", password: "p", expires: 4e12 });
  const [{ json, headers }] = mock.requests();
  assert.deepEqual(json, { dbName: "dev", workgroupName: "ovens" });
  assert.equal(headers.get("x-amz-target"), "RedshiftServerless.GetCredentials");
  assert.match(headers.get("authorization"), /\/us-east-2\/redshift-serverless\//);
});

Deno.test("iam_role signs with a named profile, and a missing one is an error", async () => {
  const file = Deno.makeTempFileSync();
  using _ = { [Symbol.dispose]: () => Deno.removeSync(file) };
  Deno.writeTextFileSync(
    file,
    "[mill]\naws_access_key_id=AKIDFILE\naws_secret_access_key=dummy\naws_session_token=token\n",
  );
  const env = { AWS_SHARED_CREDENTIALS_FILE: file, AWS_CONFIG_FILE: `${file}.absent` };
  await using mock = await mockService(() => password("2999-01-01T00:00:00Z"));
  using logins = loginsAt(mock, { ...CLUSTER, method: "iam_role", iam_profile: "mill" }, env);
  await logins.get();
  const [request] = mock.requests();
  assert.equal(formOf(request).Action, "GetClusterCredentialsWithIAM");
  assert.match(request.headers.get("authorization"), /Credential=AKIDFILE\//);
  assert.equal(request.headers.get("x-amz-security-token"), "token");

  using missing = loginsAt(mock, { ...CLUSTER, method: "iam_role", iam_profile: "other" }, env);
  await assert.rejects(missing.get(), /Cannot find credentials for AWS: .*other/);
});

Deno.test("a login that cannot work says why, and repeats no token", async () => {
  const refusal = { Code: "SignatureDoesNotMatch", Message: "No match.\nx-amz-security-token:t" };
  await using mock = await mockService(() => xml(refusal, 403));
  for (
    const [change, expected] of [
      [{}, /SignatureDoesNotMatch: No match\.$/],
      [{ cluster_id: null }, /"cluster_id" is missing/],
      [{ secret_access_key: null }, /"secret_access_key" is missing/],
      [{ host: "db.example.com" }, /"region" is missing/],
      [{ method: "database" }, /"password" is missing/],
      [{ method: "browser_identity_center" }, /does not support/],
    ]
  ) {
    using logins = loginsAt(mock, { ...CLUSTER, ...change });
    await assert.rejects(logins.get(), { message: expected });
  }
  assert.equal(mock.requests().length, 1);
});

Deno.test("a target asks for the hosts of its method, hides its secrets and checks TLS", () => {
  const configured = (change) => configureRedshift({ ...CLUSTER, ...change }, fixedEnv({}));
  const database = `${CLUSTER.host}:5439`;
  assert.deepEqual(configured({}).permissions.net, [
    database,
    "redshift.eu-west-1.amazonaws.com:443",
  ]);
  const { permissions, secrets, target } = configured({ method: "database", pass: "dummy-pw" });
  assert.deepEqual([permissions.net, permissions.env], [[database], []]);
  assert.deepEqual(secrets, ["dummy-pw", "dummy-secret"]);
  assert.doesNotMatch(JSON.stringify(target), /dummy-/);
  assert.equal(keywordsOf(target).sslmode, "verify-ca");
});
