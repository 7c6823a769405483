import { executeSql } from "../../adapters/mod.ts";
import { formatError, SluiceError } from "../../errors/mod.ts";
import type { Jobs, Outcome } from "../protocol.ts";
import { compileNode } from "./compile_node.ts";
import { resultVariables } from "./result_variables.ts";
import type { Work } from "./work.ts";

/** Runs an `on-run-start` or `on-run-end` hook. Only an error in its template is thrown. */
export function runHook(work: Work, input: Jobs["hook"][0]): Outcome {
  const { adapterHost } = work.macroScope();
  const overrides = input.atEnd ? resultVariables(work.thread) : {};
  const sql = sqlIn(compileNode(work, input, { overrides }).code);
  try {
    if (sql.trim() !== "") executeSql(adapterHost, sql);
    return { status: "success", message: null };
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return { status: "error", message: formatError(error.report) };
  }
}

/** `before_begin()` and its kin give a hook as JSON. */
function sqlIn(code: string): string {
  try {
    const hook = JSON.parse(code);
    return typeof hook?.sql === "string" ? hook.sql : code;
  } catch {
    return code;
  }
}
