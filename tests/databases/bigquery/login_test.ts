import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { generateKeyPairSync, verify } from "node:crypto";
import { join } from "node:path";
import { mockService } from "../../support/mock_service.ts";
import { connect, googleError, LOOPBACK_ONLY, mockBigQuery } from "./mock_bigquery.ts";

const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
const PEM = `${privateKey.export({ type: "pkcs8", format: "pem" })}`;
const USER = { client_id: "id", client_secret: "SECRET-client", refresh_token: "SECRET-refresh" };

/** Starts BigQuery, and beside it an authority that numbers the tokens which it hands out. */
async function setUp() {
  const stack = new AsyncDisposableStack();
  const folder = Deno.makeTempDirSync();
  stack.defer(() => Deno.removeSync(folder, { recursive: true }));
  const bigquery = stack.use(await mockBigQuery());
  const settings = { lifetime: 3600 };
  let count = 0;
  const authority = stack.use(
    await mockService(({ url }) =>
      url.pathname.endsWith(":generateAccessToken")
        ? { accessToken: `acting-${++count}`, expireTime: "2999-01-01T00:00:00Z" }
        : { access_token: `token-${++count}`, expires_in: settings.lifetime }
    ),
  );
  const token_uri = `${authority.url}/token`;
  const { token: _token, ...output } = bigquery.output;
  return {
    bigquery,
    authority,
    settings,
    folder,
    output,
    token_uri,
    key: {
      type: "service_account",
      client_email: "robot@example.com",
      private_key: PEM,
      token_uri,
    },
    file(content, name = "key.json") {
      Deno.writeTextFileSync(join(folder, name), JSON.stringify(content));
      return join(folder, name);
    },
    /** Runs a query, and returns the token that BigQuery was last shown. */
    async tokenOf(login, env?, amend?) {
      await using target = await connect({ ...output, ...login }, env, amend);
      await target.query();
      return bigquery.requests().at(-1)!.headers.get("authorization");
    },
    lastForm: () => Object.fromEntries(new URLSearchParams(authority.requests().at(-1)!.text)),
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
}

function test(name, body) {
  Deno.test(`BigQuery's login: ${name}`, LOOPBACK_ONLY, async () => {
    await using s = await setUp();
    await body(s);
  });
}

test("a service account signs for its token, wherever its key is", async (s) => {
  const logins = [
    { method: "service-account", keyfile: s.file(s.key) },
    {
      method: "service-account-json",
      keyfile_json: { ...s.key, private_key: PEM.replaceAll("\n", "\\n") },
    },
    { method: "service-account-json", keyfile_json: btoa(JSON.stringify(s.key)) },
  ];
  for (const [at, login] of logins.entries()) {
    assert.equal(await s.tokenOf({ ...login, scopes: ["one", "two"] }), `Bearer token-${at + 1}`);
    const [head, claims, signature] = s.lastForm().assertion.split(".");
    assert.ok(
      verify(
        "sha256",
        Buffer.from(`${head}.${claims}`),
        publicKey,
        Buffer.from(signature, "base64url"),
      ),
    );
    const { iss, scope } = JSON.parse(Buffer.from(claims, "base64url").toString());
    assert.deepEqual([iss, scope], ["robot@example.com", "one two"]);
  }
});

test("a refused token is renewed once for all who hold it", async (s) => {
  await using target = await connect({
    ...s.output,
    token: "stale",
    ...USER,
    token_uri: s.token_uri,
  });
  const stale = ({ headers }) => headers.get("authorization") === "Bearer stale";
  s.bigquery.misbehave(stale, ...Array(3).fill(googleError(401, "authError")));
  s.authority.misbehave(/POST/, 503);
  await Promise.all([target.query(), target.query(), target.query()]);
  assert.deepEqual([s.authority.requests().length, s.bigquery.jobs.size], [2, 3]);
  assert.deepEqual(s.lastForm(), { ...USER, grant_type: "refresh_token" });
});

test("a token that is about to end is replaced while a query runs", async (s) => {
  s.settings.lifetime = 60;
  await s.tokenOf({ ...USER, token_uri: s.token_uri });
  const shown = s.bigquery.requests().map(({ headers }) => headers.get("authorization"));
  assert.deepEqual(shown, ["Bearer token-1", "Bearer token-2", "Bearer token-3"]);
});

test("default credentials are the named file, gcloud's, or the machine's", async (s) => {
  const oauth = { method: "oauth" };
  const env = { CLOUDSDK_CONFIG: s.folder, GCE_METADATA_HOST: `127.0.0.1:${s.authority.port}` };
  await s.tokenOf(oauth, env);
  const asked = s.authority.requests().at(-1);
  assert.equal(asked.url.pathname, "/computeMetadata/v1/instance/service-accounts/default/token");
  assert.equal(asked.headers.get("metadata-flavor"), "Google");

  const user = {
    type: "authorized_user",
    ...USER,
    token_uri: s.token_uri,
    quota_project_id: "mine",
  };
  s.file(user, "application_default_credentials.json");
  await s.tokenOf(oauth, env);
  assert.equal(s.lastForm().grant_type, "refresh_token");
  assert.equal(s.bigquery.requests().at(-1).headers.get("x-goog-user-project"), "mine");

  const named = {
    ...env,
    GOOGLE_APPLICATION_CREDENTIALS: s.file({ ...s.key, project_id: "keyed" }),
  };
  await s.tokenOf({ ...oauth, project: null }, named);
  assert.ok(s.lastForm().assertion);
  assert.match(s.bigquery.requests().at(-1).url.pathname, /projects\/keyed\//);
  assert.equal(s.authority.requests(/computeMetadata/).length, 1);
});

test("a service account is impersonated, by the profile or by gcloud's file", async (s) => {
  const login = { token: "own", impersonate_service_account: "robot@example.com" };
  const toMock = ({ login }) =>
    login.impersonationUrl = s.authority.url + new URL(login.impersonationUrl).pathname;
  assert.equal(await s.tokenOf(login, {}, toMock), "Bearer acting-1");
  const [{ url, headers, json }] = s.authority.requests();
  assert.equal(
    url.pathname,
    "/v1/projects/-/serviceAccounts/robot@example.com:generateAccessToken",
  );
  assert.deepEqual([headers.get("authorization"), json.scope.length], ["Bearer own", 4]);

  const file = s.file({
    type: "impersonated_service_account",
    service_account_impersonation_url: url.href,
    source_credentials: s.key,
  });
  assert.equal(
    await s.tokenOf({ method: "oauth" }, { GOOGLE_APPLICATION_CREDENTIALS: file }),
    "Bearer acting-3",
  );
});

test("an outside identity is exchanged for a token", async (s) => {
  const token_url = `${s.authority.url}/sts`;
  const file = s.file({
    type: "external_account",
    audience: "pool",
    subject_token_type: "urn:ietf:params:oauth:token-type:jwt",
    token_url,
    credential_source: {
      file: s.file({ id: "from-file" }, "id.json"),
      format: { type: "json", subject_token_field_name: "id" },
    },
  });
  assert.equal(
    await s.tokenOf({ method: "oauth" }, { GOOGLE_APPLICATION_CREDENTIALS: file }),
    "Bearer token-1",
  );
  assert.equal(s.lastForm().subject_token, "from-file");

  const entra = {
    method: "external-oauth-wif",
    workload_pool_provider_path: "pool",
    token_endpoint: { type: "entra", request_url: s.token_uri, request_data: "client_secret=x" },
  };
  assert.equal(
    await s.tokenOf(entra, {}, ({ login }) => login.inline.token_url = token_url),
    "Bearer token-3",
  );
  assert.equal(s.lastForm().subject_token, "token-2");
});

test("a failure names its cause, and no secret", async (s) => {
  const refusal = {
    error: "invalid_grant",
    error_description: "Token has been revoked.",
    echo: USER,
  };
  s.authority.misbehave(/POST/, Response.json(refusal, { status: 400 }));
  s.bigquery.misbehave(
    /POST/,
    ...Array(2).fill(googleError(401, "authError", "Invalid Credentials")),
  );
  Deno.writeTextFileSync(join(s.folder, "cut.json"), '{"private_key": "SECRET');
  const cases = [
    [{ ...USER, token_uri: s.token_uri }, /invalid_grant: Token has been revoked/],
    [{ token: "SECRET" }, /Invalid Credentials/],
    [{ refresh_token: "SECRET" }, /"client_id" is missing/],
    [{ method: "service-account", keyfile: join(s.folder, "cut.json") }, /not a JSON object/],
    [{ method: "service-account", keyfile: join(s.folder, "absent.json") }, /absent.json/],
    [
      { method: "service-account-json", keyfile_json: { ...s.key, private_key: "SECRET" } },
      /Cannot log in/,
    ],
    [
      { method: "service-account-json", keyfile_json: "SECRET" },
      /must hold a service account's key/,
    ],
    [{ method: "oauth" }, /Cannot find application default credentials/],
  ];
  for (const [login, message] of cases) {
    const error = await s.tokenOf(login).catch((thrown) => thrown);
    assert.match(`${error}`, message);
    assert.doesNotMatch(Deno.inspect(error), /SECRET/);
  }
});
