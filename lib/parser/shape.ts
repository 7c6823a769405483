import { didYouMean } from "../errors/mod.ts";
import { type Data, entriesOf, isRecord, isTagged, toJson } from "../python/mod.ts";

export type KeyPath = (string | number)[];

/** Why data does not have a shape. */
export interface Misfit {
  keyPath: KeyPath;
  /** Completes a sentence that starts with the name of the key. */
  complaint: string;
  hint?: string;
}

/** The structure that the parser relies on. Data that lacks it cannot be read at all. */
export interface Shape {
  /** As in "must be …". */
  noun: string;
  /** Whether the data is of the right kind, without looking inside it. */
  admits(data: Data): boolean;
  inside?(data: Data): Misfit | undefined;
}

export const anything: Shape = { noun: "anything", admits: () => true };
export const text: Shape = { noun: "text", admits: (data) => typeof data === "string" };
export const boolean: Shape = {
  noun: "true or false",
  admits: (data) => typeof data === "boolean",
};
export const integer: Shape = { noun: "a whole number", admits: Number.isInteger };

export const number: Shape = {
  noun: "a number",
  admits: (data) => typeof data === "number" || isTagged(data) && data.$py === "float",
};

export const mapping: Shape = {
  noun: "a mapping",
  admits: (data) => isRecord(data) || entriesOf(data) !== undefined,
};

export function oneOf(...choices: string[]): Shape {
  return {
    noun: `one of ${choices.join(", ")}`,
    admits: (data) => choices.includes(data as string),
  };
}

export function matching(pattern: RegExp, noun: string): Shape {
  return { noun, admits: (data) => typeof data === "string" && pattern.test(data) };
}

export function listOf(item: Shape): Shape {
  return {
    noun: "a list",
    admits: Array.isArray,
    inside(data): Misfit | undefined {
      const items = data as Data[];
      for (let at = 0; at < items.length; at++) {
        const found = misfitOf(items[at], item);
        if (found) return { ...found, keyPath: [at, ...found.keyPath] };
      }
    },
  };
}

export function either(...shapes: Shape[]): Shape {
  return {
    noun: shapes.map((shape) => shape.noun).join(" or "),
    admits: (data) => shapes.some((shape) => shape.admits(data)),
    inside: (data) => shapes.find((shape) => shape.admits(data))?.inside?.(data),
  };
}

/** A mapping with known keys. One that is null counts as left out. `closed` refuses other keys. */
export function record(
  fields: Record<string, Shape>,
  { required = [], closed = false }: { required?: string[]; closed?: boolean } = {},
): Shape {
  const shapes = new Map(Object.entries(fields));
  return {
    noun: "a mapping",
    admits: isRecord,
    inside(data): Misfit | undefined {
      const given = data as Record<string, Data>;
      for (const key in given) {
        const shape = shapes.get(key);
        if (!shape && closed) {
          const hint = didYouMean(key, shapes.keys()) ??
            `The keys allowed here are ${[...shapes.keys()].join(", ")}.`;
          return { keyPath: [key], complaint: "is not a known key", hint };
        }
        const found = shape && given[key] !== null ? misfitOf(given[key], shape) : undefined;
        if (found) return { ...found, keyPath: [key, ...found.keyPath] };
      }
      const missing = required.find((key) => (given[key] ?? null) === null);
      return missing ? { keyPath: [], complaint: `needs the key "${missing}"` } : undefined;
    },
  };
}

/** Returns the first way in which `data` departs from `shape`. */
export function misfitOf(data: Data, shape: Shape): Misfit | undefined {
  if (shape.admits(data)) return shape.inside?.(data);
  const shown = toJson(data);
  const short = shown.length > 60 ? `${shown.slice(0, 57)}...` : shown;
  return { keyPath: [], complaint: `must be ${shape.noun}, but is ${short}` };
}

/** Writes a key path as in `models[0].columns`. */
export function formatKeyPath(keyPath: KeyPath): string {
  return keyPath.map((key, at) => typeof key === "number" ? `[${key}]` : at ? `.${key}` : key)
    .join("");
}
