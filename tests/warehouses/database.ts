import type { DataRecord } from "../../lib/python/mod.ts";
import { driverDatabase } from "../conformance/driver_database.ts";
import type { TestDatabase } from "../support/mod.ts";

function given(): { output: DataRecord; kind: "emulator" | "account" } {
  const text = Deno.env.get("SLUICE_TEST_WAREHOUSE");
  if (!text) throw new Error("No warehouse: run `deno task test:warehouses`");
  return JSON.parse(text);
}

/** Whether the tests run against an emulator, and so must leave out what it cannot do. */
export function isEmulated(): boolean {
  return given().kind === "emulator";
}

/** Returns the target under test, with a schema that no other test uses. */
export function warehouseOutput(settings: DataRecord = {}): DataRecord {
  // BigQuery's profiles have a second name for the schema.
  const { dataset: _dataset, ...output } = given().output;
  return { ...output, schema: `sluice_test_${crypto.randomUUID().slice(0, 8)}`, ...settings };
}

/** Gives a test project a schema of its own. On an account, it is dropped with the project. */
export function onWarehouse(settings: DataRecord = {}): (root: string) => TestDatabase {
  return (root) => {
    const output = warehouseOutput(settings);
    const database = driverDatabase(output, root);
    async function drop(): Promise<void> {
      // A schema that a test named may be the user's own.
      if (isEmulated() || "schema" in settings) return;
      for (const suffix of ["", "_dbt_test__audit"]) {
        await database.query(`drop schema if exists ${output.schema}${suffix} cascade`);
      }
    }
    return { ...database, drop };
  };
}
