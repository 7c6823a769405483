import { ALL_CASES } from "./all_cases.ts";
import { testCases } from "./case_folder.ts";

// PGlite takes seconds to start for each step, so its turn is in tests/slow.
testCases(ALL_CASES, "postgres");
testCases(ALL_CASES, "duckdb");
