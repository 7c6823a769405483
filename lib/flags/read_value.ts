import { didYouMean, SluiceError } from "../errors/mod.ts";
import type { OptionKind, OptionSpec } from "./option_table.ts";

/** An option's value, before the flags that need more work are finished. */
export type OptionValue = boolean | number | string | string[] | null;

interface Reader {
  expected: string;
  /** Returns `undefined` for a value of the wrong kind. */
  read(given: unknown): OptionValue | undefined;
}

const BOOLEAN: Reader = {
  expected: "true or false",
  read(given) {
    const text = String(given).trim();
    if (/^(1|true|t|yes|y|on)$/i.test(text)) return true;
    return /^(0|false|f|no|n|off)$/i.test(text) ? false : undefined;
  },
};

const LIST: Reader = {
  expected: "a list of words",
  read(given) {
    if (typeof given === "string") return given.split(/\s+/).filter(Boolean);
    return Array.isArray(given) ? given.map(String) : undefined;
  },
};

const READERS: Record<OptionKind, Reader> = {
  switch: BOOLEAN,
  toggle: BOOLEAN,
  list: LIST,
  repeated: { ...LIST, read: (given) => LIST.read(typeof given === "string" ? [given] : given) },
  text: { expected: "text", read: (given) => typeof given === "string" ? given : undefined },
  integer: {
    expected: "a whole number",
    read: (given) => /^\s*[-+]?\d{1,15}\s*$/.test(String(given)) ? Number(given) : undefined,
  },
  yaml: {
    expected: "a YAML mapping",
    // JSON is YAML, so a mapping that is already data needs no writer.
    read: (given) => typeof given === "string" ? given : JSON.stringify(given),
  },
  datetime: {
    expected: "a date such as 2025-01-31 or 2025-01-31T08:00:00",
    read(given) {
      const parts = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ](\d\d?):(\d\d?):(\d\d?))?$/.exec(String(given));
      if (!parts) return undefined;
      const [y, m, d, ...time] = parts.slice(1).map((part) => (part ?? "").padStart(2, "0"));
      const text = `${y}-${m}-${d}T${time.join(":")}`;
      return new Date(`${text}Z`).toJSON()?.startsWith(text) ? text : undefined;
    },
  },
};

/** Checks what was given for an option. `origin` names the flag or variable in errors. */
export function readValue(spec: OptionSpec, given: unknown, origin: string): OptionValue {
  const { read, expected } = READERS[spec.kind];
  const value = read(given);
  if (value === undefined) {
    throw new SluiceError("Usage", `${origin} takes ${expected}, not ${JSON.stringify(given)}`);
  }
  const { choices } = spec;
  if (!choices) return value;
  const choose = (word: string): string => {
    if (choices.includes(word.toLowerCase())) return word.toLowerCase();
    throw new SluiceError("Usage", `${origin} takes one of ${choices.join(", ")}, not "${word}"`, {
      hint: didYouMean(word, choices),
    });
  };
  return Array.isArray(value)
    ? value.flatMap((entry) => entry.split(/\s+/)).map(choose)
    : choose(String(value));
}

/** Returns the value of an option that nobody set. */
export function defaultValue(spec: OptionSpec): OptionValue {
  if (spec.default !== undefined) return spec.default;
  if (spec.kind === "switch" || spec.kind === "toggle") return false;
  return spec.kind === "list" || spec.kind === "repeated" ? [] : null;
}
