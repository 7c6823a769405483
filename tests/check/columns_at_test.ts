import assert from "node:assert/strict";
import { AnalysisCache, columnsAt } from "../../lib/check/mod.ts";
import { testProject } from "../support/mod.ts";
import { openProject } from "./open_project.ts";

Deno.test("the columns at a position are those that the name there could be", async () => {
  await using project = await testProject({
    "seeds/orders.csv": "id,amount\n1,2\n",
    "seeds/people.csv": "name\nAnn\n",
    "models/m.sql": "select 1 as n from {{ ref('orders') }}, {{ ref('people') }}",
  });
  const { workspace, manifest } = await openProject(project.root);
  const cache = new AnalysisCache();
  const at = async (marked: string): Promise<string> => {
    const text = marked.replace(/ORDERS|PEOPLE/g, (name) => `{{ ref('${name.toLowerCase()}') }}`);
    const cursor = {
      node: manifest.nodes["model.test.m"],
      text: text.replace("|", ""),
      offset: text.indexOf("|"),
    };
    const columns = await columnsAt(workspace, manifest, cursor, { cache });
    return columns.map(({ name, input, sources }) =>
      `${input}.${name}<${sources.map((it) => it.column)}`
    ).join(" ");
  };
  assert.equal(await at("select o.| from ORDERS o, PEOPLE p"), "o.id<id o.amount<amount");
  assert.equal(await at("select p.na|m\n o.id from ORDERS o, PEOPLE p"), "p.name<name");
  assert.equal(
    await at("with t as (select id + amount as n from ORDERS) select * from t where |"),
    "t.n<id,amount",
  );
  assert.equal(await at("select {{ dbt.hash('|') }} from PEOPLE"), "people.name<name");
  assert.equal(
    await at("select | from from"),
    "undefined.id<id undefined.amount<amount undefined.name<name",
  );
});
