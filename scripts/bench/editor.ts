/**
 * Times the language server on a generated project, from a change to its answer, and prints a
 * Markdown table: `deno run -A scripts/bench/editor.ts [--models N] [--runs N] [--sluice COMMAND]`.
 */

import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT } from "../checkout.ts";
import { writeLocalProgram } from "../packaging/local_program.ts";
import { EditorClient } from "./editor_client.ts";
import { layeredProject, modelPath, writeProject } from "./generate.ts";
import { median } from "./measure.ts";

const { values: options } = parseArgs({
  args: Deno.args,
  options: {
    sluice: { type: "string" },
    models: { type: "string", default: "2000" },
    runs: { type: "string", default: "15" },
  },
});
const count = Number(options.models);
const files = layeredProject(count);
const [first, last] = [modelPath(0, count), modelPath(count - 5, count)];
const child = Object.keys(files).find((path) => files[path].includes("{{ ref('model_0') }} as a"))!;
const properties = Object.keys(files).find((path) => path.endsWith(".yml"))!;
const macros = Object.keys(files).find((path) => path.startsWith("macros/"))!;

/** One thing that a user does. Each run types other text, so that no cache has the answer. */
interface Scenario {
  name: string;
  path: string;
  act(client: EditorClient, run: number): Promise<void>;
}

function completion(name: string, typed: string, expected: string): Scenario {
  return {
    name: `Complete ${name}`,
    path: last,
    async act(client, run): Promise<void> {
      const labels = await client.complete(
        last,
        files[last].replace("a.cents,", `${run} as n, ${typed}`),
      );
      if (!labels.includes(expected)) {
        throw new Error(`"${expected}" was not offered after ${typed}`);
      }
    },
  };
}

/** `from` is replaced in `path` by `to`, with a new name for each `?`. `blamed` must then quote `named`. */
function diagnostics(
  name: string,
  path: string,
  [from, to]: string[],
  blamed = path,
  named?: string,
): Scenario {
  return {
    name: `Diagnose ${name}`,
    path,
    async act(client, run): Promise<void> {
      const published = client.untilBlamed(blamed, `"${named ?? `slip_${run}`}"`);
      await client.type(path, files[path].replace(from, to.replace("?", `slip_${run}`)));
      await published;
    },
  };
}

const SCENARIOS: Scenario[] = [
  completion("a column in half-typed SQL", "sum(b.|", "cents"),
  completion("a model's name", "{{ ref('|", "model_0"),
  completion("a name in a tag", "{{ |", "to_units"),
  diagnostics("a misspelt column", last, ["a.cents,", "a.?,"]),
  diagnostics("a renamed column, downstream", first, ["a.cents,", "a.cents as ?,"], child, "cents"),
  diagnostics("a misspelt ref", last, ["ref('", "ref('?') }} {{ ref('"]),
  diagnostics("a property file", properties, ["name: id", "name: ?"]),
  diagnostics("a macro that 40% of the models call", macros, ["100.0", "?"]),
];

function print(...cells: string[]): void {
  Deno.stdout.writeSync(new TextEncoder().encode(`| ${cells.join(" | ")} |\n`));
}

async function timed(
  client: EditorClient,
  work: () => Promise<void>,
): Promise<{ ms: number; cpu: number }> {
  const [start, cpu] = [performance.now(), client.cpuMs()];
  await work();
  return { ms: performance.now() - start, cpu: client.cpuMs() - cpu };
}

function report(name: string, runs: readonly { ms: number; cpu: number }[]): void {
  const times = runs.map(({ ms }) => ms);
  const figures = [median(times), Math.max(...times), median(runs.map(({ cpu }) => cpu))];
  print(name, ...figures.map((ms) => Number.isNaN(ms) ? "" : `${Math.round(ms)} ms`));
}

const command = options.sluice?.split(" ") ??
  [Deno.execPath(), "run", ...await writeLocalProgram(join(ROOT, "dist", "bench"))];
await using cleanup = new AsyncDisposableStack();
const root = cleanup.adopt(
  Deno.realPathSync(Deno.makeTempDirSync()),
  (it) => Deno.removeSync(it, { recursive: true }),
);
// The server never connects.
writeProject(root, 0, files);
const client = cleanup.use(new EditorClient(command, root));

print(`On ${count} models`, "Median", "Slowest", "The server's CPU time");
print("---", "---", "---", "---");
report("Start, and check everything without a cache", [await timed(client, () => client.start())]);
for (const { name, path, act } of SCENARIOS) {
  const runs = [];
  for (let run = 0; run < Number(options.runs); run++) {
    runs.push(await timed(client, () => act(client, run)));
    await client.type(path, files[path]);
    await client.settle();
  }
  report(name, runs);
}
