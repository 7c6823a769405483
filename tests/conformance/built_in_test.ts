import { driverDatabase } from "./driver_database.ts";
import { testConformance } from "./suite.ts";

const POSTGRES_NEEDS = { batches: "unique_key='id'" };

testConformance("duckdb", "duckdb");
testConformance("postgres", "postgres", POSTGRES_NEEDS);
testConformance(
  "pglite",
  (root) => driverDatabase({ type: "pglite", path: "database" }, root),
  POSTGRES_NEEDS,
);
