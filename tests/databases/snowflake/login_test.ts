import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash, generateKeyPairSync, verify } from "node:crypto";
import { join } from "node:path";
import forge from "node-forge";
import { ADAPTER } from "../../../lib/databases/snowflake/mod.ts";
import type { MockRequest } from "../../support/mock_service.ts";
import { driverOf, LOGIN, mockSnowflake, ok, refusal } from "./mock_snowflake.ts";

const sent = (mock: { requests(filter: RegExp): MockRequest[] }) =>
  mock.requests(LOGIN).map(({ json }) => json.data);

function tempFolder() {
  const path = Deno.makeTempDirSync();
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

Deno.test("a target leads to its account's host, and templates see no secret of it", () => {
  const output = { account: "My_Org.eu-west-1", database: "d", schema: "s", token: "hush" };
  const { permissions, target, secrets } = ADAPTER.configure(output, "/");
  assert.deepEqual(permissions.net, ["my-org.eu-west-1.snowflakecomputing.com:443"]);
  assert.deepEqual([secrets, JSON.stringify(target).includes("hush")], [["hush"], false]);
  const configure = (changes) => () => ADAPTER.configure({ ...output, ...changes }, "/");
  assert.throws(configure({ account: "a/b" }), /"account" is not an account identifier/);
  assert.throws(configure({ host: "https://a" }), /"host" is not a host name/);
});

Deno.test("a password or a token is sent with the session's settings", async () => {
  await using mock = await mockSnowflake();
  mock.misbehave(LOGIN, 503);
  await using byPassword = driverOf(mock, { role: "R & D", query_tag: "nightly" });
  await byPassword.connect();
  const { url: { searchParams }, json: { data } } = mock.requests(LOGIN)[1];
  assert.deepEqual(
    ["databaseName", "schemaName", "warehouse", "roleName"].map((name) => searchParams.get(name)),
    ["DB", "analytics", "WH", "R & D"],
  );
  assert.deepEqual(
    [data.ACCOUNT_NAME, data.LOGIN_NAME, data.PASSWORD, data.SESSION_PARAMETERS],
    ["my-org", "ann", "Not-a-password", { AUTOCOMMIT: true, QUERY_TAG: "nightly" }],
  );

  const kinds = {
    oauth: "OAUTH",
    jwt: "OAUTH",
    programmatic_access_token: "PROGRAMMATIC_ACCESS_TOKEN",
    workload_identity: "WORKLOAD_IDENTITY",
  };
  for (const [authenticator, expected] of Object.entries(kinds)) {
    const settings = { authenticator, token: "t", workload_identity_provider: "oidc" };
    await using driver = driverOf(mock, settings);
    await driver.connect();
    const { AUTHENTICATOR, TOKEN, PASSWORD } = sent(mock).at(-1);
    assert.deepEqual([AUTHENTICATOR, TOKEN, PASSWORD], [expected, "t", undefined]);
  }
});

Deno.test("a login that cannot work is refused by name, before any request", async () => {
  await using mock = await mockSnowflake();
  const mistakes = [
    [{ password: "" }, /"password" is missing/],
    [{ authenticator: "https://okta.invalid" }, /"authenticator" is not supported/],
    [{ authenticator: "workload_identity", workload_identity_provider: "AWS" }, /only be OIDC/],
    [{ private_key: "a", private_key_path: "b" }, /cannot be set with/],
    [{ private_key_path: "absent.p8" }, /Cannot read ".*absent.p8"/],
    [{ private_key: "bm90IGEga2V5" }, /Cannot read the target's private key$/],
  ] as const;
  for (const [settings, expected] of mistakes) {
    await using driver = driverOf(mock, settings);
    await assert.rejects(driver.connect(), expected);
  }
  assert.deepEqual(mock.requests(), []);
});

Deno.test("a wrong password is tried once, however many threads connect", async () => {
  await using mock = await mockSnowflake({
    request: () => refusal("390100", "Incorrect password"),
  });
  await using driver = driverOf(mock);
  const refused = () => assert.rejects(driver.connect(), /Incorrect password \(390100\)/);
  await Promise.all([refused(), refused(), refused()]);
  assert.equal(sent(mock).length, 1);

  await using stubborn = driverOf(mock, {
    retry_all: true,
    connect_retries: 2,
    connect_timeout: 0,
  });
  await assert.rejects(stubborn.connect());
  assert.equal(sent(mock).length, 4);
});

Deno.test("a key in any of its forms signs a token that its public key verifies", async () => {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const pem = String(privateKey.export({ type: "pkcs8", format: "pem" }));
  const encrypted = (options) =>
    forge.pki.encryptRsaPrivateKey(forge.pki.privateKeyFromPem(pem), "open sesame", options);
  const bare = (text: string) => text.replace(/-----.*?-----|\s/g, "");
  using folder = tempFolder();
  const path = join(folder.path, "key.p8");
  Deno.writeTextFileSync(path, encrypted({ algorithm: "3des" }));
  const private_key_passphrase = "open sesame";
  const forms = [
    { private_key: pem },
    { private_key: pem.replaceAll("\n", "\\n") },
    { private_key: bare(pem) },
    { private_key: bare(encrypted({ algorithm: "aes256" })), private_key_passphrase },
    { private_key_path: path, private_key_passphrase },
  ];
  const der = publicKey.export({ type: "spki", format: "der" });
  const fingerprint = createHash("sha256").update(der).digest("base64");
  await using mock = await mockSnowflake();
  for (const form of forms) {
    await using driver = driverOf(mock, form as Record<string, string>);
    await driver.connect();
    const { AUTHENTICATOR, TOKEN } = sent(mock).at(-1);
    const [head, claims, signature] = TOKEN.split(".");
    const { iss, sub } = JSON.parse(Buffer.from(claims, "base64url").toString());
    assert.deepEqual(
      [AUTHENTICATOR, sub, iss],
      ["SNOWFLAKE_JWT", "MY-ORG.ANN", `MY-ORG.ANN.SHA256:${fingerprint}`],
    );
    const signed = Buffer.from(`${head}.${claims}`);
    assert.ok(verify("sha256", signed, publicKey, Buffer.from(signature, "base64url")));
  }
  await using wrong = driverOf(mock, { private_key_path: path, private_key_passphrase: "no" });
  await assert.rejects(wrong.connect(), ({ report }) => /private_key_passphrase/.test(report.hint));
});

Deno.test("a refresh token is traded once, and again when its access token is refused", async () => {
  let [issued, expired] = [0, ""];
  await using mock = await mockSnowflake({
    request({ url, json, text }) {
      if (json?.data?.TOKEN === expired) return refusal("390318");
      if (url.pathname !== "/oauth/token-request") return;
      if (new URLSearchParams(text).get("refresh_token") !== `refresh-${issued}`) {
        return Response.json({ error: "invalid_grant" }, { status: 400 });
      }
      issued++;
      return { access_token: `a-${issued}`, refresh_token: `refresh-${issued}`, expires_in: 6000 };
    },
  });
  const client = { oauth_client_id: "id", oauth_client_secret: "secret" };
  const settings = { authenticator: "oauth", token: "refresh-0", ...client };
  await using driver = driverOf(mock, settings);
  await Promise.all([driver.connect(), driver.connect()]);
  expired = "a-1";
  await driver.connect();
  assert.deepEqual(sent(mock).map(({ TOKEN }) => TOKEN), ["a-1", "a-1", "a-1", "a-2"]);
  assert.equal(
    mock.requests(/oauth/)[0].headers.get("authorization"),
    `Basic ${btoa("id:secret")}`,
  );

  await using stale = driverOf(mock, settings);
  await assert.rejects(stale.connect(), /refused the refresh token: invalid_grant/);
});

Deno.test("a second factor is pushed once, and its token serves the next login", async () => {
  await using mock = await mockSnowflake({
    request({ json: { data, inFlightCtx } }) {
      if (!data || data.TOKEN) return;
      if (inFlightCtx === "approved") return ok({ token: "s", mfaToken: "remembered" });
      return data.EXT_AUTHN_DUO_METHOD === "push"
        ? ok({ nextAction: "EXT_AUTHN_SUCCESS", inFlightCtx: "approved" })
        : refusal("390127", "", { nextAction: "EXT_AUTHN_DUO_ALL", inFlightCtx: "asked" });
    },
  });
  await using driver = driverOf(mock, { authenticator: "username_password_mfa" });
  await Promise.all([driver.connect(), driver.connect()]);
  assert.deepEqual(sent(mock).map(({ TOKEN }) => TOKEN ?? "-"), ["-", "-", "-", "remembered"]);
});

Deno.test("the browser opens once, until the token that it earned is refused", async () => {
  let revoked = false;
  await using mock = await mockSnowflake({
    request({ url, json: { data } }) {
      if (/authenticator-request/.test(url.pathname)) {
        return ok({
          ssoUrl: `http://127.0.0.1:${data.BROWSER_MODE_REDIRECT_PORT}/`,
          proofKey: "p",
        });
      }
      if (data?.AUTHENTICATOR === "ID_TOKEN") return revoked && refusal("390195");
      return data?.PROOF_KEY === "p" && ok({ token: "s", idToken: "id" });
    },
  });
  const statuses: number[] = [];
  const visits: Promise<void>[] = [];
  async function browse(url: string): Promise<void> {
    const post = (origin: string, token: string) =>
      [url, { method: "POST", headers: { origin }, body: JSON.stringify({ token }) }] as const;
    const last = revoked ? post(mock.url, "posted") : [`${url}?token=redirected`] as const;
    for (
      const [address, init] of [[`${url}favicon.ico`], post("http://localhost", "stray"), last]
    ) {
      const response = await fetch(address, init);
      await response.text();
      statuses.push(response.status);
    }
  }
  using folder = tempFolder();
  const surroundings = { tokenFolder: folder.path, visit: (url) => visits.push(browse(url)) };
  for (revoked of [false, false, true]) {
    await using driver = driverOf(mock, { authenticator: "externalbrowser" }, surroundings);
    await Promise.all(revoked ? [driver.connect()] : [driver.connect(), driver.connect()]);
    await Promise.all(visits);
  }
  assert.deepEqual(sent(mock).map(({ TOKEN }) => TOKEN), [
    "redirected",
    "id",
    "id",
    "id",
    "id",
    "posted",
  ]);
  assert.deepEqual(statuses, [404, 403, 200, 404, 403, 200]);
  const [{ name }] = Deno.readDirSync(folder.path);
  assert.equal(Deno.statSync(join(folder.path, name)).mode! & 0o777, 0o600);
});

Deno.test("closing the driver ends a wait for the browser", async () => {
  await using mock = await mockSnowflake({
    request: ({ url }) => ok({ ssoUrl: url.origin, proofKey: "p" }),
  });
  const visit = () => driver.close();
  const driver = driverOf(mock, { authenticator: "externalbrowser" }, { visit });
  await assert.rejects(driver.connect(), /cancelled/);
});
