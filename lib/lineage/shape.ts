import { derivedFrom, type Trace, UNKNOWN } from "./trace.ts";

/** One column of a relation. An expression without an alias may have no name. */
export interface Field {
  name?: string;
  trace: Trace;
}

/** Says where a column of this name would come from, or gives nothing if there cannot be one. */
export type Unlisted = (name: string) => Trace | undefined;

/**
 * The columns of a relation. One with `unlisted` is open: it has more columns than `fields`, and
 * their order is not known.
 */
export interface Shape {
  fields: readonly Field[];
  unlisted: readonly Unlisted[];
}

export const UNKNOWN_SHAPE: Shape = { fields: [], unlisted: [() => UNKNOWN] };

export function isOpen(shape: Shape): boolean {
  return shape.unlisted.length > 0;
}

export function sameName(a: string | undefined, b: string): boolean {
  return a === b || a?.length === b.length && a.toLowerCase() === b.toLowerCase();
}

/** Finds a field by name. Case counts only between names that differ in nothing else. */
export function fieldNamed<Named extends { name?: string }>(
  fields: readonly Named[],
  name: string,
): Named | undefined {
  return fields.find((field) => field.name === name) ??
    fields.find((field) => sameName(field.name, name));
}

/** Finds a column that a query names, and that therefore exists. */
export function columnIn({ fields, unlisted }: Shape, name: string): Field | undefined {
  const listed = fieldNamed(fields, name);
  if (listed) return listed;
  const [trace, ...rivals] = unlisted.flatMap((lookUp) => lookUp(name) ?? []);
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
  const isKept = (name?: string): boolean => !names.some((dropped) => sameName(name, dropped));
  return {
    fields: fields.filter(({ name }) => isKept(name)),
    unlisted: unlisted.map((lookUp) => (name) => isKept(name) ? lookUp(name) : undefined),
  };
}

/** Gives the first columns new names, as `t (a, b)` does. */
export function renamedInOrder(shape: Shape, names: readonly string[]): Shape {
  if (names.length === 0) return shape;
  if (isOpen(shape)) {
    return { ...UNKNOWN_SHAPE, fields: names.map((name) => ({ name, trace: UNKNOWN })) };
  }
  const fields = shape.fields.map((field, at) => ({ ...field, name: names[at] ?? field.name }));
  return { fields, unlisted: [] };
}

/** Returns the trace of a value that is made of a whole row. */
export function wholeRow(shape: Shape): Trace {
  const traces = shape.fields.map(({ trace }) => trace);
  return derivedFrom(isOpen(shape) ? [...traces, UNKNOWN] : traces);
}
