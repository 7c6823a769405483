import { ALL_CASES } from "../safer/all_cases.ts";
import { testCases } from "../safer/case_folder.ts";

testCases(ALL_CASES, "pglite");
