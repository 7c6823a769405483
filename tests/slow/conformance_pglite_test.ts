import { driverDatabase } from "../conformance/driver_database.ts";
import { testConformance } from "../conformance/suite.ts";

testConformance(
  "pglite",
  (root) => driverDatabase({ type: "pglite", path: "database" }, root),
  { batches: "unique_key='id'" },
);
