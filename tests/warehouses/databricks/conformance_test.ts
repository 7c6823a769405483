import { testConformance } from "../../conformance/suite.ts";
import { isEmulated, onWarehouse } from "../database.ts";

testConformance("databricks", onWarehouse(), {
  weeksStartOnMonday: true,
  // Sail cannot sort structs by a function. The macro is Spark's, and runs in that suite.
  unemulatedCalls: isEmulated() ? /^listagg/ : undefined,
  booleanDeletes: true,
  timestampOffset: "+00:00",
});
