import type { Case } from "./case_folder.ts";
import { CI_CASES } from "./ci_cases.ts";
import { READER_CASES } from "./reader_cases.ts";
import { STORED_CASES } from "./stored_cases.ts";

export const ALL_CASES: Case[] = [
  ...READER_CASES,
  ...CI_CASES,
  ...STORED_CASES,
];
