import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { CHUNK_BYTES } from "../../../lib/databases/bigquery/rest/upload.ts";
import { connect, googleError, LOOPBACK_ONLY, mockBigQuery } from "./mock_bigquery.ts";

const test = (name, body) => Deno.test(`BigQuery: ${name}`, LOOPBACK_ONLY, body);
const INSERT = /^POST .*\/jobs\?/;
const NUMBERS = {
  fields: [{ name: "n", type: "INTEGER" }],
  rows: Array.from({ length: 8 }, (_, n) => [`${n}`]),
};

test("a job carries the profile's settings, which a node's override", async () => {
  await using mock = await mockBigQuery();
  await using target = await connect({
    ...mock.output,
    execution_project: "payer",
    quota_project: "quota",
    location: "europe-west2",
    priority: "batch",
    maximum_bytes_billed: 5_000_000_000_000,
    timeout_seconds: 90,
    reservation: "usual",
  });
  await target.query("select %s, %s", { bindings: ["it's\n\\", -1] });
  await target.query("", {
    settings: { timeoutSeconds: 5, reservation: "own", labels: { a: "b" } },
  });
  const [first, second] = mock.requests(INSERT);
  assert.equal(first.url.pathname, "/bigquery/v2/projects/payer/jobs");
  assert.equal(first.headers.get("x-goog-user-project"), "quota");
  assert.equal(first.json.jobReference.location, "europe-west2");
  assert.deepEqual(first.json.configuration, {
    query: {
      query: String.raw`select 'it\'s\n\\', (-1)`,
      useLegacySql: false,
      priority: "BATCH",
      maximumBytesBilled: "5000000000000",
    },
    jobTimeoutMs: "90000",
    reservation: "usual",
  });
  const { jobTimeoutMs, reservation, labels } = second.json.configuration;
  assert.deepEqual([jobTimeoutMs, reservation, labels], ["5000", "own", { a: "b" }]);
});

test("a slow query is waited for through faults, and all of its pages are read", async () => {
  await using mock = await mockBigQuery(() => ({ ...NUMBERS, polls: 3 }));
  await using target = await connect(mock.output);
  mock.misbehave(/GET .*\/jobs\//, googleError(403, "rateLimitExceeded"));
  mock.misbehave(/queries/, googleError(500, "backendError"));
  mock.misbehave(/pageToken/, "cut answer");
  assert.deepEqual((await target.query()).rows.flat(), [0, 1, 2, 3, 4, 5, 6, 7]);
  assert.equal(mock.jobs.size, 1);
});

test("only the rows that are wanted are fetched, and missing ones are an error", async () => {
  await using mock = await mockBigQuery((_, count) => ({ ...NUMBERS, totalRows: 8 + count }));
  await using target = await connect(mock.output);
  const { rows, response } = await target.query("", { keepRows: 4 });
  assert.deepEqual([rows.length, response.rows_affected], [4, 8]);
  assert.deepEqual(mock.requests(/queries/).map(({ url }) => url.searchParams.get("maxResults")), [
    "4",
    "1",
  ]);
  await assert.rejects(target.query(), /sent 8 rows of a result that has 9/);
});

test("every type is decoded", async () => {
  const py = ($py, value) => ({ $py, value });
  const cases = [
    [{ type: "INTEGER" }, "-9223372036854775808", py("int", "-9223372036854775808")],
    [{ type: "FLOAT" }, "1.0E3", py("float", "1000.0")],
    [{ type: "FLOAT" }, "-Infinity", py("float", "-inf")],
    [{ type: "FLOAT" }, "NaN", py("float", "nan")],
    [
      { type: "BIGNUMERIC" },
      "0.12345678901234567890123",
      py("decimal", "0.12345678901234567890123"),
    ],
    [{ type: "BOOLEAN" }, "false", false],
    [{ type: "STRING" }, "", ""],
    [{ type: "STRING" }, null, null],
    [{ type: "BYTES" }, "AP8=", "\\x00ff"],
    [{ type: "DATE" }, "0001-01-01", py("date", "0001-01-01")],
    [{ type: "TIME" }, "01:02:03.5", py("time", "01:02:03.500000")],
    [{ type: "DATETIME" }, "2024-01-02T03:04:05", py("datetime", "2024-01-02T03:04:05")],
    [{ type: "TIMESTAMP" }, "-1", py("datetime", "1969-12-31T23:59:59.999999+00:00")],
    [
      { type: "TIMESTAMP" },
      "253402300799999999",
      py("datetime", "9999-12-31T23:59:59.999999+00:00"),
    ],
    [{ type: "JSON" }, '{"a":[1.0,null]}', { a: [py("float", "1.0"), null] }],
    [{ type: "GEOGRAPHY" }, "POINT(1 2)", "POINT(1 2)"],
    [{ type: "INTERVAL" }, "1-2 3 4:5:6", "1-2 3 4:5:6"],
    [
      { type: "RANGE", rangeElementType: { type: "DATE" } },
      "[2024-01-01, UNBOUNDED)",
      { start: py("date", "2024-01-01"), end: null },
    ],
    [
      {
        type: "RECORD",
        mode: "REPEATED",
        fields: [{ name: "ns", type: "INTEGER", mode: "REPEATED" }],
      },
      [{ v: { f: [{ v: [{ v: "1" }, { v: "2" }] }] } }, { v: { f: [{ v: [] }] } }],
      [{ ns: [1, 2] }, { ns: [] }],
    ],
  ];
  const fields = cases.map(([field], at) => ({ name: `c${at}`, ...field as object }));
  await using mock = await mockBigQuery(() => ({ fields, rows: [cases.map((each) => each[1])] }));
  await using target = await connect(mock.output);
  assert.deepEqual((await target.query()).rows, [cases.map((each) => each[2])]);
  assert.equal(
    mock.requests(/queries/)[0].url.searchParams.get("formatOptions.useInt64Timestamp"),
    "true",
  );
});

test("a write whose answer is lost runs once, and reports its bytes", async () => {
  const statistics = {
    statementType: "MERGE",
    numDmlAffectedRows: "1234",
    totalBytesProcessed: "1572864",
    totalBytesBilled: "10485760",
    totalSlotMs: "9",
  };
  await using mock = await mockBigQuery(() => ({ statistics }));
  await using target = await connect(mock.output);
  mock.misbehave(INSERT, "lose answer");
  const { response } = await target.query();
  assert.deepEqual([mock.requests(INSERT).length, mock.jobs.size], [2, 1]);
  assert.deepEqual(response, {
    _message: "MERGE (1.2k rows, 1.5 MiB processed)",
    code: "MERGE",
    rows_affected: 1234,
    bytes_processed: 1572864,
    bytes_billed: 10485760,
    location: "europe-west2",
    project_id: "shop",
    job_id: [...mock.jobs.keys()][0],
    slot_ms: 9,
  });
  await target.query();
  assert.equal(
    target.driver.usage!(),
    "BigQuery processed 3.0 MiB in 2 queries, and billed 20.0 MiB",
  );
});

test("a job that fails for a passing reason runs again, unless it is a script", async () => {
  const error = { reason: "rateLimitExceeded", message: "Too many table updates" };
  for (
    const [statementType, job_retries, runs] of [["INSERT", 1, 2], ["INSERT", 0, 1], [
      "SCRIPT",
      5,
      1,
    ]]
  ) {
    await using mock = await mockBigQuery(() => ({ error, statistics: { statementType } }));
    await using target = await connect({ ...mock.output, job_retries });
    await assert.rejects(target.query(), /Too many table updates/);
    assert.equal(mock.jobs.size, runs);
  }
});

test("an error says where in the query it is, and is not retried", async () => {
  const error = { reason: "invalidQuery", message: "Unrecognized name: nope at [2:8]" };
  await using mock = await mockBigQuery(() => ({ error }));
  await using target = await connect(mock.output);
  const { report } = await target.query("\nselect nope").catch((thrown) => thrown);
  assert.deepEqual([report.kind, report.message], ["Database", error.message]);
  assert.deepEqual(report.position, { line: 2, column: 8, quoted: " at [2:8]" });
  assert.deepEqual([mock.jobs.size, mock.requests(/cancel/).length], [1, 0]);
});

test("cancelling stops the job on the server, even before its start is acknowledged", async () => {
  for (const silent of [/queries/, INSERT]) {
    await using mock = await mockBigQuery(() => ({ polls: Infinity }));
    await using target = await connect({ ...mock.output, location: "europe-west2" });
    mock.misbehave(silent, "hang");
    const outcome = target.query().catch((error) => error.message);
    await mock.received(silent);
    await target.connection.cancel();
    const { jobId } = mock.requests(INSERT)[0].json.jobReference;
    assert.equal(mock.requests(new RegExp(`POST .*${jobId}/cancel`)).length, 1);
    assert.equal(await outcome, "The query was cancelled");
  }
});

test("a job that cannot be watched any more is cancelled, and the error says so", async () => {
  await using mock = await mockBigQuery(() => ({ polls: Infinity }));
  await using target = await connect({ ...mock.output, job_retry_deadline_seconds: 1 });
  mock.misbehave(
    /GET .*\/jobs\//,
    new Response("", { status: 503, headers: { "retry-after": "60" } }),
  );
  await assert.rejects(target.query(), /HTTP status 503\nThe job \S+ may have taken effect/);
  assert.equal(mock.requests(/cancel/).length, 1);
});

test("a file is sent in chunks, each of which goes on from the last byte that arrived", async () => {
  const file = Deno.makeTempFileSync();
  using _removal = { [Symbol.dispose]: () => Deno.removeSync(file) };
  const bytes = new Uint8Array(CHUNK_BYTES + 1000).map((_, at) => at % 251);
  Deno.writeFileSync(file, bytes);
  await using mock = await mockBigQuery();
  await using target = await connect(mock.output);
  mock.upload.keepsAtMost = 262_144;
  mock.misbehave(/PUT/, "lose answer");
  mock.misbehave(({ bytes }) => bytes.length === 1000, 503, "lose answer");
  const rows = await target.connection.request!({ kind: "load", load: {}, file, settings: {} });
  assert.deepEqual([rows, mock.jobs.size], [7, 1]);
  assert.ok(Buffer.concat(mock.upload.received).equals(bytes));
  assert.ok(mock.requests(/PUT/).every(({ bytes }) => bytes.length <= CHUNK_BYTES));
});

test("a listing has every page, and only a missing or forbidden dataset is empty", async () => {
  await using mock = await mockBigQuery(
    undefined,
    ({ url }) =>
      url.searchParams.has("pageToken")
        ? { tables: [{ id: 2 }] }
        : { tables: [{ id: 1 }], nextPageToken: "t" },
  );
  await using target = await connect(mock.output);
  const list = (name = "tables") =>
    target.connection.request!({
      kind: "list",
      paths: [["datasets", "a/b", name]],
      orForbidden: true,
    }).then((all) => all![0]);
  assert.deepEqual(await list(), [{ id: 1 }, { id: 2 }]);
  assert.equal(mock.requests()[0].url.pathname, "/bigquery/v2/datasets/a%2Fb/tables");
  mock.misbehave(
    /GET/,
    googleError(404, "notFound"),
    googleError(403, "accessDenied"),
    googleError(403, "quotaExceeded"),
  );
  assert.deepEqual([await list(), await list()], [null, null]);
  await assert.rejects(list(), /quotaExceeded/);
  mock.misbehave(/pageToken/, googleError(404, "notFound"));
  await assert.rejects(list(), /notFound/);
  await assert.rejects(list(".."), /not a name/);
});
