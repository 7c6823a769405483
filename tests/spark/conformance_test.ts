import { testConformance } from "../conformance/suite.ts";
import { onSpark, WITH_ICEBERG } from "./database.ts";

testConformance("spark", onSpark(WITH_ICEBERG), {
  updates: "file_format='iceberg'",
  batches: "partition_by='day'",
});
