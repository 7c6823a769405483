import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { mockService } from "../support/mock_service.ts";
import { testProject } from "../support/mod.ts";
import { financeManifest, loom } from "./finance.ts";

const MANIFEST = await financeManifest();
const FILES = { "models/m.sql": "from {{ ref('finance', 'revenue') }}", "finance.json": MANIFEST };
const LOOM = "dbt_loom.config.yml";
const COMPILED = /from "test"."books"."income"/;

Deno.test("dbt-loom's config names files, gzipped or not, with variables", async () => {
  await using p = await testProject({ ...FILES, "up/packed": gzipSync(MANIFEST) });
  const configs = [
    loom("finance.json", "", "another_name"),
    `# $ is money\n${loom("$FOLDER/${FILE}")}`,
    loom(`file://${p.path("up/packed")}`, "included_packages: [finance]"),
    loom("finance.json") +
    "  - {name: hr, type: file, config: {path: absent.json}, optional: true}",
  ];
  for (const config of configs) {
    p.write(LOOM, config);
    const env = { FOLDER: "up", FILE: "packed" };
    assert.match((await p.run("compile -s m", { env })).output, COMPILED, config);
  }
  p.remove(LOOM);
  p.write("up/loom.yml", loom("finance.json"));
  assert.match(
    (await p.run("compile -s m", { env: { DBT_LOOM_CONFIG: "up/loom.yml" } })).output,
    COMPILED,
  );
});

Deno.test("a project's own manifest wins over another's copy of its models", async () => {
  const copy = JSON.parse(MANIFEST);
  copy.metadata.project_name = "sales";
  copy.nodes["model.finance.revenue"].alias = "outdated";
  await using p = await testProject({ ...FILES, "sales.json": JSON.stringify(copy) });
  const entries = ["finance", "sales"].map((name) => `{name: ${name}, path: ${name}.json}`);
  for (const order of [entries, entries.toReversed()]) {
    p.write("dependencies.yml", `projects: [${order}]`);
    assert.match((await p.run("compile -s m")).output, COMPILED);
  }
});

Deno.test("what cannot be read is refused by name", async () => {
  await using p = await testProject({
    ...FILES,
    "cut.gz": gzipSync(MANIFEST).subarray(0, 99),
    "cut.json": MANIFEST.slice(0, 99),
    "odd.json": MANIFEST.replace('"alias":"income"', '"alias":7'),
  });
  const cases: [file: string, text: string, expected: RegExp][] = [
    [
      LOOM,
      "manifests:\n  - {name: hr, type: s3, config: {bucket_name: b}}",
      /config\.yml:2[^]*"hr" from a source of type "s3"/,
    ],
    [LOOM, loom("gs://bucket/manifest.json"), /"finance" from this gs:\/\/ address/],
    [LOOM, loom("absent.json"), /no manifest of "finance" at absent\.json/],
    [
      LOOM,
      loom("absent.json", "optional: true"),
      /m\.sql[^]*is optional, and absent\.json does not/,
    ],
    [LOOM, loom("models"), /That is a folder/],
    [LOOM, loom("cut.gz"), /manifest of "finance"[^]*damaged/],
    [LOOM, loom("cut.json"), /manifest of "finance"[^]*not a whole JSON/],
    [LOOM, loom("odd.json"), /"model.finance.revenue" is damaged/],
    [LOOM, loom("finance.json", "excluded_packages: [finance]"), /Cannot find model "revenue"/],
    [LOOM, loom("finance.json", "excluded_packages: [a], included_packages: [b]"), /has both/],
    [LOOM, "", /manifests/],
    [
      "dependencies.yml",
      "projects: [{name: finance}]",
      /m\.sql[^]*lists "finance" without a "path"/,
    ],
    ["dependencies.yml", "projects: [{path: finance.json}]", /dependencies\.yml:1[^]*name/],
  ];
  for (const [file, text, expected] of cases) {
    p.write(file, text);
    const { exitCode, output } = await p.run("parse");
    assert.match(output, expected);
    assert.equal(exitCode, 2);
    p.remove(file);
  }
});

Deno.test("a manifest is downloaded, under the network grant, and its URL is never shown", async () => {
  await using server = await mockService(({ url, headers }) =>
    url.pathname === "/latest"
      ? new Response(null, { status: 302, headers: { location: "/manifest.json.gz" } })
      : url.pathname === "/manifest.json.gz" &&
          headers.get("authorization") === `Basic ${btoa("ann:p@ss")}`
      ? new Response(new Uint8Array(gzipSync(MANIFEST)))
      : new Response(null, { status: 403 })
  );
  const host = `127.0.0.1:${server.port}`;
  await using p = await testProject({ ...FILES, [LOOM]: loom(`http://ann:p%40ss@${host}/latest`) });
  const refused = await p.exec("compile -s m --sandbox");
  assert.ok(refused.output.includes(`run again with --allow-net=${host}`), refused.output);
  assert.equal(server.requests().length, 0);
  server.misbehave(/latest/, 503);
  const granted = await p.exec(`ls -s +m --sandbox --allow-net=${host}`);
  assert.match(granted.output, /finance\.revenue/);

  p.write(LOOM, loom(`${server.url}/other?token=hunter22`, "optional: true"));
  const { exitCode, output } = await p.run("parse");
  assert.match(output, /Cannot download the manifest of "finance".*status 403/);
  assert.equal(exitCode, 2);
  assert.doesNotMatch(output + p.read("logs/dbt.log"), /hunter22|p%40ss/);
});
