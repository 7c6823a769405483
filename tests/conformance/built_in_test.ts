import { testConformance } from "./suite.ts";

testConformance("duckdb", "duckdb");
testConformance("postgres", "postgres", { batches: "unique_key='id'" });
