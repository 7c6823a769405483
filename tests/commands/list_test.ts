import assert from "node:assert/strict";
import { LIBRARY, LIBRARY_PROJECT } from "../graph/library.ts";
import { testProject } from "../support/mod.ts";

const ONE_OF_EACH = "-s front_desk loan_count members.v2 all_loans lending source:raw.loans " +
  "--exclude resource_type:test --indirect-selection cautious";

Deno.test("ls prints selectors that each select the resource again", async () => {
  await using p = await testProject(LIBRARY, { project: LIBRARY_PROJECT });
  const expected = [
    "exposure:test.front_desk",
    "metric:test.loan_count",
    "test.marts.members.v2",
    "saved_query:test.all_loans",
    "semantic_model:test.lending",
    "source:test.raw.loans",
    "unit_test:test.keeps_ids_v2",
  ];
  assert.equal((await p.run(`ls -q ${ONE_OF_EACH}`)).output, `${expected.join("\n")}\n`);
  for (const selector of expected) {
    const { result } = await p.run(`ls --indirect-selection empty -s ${selector}`);
    assert.deepEqual(result, [selector]);
  }
});

Deno.test("ls prints paths, and JSON with the keys asked for", async () => {
  await using p = await testProject(LIBRARY, { project: LIBRARY_PROJECT });
  const list = async (args: string) =>
    (await p.run(`ls --models books ${args}`)).result as string[];
  assert.deepEqual(await list("--output path"), ["models/marts/books.sql"]);
  assert.deepEqual(await list("--output json --output-keys name config.meta.tier group nope a.b"), [
    '{"name": "books", "config.meta.tier": "gold", "group": null}',
  ]);
  assert.deepEqual(
    Object.keys(JSON.parse((await list("--output json"))[0])).sort().join(" "),
    "alias config depends_on name original_file_path package_name resource_type tags unique_id",
  );
});

Deno.test("ls shows empty models, and analyses only when asked", async () => {
  await using p = await testProject({ "models/blank.sql": "", "analyses/look.sql": "select 1" });
  assert.deepEqual((await p.run("ls")).result, ["test.blank"]);
  assert.deepEqual((await p.run("ls --resource-type all")).result, [
    "test.analysis.look",
    "test.blank",
  ]);
  const none = await p.run("ls --exclude-resource-type model");
  assert.match(none.output, /NoNodesSelected/);
  assert.equal(none.exitCode, 0);
});
