// Compares the lineage of every column of every built model with sqlglot's. It is not a test:
//
//   deno run -A tests/lineage/against_sqlglot.ts PYTHON TARGET_FOLDER
//
// PYTHON has sqlglot installed, and TARGET_FOLDER is as `docs generate` leaves it.

// deno-lint-ignore-file no-console
import { syntaxOf } from "../../lib/databases/mod.ts";
import { fileURLToPath } from "node:url";
import { columnLineage, type ColumnRef } from "../../lib/lineage/mod.ts";
import { isEphemeral, type Manifest } from "../../lib/manifest/mod.ts";
import type { Catalog } from "../../lib/site/mod.ts";

const [python, folder] = Deno.args;
const manifest: Manifest = JSON.parse(Deno.readTextFileSync(`${folder}/manifest.json`));
const catalog: Catalog = JSON.parse(Deno.readTextFileSync(`${folder}/catalog.json`));
const columns = Object.fromEntries(
  Object.entries({ ...catalog.nodes, ...catalog.sources }).map(([id, table]) => [
    id,
    Object.values(table.columns).sort((a, b) => a.index - b.index).map(({ name }) => name),
  ]),
);
const ours = await columnLineage(manifest, {
  syntax: await syntaxOf({ type: manifest.metadata.adapter_type, parents: [] }),
  columns,
});

const args = [fileURLToPath(import.meta.resolve("./against_sqlglot.py")), folder];
const { stdout } = await new Deno.Command(python, { args, stderr: "inherit" }).output();
const theirs: Record<string, Record<string, string[][] | null>> = JSON.parse(
  new TextDecoder().decode(stdout),
);

/** sqlglot sees an ephemeral model as a part of the query that reads it. */
function stored({ node, column }: ColumnRef): string[] {
  const isPasted = node in manifest.nodes && isEphemeral(manifest.nodes[node]);
  return isPasted ? ours[node][column].sources.flatMap(stored) : [`${node}.${column}`];
}

const listed = (names: string[]): string =>
  [...new Set(names.map((it) => it.toLowerCase()))].sort().join(" ");
const counts = { columns: 0, edges: 0, agree: 0, differ: 0, unknown: 0, "sqlglot fails": 0 };
for (const [id, found] of Object.entries(theirs)) {
  for (const [column, expected] of Object.entries(found)) {
    const { kind, sources } = ours[id][column] ?? { kind: "unknown", sources: [] };
    const [own, other] = [
      listed(sources.flatMap(stored)),
      listed(expected?.map((it) => it.join(".")) ?? []),
    ];
    const verdict = kind === "unknown"
      ? kind
      : !expected
      ? "sqlglot fails"
      : own === other
      ? "agree"
      : "differ";
    counts.columns++;
    counts.edges += sources.length;
    counts[verdict]++;
    if (verdict === "agree" || verdict === "sqlglot fails") continue;
    console.log(`${verdict}: ${id}.${column}\n  Sluice:  ${own}\n  sqlglot: ${other}`);
  }
}
console.log(counts);
