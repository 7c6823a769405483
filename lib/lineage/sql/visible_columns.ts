import type { Field } from "../shape.ts";
import type { ColumnRef } from "../trace.ts";
import { inputNamed, type Scope } from "./scope.ts";

/** A column that an expression can name. */
export interface VisibleColumn extends Pick<Field, "quoted" | "naming"> {
  name: string;
  /** The alias or table that has it, unless it is an item of the select list. */
  input?: string;
  /** The columns of the query's parents that it is made of. */
  sources: ColumnRef[];
  /** Its values are those of its sources, unchanged. */
  isCopy: boolean;
}

/** Lists the columns that can be named in a scope, the nearest first, or those of one input. */
export function visibleColumns(scope: Scope, qualifier?: string): VisibleColumn[] {
  const describe = (fields: readonly Field[], input?: string): VisibleColumn[] =>
    fields.flatMap(({ name, quoted, naming, trace: { sources, unchanged } }) =>
      name === undefined
        ? []
        : { name, quoted, naming, input, sources: [...sources.values()], isCopy: unchanged }
    );
  if (qualifier !== undefined) {
    const input = inputNamed(scope, qualifier);
    return describe(input?.shape.fields ?? [], input?.name);
  }
  const own = scope.inputs.flatMap(({ name, shape }) => describe(shape.fields, name));
  const aliases = describe(scope.aliases ?? []).filter((alias) =>
    !own.some(({ name }) => name === alias.name)
  );
  return [...own, ...aliases, ...scope.outer ? visibleColumns(scope.outer) : []];
}
