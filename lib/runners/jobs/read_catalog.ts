import { relationOf } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import {
  type DataRecord,
  isMapping,
  PySet,
  toData,
  typeName,
  type Value,
} from "../../python/mod.ts";
import { Table } from "../../tables/mod.ts";
import type { Jobs } from "../protocol.ts";
import { rowsOf } from "./call_macro.ts";
import type { Work } from "./work.ts";

/** Asks one database for the columns of some relations, or of all that share their schemas. */
export function readCatalog(
  work: Work,
  { resources, wholeSchemas }: Jobs["catalog"][0],
): DataRecord[] {
  const { dialect, projects } = work.thread.project.settings;
  const relations = resources.map((each) => relationOf(dialect, projects.root.quoting, each));
  const kwargs = new Map<string, Value>([["information_schema", relations[0].informationSchema()]]);
  if (wholeSchemas) {
    kwargs.set("schemas", new PySet(resources.map(({ schema }) => schema?.toLowerCase() ?? null)));
  } else {
    kwargs.set("relations", new PySet(relations));
  }
  const macro = wholeSchemas ? "get_catalog" : "get_catalog_relations";
  const result = work.macroScope().adapterHost.callMacro(macro, [], kwargs);
  // A database without an information schema has to put its rows together in the macro.
  const rows = result instanceof Table ? rowsOf(result) : result;
  if (Array.isArray(rows) && rows.every(isMapping)) return toData(rows) as DataRecord[];
  throw new SluiceError("Runtime", `The macro ${macro} returned a ${typeName(result)}`, {
    hint: "Return a query's table or a list of dicts, with one row for each column.",
  });
}
