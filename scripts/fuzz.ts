/**
 * Runs the property tests for longer, and a campaign of kills:
 * `deno task fuzz [--runs 5000] [--kills 1000] [--seed N] [--reference <python>] [paths]`.
 * Given a Python that has dbt Core installed, it also checks generated templates against that.
 */

import { globSync } from "node:fs";
import { parseArgs } from "node:util";

const { values: { runs, kills, seed, reference }, positionals } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "5000" },
    kills: { type: "string", default: "1000" },
    seed: { type: "string", default: String(1 + Math.floor(Math.random() * 1e9)) },
    reference: { type: "string" },
  },
});

const suites = positionals.length > 0 ? positionals : globSync("tests/**/*_test.ts")
  .filter((path) => /SLUICE_FUZZ_(RUNS|KILLS)/.test(Deno.readTextFileSync(path)));
if (reference) suites.push("tests/jinja/against_reference.ts");

Deno.stdout.writeSync(new TextEncoder().encode(`Histories and kills follow --seed ${seed}\n`));
const { code } = new Deno.Command(Deno.execPath(), {
  args: ["run", "-A", "scripts/test.ts", ...suites],
  env: {
    SLUICE_FUZZ_RUNS: runs,
    SLUICE_FUZZ_KILLS: kills,
    SLUICE_FUZZ_SEED: seed,
    SLUICE_REFERENCE_PYTHON: reference ?? "",
  },
  stdout: "inherit",
  stderr: "inherit",
}).outputSync();
Deno.exit(code);
