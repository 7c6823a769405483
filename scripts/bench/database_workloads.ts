import { cpSync } from "node:fs";
import { join } from "node:path";
import { resetDatabase, runSql } from "./database.ts";
import { largeSeed, layeredProject, writeProject } from "./generate.ts";
import type { Measurement } from "./measure.ts";
import type { Workload } from "./workload.ts";

/** How far away the distant database is. */
export const ROUND_TRIP_MS = 40;

const MILLION_ROWS = `{% macro fetch() %}
  {% set rows = run_query("select n, 'name ' || n, n / 100.0 from generate_series(1, 1000000) as n") %}
  {{ print(rows | length) }}
{% endmacro %}`;

const TEN_MILLION = `{{ config(materialized='table', unique_key='id', schema=var('side')) }}
select n as id, 'name ' || n % 997 as name,
  n % 10000 + {{ '(n % 1000 = 0)::int' if var('side') == 'new' else 0 }} as cents
from generate_series(1, 10000000) as n`;

const FULL_JOIN =
  `select count(*) filter (where a.id is null), count(*) filter (where b.id is null),
  count(*) filter (where a.name is distinct from b.name),
  count(*) filter (where a.cents is distinct from b.cents)
from analytics_old.large a full join analytics_new.large b on a.id = b.id`;

/** Returns the workloads that use a database. `distantPort` leads to the same server as `port`. */
export function databaseWorkloads(port: number, distantPort: number): Workload[] {
  const project =
    (files: Record<string, string>, at: number | "duckdb" = port) => (root: string) => {
      writeProject(root, at, files);
      return resetDatabase(port);
    };
  // The first, untimed run builds the tables.
  const rebuild = (count: number, where: string, at: number | "duckdb"): Workload => ({
    name: `\`build\`, ${count} models, ${where}`,
    args: ["build"],
    create: project(layeredProject(count, { tablesOnly: true }), at),
    before: (_, run) => run(["parse"]),
  });
  return [
    rebuild(200, `Postgres ${ROUND_TRIP_MS} ms away`, distantPort),
    rebuild(500, "local Postgres", port),
    rebuild(500, "DuckDB", "duckdb"),
    {
      name: "`seed`, 100,000 rows",
      args: ["seed"],
      create: project({ "seeds/large.csv": largeSeed(100_000) }),
      before: () => resetDatabase(port),
    },
    {
      name: "`run_query` of a million rows",
      args: ["run-operation", "fetch"],
      create: project({ "macros/fetch.sql": MILLION_ROWS }),
    },
    diffWorkload(port, project({ "models/large.sql": TEN_MILLION })),
  ];
}

function diffWorkload(port: number, create: Workload["create"]): Workload {
  let isBuilt = false;
  return {
    name: "`diff`, ten million rows",
    args: ["diff", "--state", "old", "--vars", "side: new"],
    alone: true,
    create,
    async before(root, run): Promise<void> {
      if (isBuilt) return;
      await run(["run", "--vars", "side: old"]);
      cpSync(join(root, "target"), join(root, "old"), { recursive: true });
      await run(["run", "--vars", "side: new"]);
      await runSql(port, "bench", "vacuum analyze");
      isBuilt = true;
    },
    baseline: {
      name: "A full join written by hand",
      prepare: () =>
        Promise.resolve(async (): Promise<Measurement> => ({
          seconds: await runSql(port, "bench", FULL_JOIN),
        })),
    },
  };
}
