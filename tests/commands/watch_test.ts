import assert from "node:assert/strict";
import { TempFolder } from "../files/temp_folder.ts";
import { testProject } from "../support/mod.ts";

/** Runs a command under --watch, making one edit each time it waits. Gives each round's nodes. */
async function rounds(project, command, edits) {
  const stop = new AbortController();
  const ran = [[]];
  const { output } = await project.run(`${command} --watch`, {
    signal: stop.signal,
    onEvent({ info, data }) {
      if (info.name === "NodeFinished") ran.at(-1).push(data.node_info.node_name);
      if (info.name === "MainEncounteredError") ran.at(-1).push("(error)");
      if (!info.msg.startsWith("Watching")) return;
      const edit = edits[ran.length - 1];
      if (!edit) return stop.abort();
      ran.push([]);
      typeof edit === "function" ? edit() : project.write(...edit);
    },
  });
  return { ran: ran.map((names) => names.sort().join(" ")), output };
}

Deno.test("--watch redoes what a saved file affects, and outlives a broken one", async () => {
  await using project = await testProject({
    "macros/m.sql": "{% macro n() %}1{% endmacro %}",
    "models/a.sql": "select {{ n() }} as id",
    "models/b.sql": "from {{ ref('a') }}",
    "models/c.sql": "select 1 as id",
  });
  const { ran } = await rounds(project, "build", [
    ["models/b.sql", "select id from {{ ref('a') }}"],
    ["models/c.sql", "select {{"],
    ["models/c.sql", "select nope"],
    ["macros/m.sql", "{% macro n() %}2{% endmacro %}"],
  ]);
  assert.deepEqual(ran, ["a b c", "b", "(error)", "c", "a b c"]);
  assert.deepEqual(await project.query("from analytics.b"), [{ id: 2 }]);
});

Deno.test("parse --watch notices folders that appear or are moved away", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1",
    "models/old/c.sql": "select 3",
    "models/gone/d.sql": "select 4",
  });
  using outside = new TempFolder();
  await rounds(project, "parse", [
    ["models/new/b.sql", "select 2"],
    () => Deno.renameSync(project.path("models/old"), project.path("target/old")),
    () => Deno.renameSync(project.path("models/gone"), outside.path("gone")),
  ]);
  assert.deepEqual(Object.keys(project.manifest().nodes), ["model.test.a", "model.test.b"]);
});

Deno.test("--watch passes over the temporary files of editors", async () => {
  await using project = await testProject({ "models/a.sql": "select 1" });
  const { output } = await rounds(project, "parse", [() => {
    const drafts = [".#a.sql", "#a.sql#", ".a.sql.swp", "a.sql~", "._a.sql", "~$b.csv", "sedXy12"];
    for (const name of drafts) project.write(`models/${name}`, "select 2");
    Deno.renameSync(project.path("models/sedXy12"), project.path("models/a.sql"));
  }]);
  assert.deepEqual(output.match(/Changed: .*/g), ["Changed: models/a.sql"]);
});
