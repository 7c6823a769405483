import { testConformance } from "../../conformance/suite.ts";
import { onWarehouse } from "../database.ts";

testConformance("bigquery", onWarehouse(), {
  afterView: "full_refresh=true",
  batches: "partition_by={'field': 'day'}",
});
