/**
 * Runs the property tests for longer: `deno task fuzz [--runs 5000] [--reference <python>]`.
 * Given a Python that has dbt Core installed, it also checks generated templates against that.
 */

import { globSync } from "node:fs";
import { parseArgs } from "node:util";

const { values: { runs, reference } } = parseArgs({
  args: Deno.args,
  options: { runs: { type: "string", default: "5000" }, reference: { type: "string" } },
});

const suites = globSync("tests/**/*_test.ts")
  .filter((path) => Deno.readTextFileSync(path).includes("SLUICE_FUZZ_RUNS"));
if (reference) suites.push("tests/jinja/against_reference.ts");

const { code } = new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", "scripts/test.ts", ...suites],
  env: { SLUICE_FUZZ_RUNS: runs, SLUICE_REFERENCE_PYTHON: reference ?? "" },
  stdout: "inherit",
  stderr: "inherit",
}).outputSync();
Deno.exit(code);
