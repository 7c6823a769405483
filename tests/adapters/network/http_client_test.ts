import assert from "node:assert/strict";
import { retryAfterMs } from "../../../lib/adapters/network/back_off.ts";
import { HttpClient, netGrant, NoAnswerError } from "../../../lib/adapters/network/mod.ts";
import { mockService } from "../../support/mock_service.ts";

const client = () => new HttpClient({ service: "Mock", firstMs: 1, longestMs: 2 });
const busy = (after) => new Response("", { status: 429, headers: { "retry-after": after } });

Deno.test("a repeatable request outlasts every passing fault", async () => {
  using http = client();
  await using mock = await mockService(({ json }) => ({ echo: json }));
  mock.misbehave(/POST/, 503, "drop", "lose answer", "cut answer", busy("0"), 500);
  const url = (attempts) => `${mock.url}/q?retry=${attempts}`;
  const reply = await http.send({ url, json: { id: 1 }, repeatable: true });
  assert.deepEqual(reply.json(), { echo: { id: 1 } });
  const counts = mock.requests().map(({ url }) => url.searchParams.get("retry"));
  assert.equal(counts.length, 7);
  assert.deepEqual([...new Set(counts)].slice(0, 4), ["0", "1", "2", "3"]);
});

Deno.test("a write is sent again only when the server cannot have acted on it", async () => {
  using http = client();
  let writes = 0;
  await using mock = await mockService(() => ++writes);
  const write = () => http.send({ url: mock.url, json: {} });
  mock.misbehave(/POST/, busy("0"), "lose answer");
  await assert.rejects(write, (error) => error instanceof NoAnswerError && error.sent);
  assert.equal(writes, 1);
  mock.misbehave(/POST/, 503);
  assert.equal((await write()).status, 503);
  assert.equal(mock.requests().length, 3);
});

Deno.test("the last answer is returned once the retries or the time run out", async () => {
  using http = client();
  await using mock = await mockService(() => "fine");
  mock.misbehave(/GET/, 502, 503, busy("86400"));
  assert.equal((await http.send({ url: mock.url, retries: 1 })).status, 503);
  const reply = await http.send({ url: mock.url });
  assert.match(reply.unexpected().message, /^Mock at 127.0.0.1:\d+ answered with HTTP status 429$/);
});

Deno.test("a caller can overrule the status", async () => {
  using http = client();
  await using mock = await mockService(() => "fine");
  mock.misbehave(/GET/, 403, 500);
  const reply = await http.send({ url: mock.url, triesAgain: ({ status }) => status === 403 });
  assert.equal(reply.status, 500);
});

Deno.test("Retry-After is waited out, and holds seconds or a date", async () => {
  using http = client();
  await using mock = await mockService(() => "fine");
  mock.misbehave(/GET/, busy("0.2"));
  const started = performance.now();
  await http.send({ url: mock.url });
  assert.ok(performance.now() - started >= 190);
  const read = (value) => retryAfterMs(new Headers({ "retry-after": value }));
  assert.ok(read(new Date(Date.now() + 3_600_000).toUTCString())! > 3_000_000);
  assert.deepEqual(["Tue, 01 Jan 2002 00:00:00 GMT", "soon"].map(read), [0, undefined]);
});

Deno.test("a refused login is renewed once", async () => {
  using http = client();
  await using mock = await mockService(({ headers }) =>
    new Response("", { status: headers.get("authorization") === "new" ? 200 : 401 })
  );
  const send = (fresh) =>
    http.send({
      url: mock.url,
      json: {},
      authorize: (renew) => Promise.resolve({ authorization: renew ? fresh : "old" }),
    });
  assert.deepEqual([(await send("new")).status, (await send("wrong")).status], [200, 401]);
  assert.equal(mock.requests().length, 4);
});

Deno.test("a signal stops a request and a pause", async () => {
  using http = client();
  for (const fault of ["hang", busy("500")] as const) {
    await using mock = await mockService(() => "fine");
    mock.misbehave(/GET/, fault);
    const stop = new AbortController();
    const sending = http.send({ url: mock.url, signal: stop.signal });
    await mock.received(/GET/);
    setTimeout(() => stop.abort(new Error("Stopped")), 20);
    await assert.rejects(sending, /Stopped/);
  }
});

Deno.test("a redirect is not followed", async () => {
  using http = client();
  await using other = await mockService(() => "elsewhere");
  await using mock = await mockService(() => Response.redirect(other.url, 307));
  assert.equal((await http.send({ url: mock.url })).status, 307);
  assert.deepEqual(other.requests(), []);
});

Deno.test("errors say what went wrong, and hold no secret", async () => {
  using http = client();
  await using mock = await mockService(() => new Response("<html>SECRET"));
  const gone = await mockService(() => "");
  await gone[Symbol.asyncDispose]();
  mock.misbehave(/hang/, "hang");
  mock.misbehave(/drop/, "drop");
  const cases = [
    [{ url: `${gone.url}/SECRET?SECRET` }, /^Cannot connect to Mock at [\d.:]+: .*refused/],
    [{ url: `${mock.url}/hang?SECRET`, silenceMs: 50 }, /sent nothing for 0.05 s/],
    [{ url: `${mock.url}/drop?SECRET` }, /^Got no answer from Mock/],
    [{ url: `https://127.0.0.1:${mock.port}/SECRET` }, /^Cannot connect to Mock/],
    [{ url: mock.url, headers: { token: "SECRET\nSECRET" } }, /header "token"/],
    [{ url: "file:///SECRET" }, /not an HTTP URL/],
    [{ url: mock.url }, /something other than what was asked for/],
  ] as const;
  for (const [request, message] of cases) {
    const error = await http.send({ ...request, retries: 0 }).then((r) => r.json()).catch((e) => e);
    assert.match(error.message, message);
    assert.doesNotMatch(Deno.inspect(error), /SECRET/);
  }
});

Deno.test("a grant names the port that the scheme implies", () => {
  const urls = ["https://a.test/x", "http://a.test", "http://[::1]:9"];
  assert.deepEqual(urls.map(netGrant), ["a.test:443", "a.test:80", "[::1]:9"]);
});
