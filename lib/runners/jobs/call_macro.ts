import type { Subject } from "../../context/mod.ts";
import {
  type Data,
  Dict,
  entriesOf,
  toData,
  toStr,
  toValue,
  type Value,
} from "../../python/mod.ts";
import { Table } from "../../tables/mod.ts";
import type { Jobs } from "../protocol.ts";
import type { Work } from "./work.ts";

/** Calls a macro outside any node and any transaction, as `run-operation` does. */
export function callMacro(work: Work, { id, kwargs, discard }: Jobs["macro"][0]): Data {
  const macro = work.thread.macro(id);
  const subject = work.thread.ask("resources", { section: "macros", id })[id];
  const scope = work.macroScope(subject as unknown as Subject);
  scope.adapterHost.request({ op: "clearTransaction" });
  const named = entriesOf(kwargs)!.map(([key, data]) =>
    [toStr(toValue(key)), toValue(data)] as const
  );
  const result = scope.call(macro, [], new Map(named));
  return discard ? null : toData(result instanceof Table ? rowsOf(result) : result);
}

/** Returns each row as a dict by column name. */
export function rowsOf(table: Table): Value[] {
  return table.rows.map((row) => new Dict(table.columnNames.map((name, at) => [name, row[at]])));
}
