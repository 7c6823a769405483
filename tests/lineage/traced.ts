import { syntaxOf } from "../../lib/databases/mod.ts";
import { columnLineage, type Lineage } from "../../lib/lineage/mod.ts";
import { Project } from "../../mod.ts";
import type { Manifest } from "../../lib/manifest/mod.ts";

/** `a` and `b` have known columns. Those of `x` and `y` are not known. */
const FILES = {
  "dbt_project.yml": "name: test",
  "models/sources.yml":
    "sources: [{name: s, tables: [{name: a}, {name: b}, {name: x}, {name: y}]}]",
  "models/m.sql":
    "{{ source('s', 'a') }} {{ source('s', 'b') }} {{ source('s', 'x') }} {{ source('s', 'y') }}",
};

const COLUMNS = {
  "source.test.s.a": ["id", "name", "amount"],
  "source.test.s.b": ["b_id", "id", "total"],
};

const manifest = (await Project.fromFiles(FILES)).manifest as unknown as Manifest;

/** Writes one node's lineage as lines such as `total derived a.amount b.total`. */
export function linesOf(origins: Lineage[string]): string[] {
  return Object.entries(origins).map(([name, { kind, sources }]) => {
    const names = sources.map(({ node, column }) => `${node.split(".").at(-1)}.${column}`);
    return [name, kind, ...names.sort()].join(" ");
  });
}

/** Traces a query over the tables `s.a`, `s.b`, `s.x` and `s.y`. `stored` is what it was built with. */
export async function traced(
  sql: string,
  dialect = "duckdb",
  stored: string[] = [],
): Promise<string[]> {
  const id = "model.test.m";
  const nodes = { [id]: { ...manifest.nodes[id], compiled_code: sql } };
  const columns = { ...COLUMNS, [id]: stored };
  return linesOf(
    (await columnLineage({ ...manifest, nodes }, {
      syntax: await syntaxOf({ type: dialect, parents: [] }),
      columns,
    }))[id],
  );
}
