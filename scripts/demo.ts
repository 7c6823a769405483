/** Builds the example project on DuckDB, and shows one of its tables. */

import { fileURLToPath } from "node:url";

const project = fileURLToPath(new URL("../examples/ferries", import.meta.url));
const main = fileURLToPath(new URL("../main.ts", import.meta.url));

function sluice(...args: string[]): void {
  const { code } = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", main, ...args],
    cwd: project,
    stdout: "inherit",
    stderr: "inherit",
  }).outputSync();
  if (code !== 0) Deno.exit(code);
}

sluice("build");
sluice("show", "--quiet", "--inline", Deno.readTextFileSync(`${project}/queries/league_table.sql`));
