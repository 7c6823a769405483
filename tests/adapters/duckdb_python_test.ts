import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

// What needs a real interpreter is in tests/python_host.
Deno.test("only building a Python model needs Python, and its absence names the fix", async () => {
  await using p = await testProject({
    "models/s.sql": "select 1",
    "models/p.py": "def model(dbt, session):\n    return dbt.ref('s')\n",
  }, { env: { SLUICE_PYTHON: "absent/python" } });
  for (const command of ["build -s s", "compile", "docs generate"]) {
    assert.equal((await p.run(command)).exitCode, 0, command);
  }
  const { exitCode, output } = await p.run("run");
  assert.equal(exitCode, 2);
  assert.match(
    output,
    /has Python models, and there is none at .*absent.python[^]*pip install duckdb/,
  );
  const misspelled = await p.run("run -s s", { env: { SLUICE_DUCKDB: "pyhton" } });
  assert.match(misspelled.output, /SLUICE_DUCKDB must be "auto" or "python"/);
});
