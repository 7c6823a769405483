// Starts and builds a project on each embedded database with the given command:
// `deno run -A scripts/smoke_test.ts dist/sluice-x86_64-unknown-linux-gnu`.

import assert from "node:assert/strict";
import { join, resolve } from "node:path";

/** Runs `init`, then a sandboxed `build` and `lineage` with only the grants that Sluice itself asks for. */
export async function smokeTest(
  [program, ...leading]: string[],
  adapters: string[] = ["duckdb", "pglite"],
): Promise<void> {
  const folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sluice-smoke-" }));
  async function sluice(cwd: string, args: string[], grants = ""): Promise<string> {
    const env = { NO_COLOR: "1", SLUICE_ALLOW: grants };
    const command = new Deno.Command(program, { args: [...leading, ...args], cwd, env });
    const { code, stdout, stderr } = await command.output();
    const [printed, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    assert.equal(code, 0, `sluice ${args.join(" ")} failed:\n${printed}${errors}`);
    return printed;
  }
  try {
    for (const adapter of adapters) {
      const name = `on_${adapter}`;
      const project = join(folder, name);
      await sluice(folder, ["init", name, "--adapter", adapter, "--sandbox"]);
      const grants = await sluice(project, ["debug", "--permissions", "--quiet", "--sandbox"]);
      const output = await sluice(project, ["build", "--sandbox"], grants);
      assert.match(output, /Done\. PASS=[1-9]\d* WARN=0 ERROR=0 SKIP=0/);
      // The SQL parser is WebAssembly, which each way of installing has to bring along.
      Deno.writeTextFileSync(join(project, "models", "traced.sql"), "select 1 as n");
      const tree = await sluice(project, ["lineage", "traced.n", "--sandbox"], grants);
      assert.equal(tree, "traced.n (derived)\n");
    }
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

if (import.meta.main) await smokeTest([resolve(Deno.args[0])]);
