import { methodTable, toList, toStr, type Value } from "../../../python/mod.ts";
import { type AdapterHost, type Methods, runMacro } from "../adapter_host.ts";
import { type Column, expectColumn, stringType } from "../column.ts";
import { columnDefinitions, modelConstraints } from "../constraints.ts";
import { expectRelation, Relation, relationOf } from "../relation.ts";

function columnsIn(host: AdapterHost, given: Value): Value {
  const relation = given instanceof Relation ? given.asStored() : given;
  return runMacro(host, "get_columns_in_relation", { relation });
}

/** Returns a relation's columns by name. `what` names the argument in an error. */
export function columnsOf(host: AdapterHost, relation: Value, what: string): Map<string, Column> {
  const columns = toList(columnsIn(host, expectRelation(relation, what))).map(expectColumn);
  return new Map(columns.map((column) => [column.name, column]));
}

/** The methods that read, compare and define columns. */
export const COLUMN_METHODS: Methods = methodTable<AdapterHost>({
  "get_columns_in_relation(relation)": columnsIn,
  "get_columns_in_table(schema, identifier)"(host, schema: Value, identifier: Value) {
    const name = { database: host.database, schema: toStr(schema), identifier: toStr(identifier) };
    return columnsIn(host, relationOf(host.dialect, host.quoting, name));
  },
  "get_pseudocolumns_for_relation(relation)": () => [],
  "get_missing_columns(from_relation, to_relation)"(host, from: Value, to: Value) {
    const wanted = columnsOf(host, from, "from_relation");
    const present = columnsOf(host, to, "to_relation");
    return [...wanted.values()].filter(({ name }) => !present.has(name));
  },
  "expand_target_column_types(from_relation, to_relation)"(host, from: Value, relation: Value) {
    if (!host.dialect.column.widensStrings) return null;
    const goals = columnsOf(host, from, "from_relation");
    for (const [column_name, column] of columnsOf(host, relation, "to_relation")) {
      const goal = goals.get(column_name);
      // Giving a length to a column that has none would narrow it.
      if (!goal || column.charSize === null || !column.canExpandTo(goal)) continue;
      const new_column_type = stringType(host.dialect, goal.stringSize());
      runMacro(host, "alter_column_type", { relation, column_name, new_column_type });
    }
    return null;
  },
  "render_raw_columns_constraints(raw_columns)": columnDefinitions,
  "render_raw_model_constraints(raw_constraints)": modelConstraints,
});
