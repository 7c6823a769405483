import { dirname, join } from "node:path";

const LAYERS = 10;
const MODELS_PER_YAML = 20;

/** Where a Postgres server listens, or else DuckDB. */
type Port = number | "duckdb";

const MACROS = `{% macro to_units(column, scale=2) -%}
  {{ return(adapter.dispatch('to_units', 'bench')(column, scale)) }}
{%- endmacro %}

{% macro default__to_units(column, scale) -%}
  round({{ column }} / 100.0, {{ scale }})
{%- endmacro %}
`;

/** Writes files into `root`, with a dbt_project.yml and a profile for the Postgres at `port`. */
export function writeProject(root: string, port: Port, files: Record<string, string>): void {
  const all = { "dbt_project.yml": "name: bench\nprofile: bench\n", ...files };
  for (const [path, text] of Object.entries(all)) {
    Deno.mkdirSync(dirname(join(root, path)), { recursive: true });
    Deno.writeTextFileSync(join(root, path), text);
  }
  writeProfile(root, "bench", port);
}

export function writeProfile(root: string, name: string, port: Port): void {
  const login = { host: "127.0.0.1", port, user: "postgres", password: "", dbname: "bench" };
  const database = port === "duckdb"
    ? { type: "duckdb", path: "bench.duckdb" }
    : { type: "postgres", ...login };
  const output = { ...database, schema: "analytics", threads: 4 };
  const profiles = { [name]: { target: "postgres", outputs: { postgres: output } } };
  Deno.writeTextFileSync(join(root, "profiles.yml"), JSON.stringify(profiles));
}

/** Returns the path of a generated model. */
export function modelPath(index: number, count: number): string {
  return `models/layer_${Math.floor(index * LAYERS / count)}/model_${index}.sql`;
}

/**
 * Returns the files of a project in ten layers, where each model joins two of the layer before.
 * Two models in five use a loop and a dispatched macro, and each has two tests.
 */
export function layeredProject(count: number, { tablesOnly = false } = {}): Record<string, string> {
  const width = count / LAYERS;
  const files: Record<string, string> = { "macros/to_units.sql": MACROS };
  for (let index = 0; index < count; index++) {
    const layer = Math.floor(index / width);
    const parent = (step: number): string =>
      `{{ ref('model_${(layer - 1) * width + (index * 7 + step) % width}') }}`;
    const input = layer === 0
      ? "(select n as id, n * 150 as cents from generate_series(1, 20) as t(n)) as a"
      : `${parent(0)} as a\njoin ${parent(3)} as b on b.id = a.id`;
    const extra = index % 5 < 2
      ? `,\n  {%- for scale in [0, 1, 2] %}
  {{ to_units('a.cents', scale) }} as units_{{ scale }}{{ ',' if not loop.last }}
  {%- endfor %}`
      : "";
    // Every other layer is stored, so that no query has to expand a deep tree of views.
    const materialized = tablesOnly || layer % 2 === 0 ? "table" : "view";
    files[modelPath(index, count)] =
      `{{ config(materialized='${materialized}') }}\nselect\n  a.id,\n  a.cents${extra}\nfrom ${input}\n`;

    const yaml = `models/properties/models_${Math.floor(index / MODELS_PER_YAML)}.yml`;
    files[yaml] = `${files[yaml] ?? "models:\n"}  - name: model_${index}
    description: Model ${index}, in layer ${layer}.
    columns:
      - name: id
        description: Identifies a row.
        data_tests: [unique, not_null]
`;
  }
  return files;
}

/** Returns a CSV file with a column of each common type. */
export function largeSeed(rows: number): string {
  const lines = Array.from({ length: rows }, (_, n) => {
    const day = new Date(Date.UTC(2020, 0, 1 + n % 1500)).toISOString().slice(0, 10);
    return `${n},name ${n % 997},${(n % 10_000) / 100},${day},${n % 3 === 0}`;
  });
  return `id,name,amount,day,active\n${lines.join("\n")}\n`;
}
