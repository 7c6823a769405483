import assert from "node:assert/strict";
import { type TestProject, testProject, type TestProjectOptions } from "../support/mod.ts";

/** The files of another team's project. */
export const FINANCE = {
  "dbt_project.yml": "name: finance\nprofile: test\n",
  "seeds/payments.csv": "id,amount,paid_at\n1,10,2024-01-01\n2,20,2024-01-02\n",
  "models/ledger.sql": "select * from {{ ref('payments') }}",
  "models/salaries.sql": "select 1 as id",
  "models/revenue.sql": "select id, amount, paid_at from {{ ref('ledger') }}",
  "models/rates_v1.sql": "select 1 as rate",
  "models/rates_v2.sql": "select 2 as rate",
  "models/rates_v3.sql": "select 3 as rate",
  "models/models.yml": `
groups: [{name: accounts, owner: {name: Ann}}]
models:
  - {name: salaries, config: {access: private, group: accounts}}
  - name: revenue
    description: What was paid
    config: {access: public, group: accounts, alias: income, event_time: paid_at}
    columns: [{name: amount, description: In cents, data_tests: [not_null]}]
  - name: rates
    config: {access: public}
    latest_version: 2
    versions: [{v: 1, deprecation_date: 2999-01-01}, {v: 2}, {v: 3}]`,
};

/** Parses that project, with `changes` to its files, and returns its manifest.json. */
export async function financeManifest(changes: Record<string, string> = {}): Promise<string> {
  await using p = await testProject({ ...FINANCE, ...changes }, { target: { schema: "books" } });
  const { success, output } = await p.run("parse");
  assert.ok(success, output);
  return p.read("target/manifest.json");
}

/** Returns a config for dbt-loom with one manifest. `rest` is further YAML for its entry. */
export function loom(path: string, rest = "", name = "finance"): string {
  return `manifests:\n  - {name: ${name}, type: file, config: {path: "${path}"}, ${rest}}\n`;
}

/** Returns a project that lists finance.json, which holds `manifest`, in dependencies.yml. */
export function reader(
  manifest: string,
  files: Record<string, string | Uint8Array>,
  options?: TestProjectOptions,
): Promise<TestProject> {
  const listed = "projects: [{name: finance, path: finance.json}]";
  return testProject({ "finance.json": manifest, "dependencies.yml": listed, ...files }, options);
}
