import { testConformance } from "../../conformance/suite.ts";
import { onWarehouse } from "../database.ts";

testConformance("databricks", onWarehouse(), {
  weeksStartOnMonday: true,
  timestampOffset: "+00:00",
});
