import assert from "node:assert/strict";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { rowsOf, step } from "../macros/project.ts";
import { spawnSluice } from "../support/mod.ts";
import { model, PYTHON, pythonProject, queryInPython } from "./python.ts";

const ONE = model(`return session.sql("select 1")`);

Deno.test("a file from a newer DuckDB is built on in Python, also when it is attached", async () => {
  await using p = await pythonProject({
    // The working folder supplies no module.
    "duckdb.py": "raise SystemExit('the project was imported')",
    "models/m.sql": "{{ config(materialized='table') }} from test.main.old",
    "models/wrong.sql": "select 1,\n  nope",
  });
  const file = p.path("test.duckdb");
  await queryInPython(file, "create table old as select 5");
  await assert.rejects(p.query("select 1"), /newer version/);
  const { output } = await step(p, "run", 1, ["wrong"]);
  assert.match(output, /Using DuckDB .*, because a newer DuckDB wrote the database/);
  assert.match(output, /wrong\.sql:2:3/);
  assert.deepEqual(await queryInPython(file, "from analytics.m"), [[5]]);

  await using other = await pythonProject({
    "models/m.sql": "{{ config(materialized='table') }} from a.old",
  }, {
    target: { attach: [{ path: file, alias: "a", read_only: true }] },
  });
  await step(other, "run");
  assert.deepEqual(await rowsOf(other, "m"), ["5"]);
});

Deno.test("one process goes back and forth between the hosts", async () => {
  await using p = await pythonProject({ "models/p.py": ONE, "models/s.sql": "from range(9000)" });
  for (const command of ["run -s s", "show -s s", "run", "build -s s", "run"]) {
    const { output } = await step(p, command);
    assert.equal(output.includes("Using DuckDB"), command === "run");
  }
});

Deno.test("Python is that of the virtual environment, and its lack of duckdb names the fix", async () => {
  await using p = await pythonProject({ "models/p.py": ONE }, { env: { SLUICE_PYTHON: "" } });
  const found = await p.run("run", { env: { VIRTUAL_ENV: dirname(dirname(PYTHON)) } });
  assert.ok(found.success && found.output.includes(PYTHON), found.output);
  const onPath = await p.run("run", { env: { PATH: dirname(PYTHON) } });
  assert.ok(onPath.success && onPath.output.includes(dirname(PYTHON)), onPath.output);

  await new Deno.Command(PYTHON, { args: ["-m", "venv", "--without-pip", p.path("bare")] })
    .output();
  const { exitCode, output } = await p.run("run", { env: { VIRTUAL_ENV: "bare" } });
  assert.equal(exitCode, 2);
  assert.ok(output.includes(`Run: ${p.path("bare/bin/python")} -m pip install duckdb`), output);
});

Deno.test("the sandbox asks for the interpreter, and without models Python runs only confined SQL", async () => {
  await using p = await pythonProject({
    "models/p.py": ONE,
    "macros/m.sql": `
      {% macro read() %}{% do run_query("from read_text('profiles.yml')") %}{% endmacro %}
      {% macro submit() %}{% do adapter.submit_python_job({}, "open('ran', 'w')") %}{% endmacro %}`,
  });
  const file = p.path("test.duckdb");
  await queryInPython(file, "select 1");
  const granted = `--sandbox --allow-ffi --allow-write=${file}`;
  const needs = await p.exec("debug --permissions --sandbox -q");
  assert.ok(needs.stdout.includes(`--allow-run=${PYTHON}`), needs.output);
  const refused = await p.exec(`run ${granted}`);
  assert.equal(refused.exitCode, 2);
  assert.ok(refused.output.includes(`run again with --allow-run=${PYTHON}`), refused.output);

  const flags = `${granted} --allow-run=${PYTHON}`;
  const built = await p.exec(`run ${flags}`);
  assert.equal(built.exitCode, 0, built.output);
  assert.match(
    (await p.exec(`run-operation read ${flags}`)).output,
    /DuckDB is not allowed to use/,
  );
  assert.match((await p.run("run-operation submit")).output, /Python runs only while/);
  assert.equal(p.exists("ran"), false);
});

function isAlive(pid: number): boolean {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", `${pid}`] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

for (
  const [signal, wait] of [
    ["SIGINT", "time.sleep(600)"],
    ["SIGINT", "while True: time.sleep(0.01)"],
    ["SIGKILL", "time.sleep(600)"],
  ] as const
) {
  Deno.test(`${signal} ends Python at "${wait}", and the old table stays`, async () => {
    await using p = await pythonProject({ "models/p.py": ONE });
    await step(p, "run");
    p.write(
      "models/p.py",
      model("import os, time", `print("pid", os.getpid())`, wait, `return session.sql("select 2")`),
    );
    await using child = spawnSluice(["run"], { cwd: p.root, env: { SLUICE_PYTHON: PYTHON } });
    await child.stdin.close();
    let [output, pid] = ["", 0];
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      output += text;
      if (!pid && (pid = Number(/^pid (\d+)\n/m.exec(output)?.[1] ?? 0))) child.kill(signal);
    }
    await child.stderr.cancel();
    assert.ok(pid && !(await child.status).success, output);
    while (isAlive(pid)) await sleep(20);
    assert.deepEqual(await rowsOf(p, "p"), ["1"]);
  });
}
