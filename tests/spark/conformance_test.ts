import { testConformance } from "../conformance/suite.ts";
import { onSpark, WITH_ICEBERG } from "./database.ts";

testConformance("spark", onSpark(WITH_ICEBERG), {
  updates: "file_format='iceberg'",
  // Iceberg leaves a dropped view's folder behind, and only its own tables can move in.
  afterView: "file_format='iceberg'",
  batches: "partition_by='day'",
});
