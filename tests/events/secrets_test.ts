import assert from "node:assert/strict";
import { dumpYaml } from "../../lib/config/yaml/dump_yaml.ts";
import { EventBus } from "../../lib/events/mod.ts";
import { render } from "../jinja/scopes.ts";
import { testProject } from "../support/mod.ts";

const filtered = (expression: string) => (s: string) =>
  render(`{{ ${expression} }}`, { values: { s } });

const ESCAPERS: Record<string, (text: string) => string> = {
  repr: filtered("[s]"),
  ascii: filtered("'%a' % s"),
  bytes: filtered("s.encode()"),
  tojson: filtered("s | tojson"),
  html: filtered("s | e"),
  url: filtered("s | urlencode"),
  query: filtered("{'k': s} | urlencode"),
  json: (text) => JSON.stringify(text),
  yaml: (text) => dumpYaml([`${"x".repeat(70)} ${text}`])!,
  sql: (text) => text.replaceAll("'", "''"),
  csv: (text) => text.replaceAll('"', '""'),
  shell: (text) => text.replaceAll("'", "'\\''"),
};
/** What Sluice itself may do to text that is already escaped. */
const OUTER = ["repr", "json", "tojson", "sql", "shell"];

const SECRETS = [
  `Zq1'a"Zq2`,
  `Zq1\\'\\\\""n\\Zq2\\`,
  "Zq1 <é&€>😀/+% Zq2",
  "Zq1-----\nabc+/=\r\n\tdef Zq2",
];

Deno.test("a secret is masked in every spelling, also when it is escaped twice", () => {
  for (const secret of SECRETS) {
    const events = new EventBus();
    events.hide(secret);
    for (const [name, escape] of Object.entries(ESCAPERS)) {
      for (const outer of [undefined, ...OUTER]) {
        const text = outer ? ESCAPERS[outer](escape(secret)) : escape(secret);
        assert.doesNotMatch(events.scrub(text), /Zq/, `${name}, then ${outer}: ${text}`);
      }
    }
    assert.equal(events.scrub("Zq1 and Zq2"), "Zq1 and Zq2");
  }
});

Deno.test("a long secret is masked, and text that nearly matches it is left", () => {
  const secret = JSON.stringify(JSON.stringify(Array.from({ length: 400 }, (_, n) => `k${n}'\n`)));
  const events = new EventBus();
  events.hide(secret);
  assert.match(events.scrub(JSON.stringify(secret)), /^"?\*{5}"?$/);
  const cut = JSON.stringify(secret).slice(0, -20);
  assert.equal(events.scrub(cut), cut);
});

Deno.test("secrets from the environment and --vars reach no log, artifact or site", async () => {
  await using p = await testProject({
    "models/m.sql": `
      {% set given = [target, var('DBT_ENV_SECRET_V'), var('DBT_ENV_SECRET_NESTED')] %}
      {{ config(meta={'seen': given | string, var('DBT_ENV_SECRET_V'): 1}) }}
      {{ log(given, info=true) }}{{ print(tojson(given)) }}{{ log(toyaml(given[1:])) }}
      select 1 as id /* {{ given }} */`,
  }, {
    target: { path: ":memory:", schema: "{{ env_var('DBT_ENV_SECRET_SCHEMA') }}" },
    env: { DBT_ENV_SECRET_SCHEMA: `Zq1'a"b` },
  });
  const vars = JSON.stringify({
    DBT_ENV_SECRET_V: `Zq2'long"é`,
    DBT_ENV_SECRET_NESTED: { key: ["Zq3-token"] },
  });
  const { success, output } = await p.run(["docs", "generate", "--empty-catalog", "--vars", vars]);
  assert.ok(success, output);
  assert.match(output, /\*{5}/);
  const files = Array.from(Deno.readDirSync(p.path("target")))
    .filter(({ isFile }) => isFile).map(({ name }) => `target/${name}`);
  assert.ok(files.includes("target/index.html"));
  assert.doesNotMatch(output, /Zq\d['"\\-]/);
  for (const path of [...files, "logs/dbt.log"]) {
    assert.equal(/.{0,60}Zq\d['"\\-].{0,20}/.exec(p.read(path))?.[0], undefined, path);
  }
  const broken = await p.run(["parse", "--vars", "{DBT_ENV_SECRET_V: Zq4, other: ["]);
  assert.doesNotMatch(broken.output, /Zq4/);
});
