import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const MODELS = {
  "models/a.sql": "select 1 as id",
  "models/schema.yml": "models: [{name: a, columns: [{name: id, data_tests: [unique]}]}]",
};

Deno.test("the exit code tells success, a failed node and a failed command apart", async () => {
  await using p = await testProject({ ...MODELS, "models/b.sql": "select nonsense" });
  const codes = [];
  for (const command of ["build -s a", "build -s b", "build --target none", "build --nonsense"]) {
    codes.push((await p.run(command)).exitCode);
  }
  assert.deepEqual(codes, [0, 1, 2, 2]);
});

Deno.test("a pipe gets plain lines without colours, down to the totals", async () => {
  await using p = await testProject(MODELS);
  const { output } = await p.run("build");
  assert.match(output, /^[\d:]{8} {2}1 of 2 START sql view model analytics\.a \.+ \[RUN\]$/m);
  assert.match(output, /Done\. PASS=2 WARN=0 ERROR=0 SKIP=0 NO-OP=0 TOTAL=2\n$/);
  assert.ok(!output.includes("\x1b"));
});

Deno.test("--quiet leaves only the command's own output", async () => {
  await using p = await testProject(MODELS);
  assert.equal((await p.run("--quiet ls --resource-type model")).output, "test.a\n");
  assert.equal((await p.run("compile -q --inline '{{ 1 + 1 }}'")).output, "2\n");
});

Deno.test("JSON logs carry each node from start to finish", async () => {
  await using p = await testProject(MODELS, { env: { DBT_ENV_CUSTOM_ENV_JOB: "nightly" } });
  const { output } = await p.run("build --log-format json --debug");
  const lines = output.trim().split("\n").map((line) => JSON.parse(line));
  const wanted = /^(NodeStart|NodeFinished|LogStartLine|Log\w+Result)$/;
  const ofModel = lines.filter(({ info, data }) =>
    wanted.test(info.name) && data.node_info.unique_id === "model.test.a"
  );
  assert.deepEqual(ofModel.map(({ info }) => info.name), [
    "NodeStart",
    "LogStartLine",
    "LogModelResult",
    "NodeFinished",
  ]);
  assert.equal(ofModel[3].data.node_info.node_status, "success");
  const { info, data } = lines.at(-1);
  assert.deepEqual([info.name, data.success], ["CommandCompleted", true]);
  assert.deepEqual(info.extra, { JOB: "nightly" });
  assert.equal(
    info.invocation_id,
    JSON.parse(p.read("target/run_results.json")).metadata.invocation_id,
  );
});

Deno.test("flags in dbt_project.yml apply until a variable or a flag says otherwise", async () => {
  await using p = await testProject(MODELS, { project: "flags: {write_json: false}" });
  await p.run("compile");
  assert.equal(p.exists("target/run_results.json"), false);
  await p.run("compile", { env: { DBT_WRITE_JSON: "true" } });
  assert.equal(p.exists("target/run_results.json"), true);
});

Deno.test("a deprecated flag warns, and fails under --warn-error", async () => {
  await using p = await testProject(MODELS);
  const warned = await p.run("compile -m a");
  assert.ok(warned.success);
  assert.match(warned.output, /ModelParamUsageDeprecation: 1 occurrence/);
  assert.equal((await p.run("compile -m a --warn-error")).exitCode, 2);
});

Deno.test("secrets reach no output, log, artifact or cache", async () => {
  const secret = "t0p-Secret-value";
  await using p = await testProject({
    "models/a.sql": "{{ log(target, true) }} select 1 as id",
    "models/b.sql": "select '{{ var('given') }}'::int as id",
  }, { adapter: "postgres", env: { DBT_ENV_SECRET_TOKEN: secret } });
  const run = await p.run(`run --debug --vars '{given: ${secret}}'`);
  assert.deepEqual(run.statuses, { a: "success", b: "error" });
  const texts = new Map([["output", run.output], ["events", JSON.stringify(run.events)]]);
  const folders = ["logs", "target"];
  for (const folder of folders) {
    for (const { name, isFile } of Deno.readDirSync(p.path(folder))) {
      if (isFile) texts.set(`${folder}/${name}`, p.read(`${folder}/${name}`));
      else folders.push(`${folder}/${name}`);
    }
  }
  const leaks = [...texts].filter(([, text]) => /t0p-Secret|Scratch-pw/.test(text));
  assert.deepEqual(leaks.map(([where]) => where), []);
});
