import { testDriver } from "./driver_suite.ts";
import { newTarget, TYPES } from "./targets.ts";

for (const type of TYPES) {
  testDriver(
    type,
    (options) => newTarget(type, type === "pglite" ? { dbname: "shop" } : {}, options),
  );
}
