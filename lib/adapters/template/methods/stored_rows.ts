import { SluiceError } from "../../../errors/mod.ts";
import { type MethodBody, toStr, type Value } from "../../../python/mod.ts";
import type { AdapterHost } from "../adapter_host.ts";
import { fittingType, isMoment, lossCondition, mayRound } from "../column_types.ts";
import { executeSql } from "../execute_sql.ts";

/** The private methods with which the built-in macros protect the rows that a table holds. */
export const STORED_ROW_METHODS: Record<string, MethodBody<AdapterHost>> = {
  "fitting_type(stored, incoming)": (_host, stored: Value, incoming: Value) =>
    fittingType(toStr(stored), toStr(incoming)),
  "may_round(stored, incoming)": (_host, stored: Value, incoming: Value) =>
    mayRound(toStr(stored), toStr(incoming)),
  "loss_condition(column, from, to)": (_host, column: Value, from: Value, to: Value) =>
    lossCondition(toStr(column), toStr(from), toStr(to)),
  "is_moment_type(type)": (_host, type: Value) => isMoment(toStr(type)),
  /** Gives a query's rows. The database's refusal is reported under `purpose`. */
  "query_for(purpose, sql, hint)"(host, purpose: Value, sql: Value, hint: Value) {
    try {
      return executeSql(host, toStr(sql), { fetch: true }).table;
    } catch (error) {
      if (!(error instanceof SluiceError) || error.report.kind !== "Database") throw error;
      const [reason] = error.message.split("\n");
      throw new SluiceError("Database", `${toStr(purpose)}: ${reason}`, { hint: toStr(hint) });
    }
  },
};
