import type { DataRecord } from "../../lib/python/mod.ts";
import { driverDatabase } from "../conformance/driver_database.ts";
import type { TestDatabase } from "../support/mod.ts";

/** Settings that let Iceberg tables live in the metastore, beside the others. */
export const WITH_ICEBERG: DataRecord = {
  server_side_parameters: {
    "spark.sql.catalog.spark_catalog": "org.apache.iceberg.spark.SparkSessionCatalog",
    "spark.sql.catalog.spark_catalog.type": "hive",
  },
};

/** Returns the settings of the server that `deno task test:spark` started. */
export function sparkOutput(): DataRecord {
  const port = Number(Deno.env.get("SLUICE_TEST_SPARK_PORT"));
  if (!port) throw new Error("Run `deno task test:spark`, or set SLUICE_TEST_SPARK_PORT");
  return { type: "spark", method: "thrift", host: "127.0.0.1", port, schema: "default" };
}

/** Returns a name for a schema that no other test uses. */
export function newSchema(): string {
  return `test_${crypto.randomUUID().slice(0, 8)}`;
}

/** Gives a test project a schema, which its queries start in. It goes when the server stops. */
export function onSpark(settings: DataRecord = {}): (root: string) => TestDatabase {
  return (root) => {
    const output = { ...sparkOutput(), schema: newSchema(), ...settings };
    return driverDatabase(output, root, `use ${output.schema};`);
  };
}
