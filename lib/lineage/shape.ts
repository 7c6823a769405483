import type { Span } from "../jinja/mod.ts";
import { copyOf, derivedFrom, oneOf, type Trace, UNKNOWN } from "./trace.ts";

/** One column of a relation. An expression without an alias may have no name. */
export interface Field {
  name?: string;
  trace: Trace;
  /** Its name is written in quotes, and so may differ from another in case alone. */
  quoted?: boolean;
  /** Only a property file or another query says that it exists. */
  assumed?: boolean;
  /** Its name is misspelt, and this is the likely one. Readers of that are not to blame. */
  meant?: string;
  /** Where the select list that makes it writes its name. */
  at?: number;
  /** Only for a query that is watched. Unlike `at`, it outlasts `*` and plain copies. */
  naming?: Naming;
}

/** Where a query first writes a column's name, and the type that it casts the value to. */
export interface Naming {
  span: Span;
  type?: string;
}

/** Columns that cannot be listed. One of any name but the `hidden` may be among them. */
export interface Unlisted {
  /** The resource in which such a column would have the same name. */
  node?: string;
  /** Where else it would come from. */
  trace?: Trace;
  hidden: readonly string[];
}

/**
 * The columns of a relation. One with `unlisted` is open: it has more columns than `fields`, and
 * their order is not known.
 */
export interface Shape {
  fields: readonly Field[];
  unlisted: readonly Unlisted[];
}

export const UNKNOWN_SHAPE: Shape = { fields: [], unlisted: [{ trace: UNKNOWN, hidden: [] }] };

export function isOpen(shape: Shape): boolean {
  return shape.unlisted.length > 0;
}

/** Tells whether the name of every column is known. */
export function isFullyNamed(shape: Shape): boolean {
  return !isOpen(shape) && shape.fields.every(({ name }) => name !== undefined);
}

export function sameName(a: string | undefined, b: string): boolean {
  return a === b || a?.length === b.length && a.toLowerCase() === b.toLowerCase();
}

/** Tells whether a database is sure to take two fields' names for the same. */
export function clash(a: Field, b: Field): boolean {
  if (a.name === undefined || a.assumed || b.assumed) return false;
  return a.quoted || b.quoted
    ? a.name === b.name && a.quoted === b.quoted
    : sameName(b.name, a.name);
}

/** Finds a field by name. Case counts only between names that differ in nothing else. */
export function fieldNamed<Named extends { name?: string }>(
  fields: readonly Named[],
  name: string,
): Named | undefined {
  return fields.find((field) => field.name === name) ??
    fields.find((field) => sameName(field.name, name));
}

/** Tells whether a relation is sure to have no column of this name. */
export function lacks(shape: Shape, name: string): boolean {
  return unlistedAs(shape.unlisted, name).length === 0 &&
    !shape.fields.some((field) => !field.name || answersTo(field, name));
}

/** Tells whether a field has a name, or would have but for a misspelling. */
export function answersTo(field: Field, name: string): boolean {
  return sameName(field.name, name) || sameName(field.meant, name);
}

/** Says where an unlisted column of this name could come from. */
export function unlistedAs(unlisted: readonly Unlisted[], name: string): Trace[] {
  return unlisted.flatMap(({ node, trace, hidden }) => {
    if (hidden.some((other) => sameName(other, name))) return [];
    if (node === undefined) return trace!;
    const copy = copyOf({ node, column: name });
    return trace ? oneOf([copy, trace]) : copy;
  });
}

/** Finds a column that a query names, and that therefore exists. */
export function columnIn({ fields, unlisted }: Shape, name: string): Field | undefined {
  const listed = fieldNamed(fields, name);
  if (listed) return listed;
  const [trace, ...rivals] = unlistedAs(unlisted, name);
  return trace && { name, trace: rivals.length === 0 ? trace : UNKNOWN };
}

/** Returns the columns of several relations side by side. */
export function sideBySide(shapes: readonly Shape[]): Shape {
  return {
    fields: shapes.flatMap(({ fields }) => fields),
    unlisted: shapes.flatMap(({ unlisted }) => unlisted),
  };
}

export function without({ fields, unlisted }: Shape, names: readonly string[]): Shape {
  return {
    fields: fields.filter(({ name }) => !names.some((dropped) => sameName(name, dropped))),
    unlisted: unlisted.map((it) => ({ ...it, hidden: [...it.hidden, ...names] })),
  };
}

/** Gives the first columns new names, as `t (a, b)` does. */
export function renamedInOrder(shape: Shape, names: readonly string[]): Shape {
  if (names.length === 0) return shape;
  if (isOpen(shape) || names.length > shape.fields.length) {
    return { ...UNKNOWN_SHAPE, fields: names.map((name) => ({ name, trace: UNKNOWN })) };
  }
  const fields = shape.fields.map((field, at) =>
    at < names.length ? { name: names[at], trace: field.trace } : field
  );
  return { fields, unlisted: [] };
}

/** Numbers the columns whose names are taken, as in `id`, `id_1`. */
export function withRepeatsNumbered(shape: Shape): Shape {
  const taken = new Set<string>();
  const fields = shape.fields.map((field) => {
    if (field.name === undefined) return field;
    let name = field.name;
    for (let count = 1; taken.has(name.toLowerCase()); count++) name = `${field.name}_${count}`;
    taken.add(name.toLowerCase());
    return name === field.name ? field : { ...field, name };
  });
  return { ...shape, fields };
}

/** Returns the trace of a value that is made of a whole row. */
export function wholeRow(shape: Shape): Trace {
  const traces = shape.fields.map(({ trace }) => trace);
  return derivedFrom(isOpen(shape) ? [...traces, UNKNOWN] : traces);
}
