// Builds the JSON Schemas of settings files. Only `deno task generate` loads this.

/** A JSON Schema. Keys that start with "x-" are described in lib/config/validation/validators.d.ts. */
export type Schema = Record<string, unknown>;

/** The keys of a mapping. A name that ends in "!" is required. */
export type Keys = Record<string, Schema>;

const JINJA = "\\{[{%]";

const described = (description: string | undefined, schema: Schema): Schema =>
  description ? { description, ...schema } : schema;

/** Editors see files unrendered, so text with Jinja in it stands in for any scalar. */
const orJinja = (type: string, words: string): Schema => ({
  type: [type, "string"],
  pattern: JINJA,
  "x-expected": words,
});

export const anything = (description?: string): Schema => described(description, {});

export const text = (description?: string): Schema => described(description, { type: "string" });

export const flag = (description: string): Schema =>
  described(description, orJinja("boolean", "true or false"));

export const whole = (description: string): Schema =>
  described(description, orJinja("integer", "a whole number"));

export const number = (description: string): Schema =>
  described(description, orJinja("number", "a number"));

export const textOrNumber = (description?: string): Schema =>
  described(description, { type: ["string", "number"] });

export const matching = (description: string, pattern: string, words: string): Schema => ({
  description,
  type: "string",
  pattern: `${pattern}|${JINJA}`,
  "x-expected": words,
});

/** One of the words in `choices`. */
export const choice = (description: string, choices: string): Schema => ({
  description,
  if: { type: "string", pattern: JINJA },
  else: { enum: choices.split(" ") },
});

export const list = (description: string | undefined, items: Schema): Schema =>
  described(description, { type: "array", items });

export const texts = (description: string): Schema => list(description, text());

export const textOrTexts = (description: string): Schema => ({
  ...texts(description),
  type: ["string", "array"],
});

/** A mapping with any keys. */
export const mapping = (description: string, values?: Schema): Schema => ({
  description,
  type: "object",
  ...values && { additionalProperties: values },
});

/** A mapping whose unknown keys dbt ignores. */
export function record(description: string | undefined, keys: Keys): Schema {
  const required = Object.keys(keys).filter((key) => key.endsWith("!")).map(bare);
  return described(description, {
    type: "object",
    properties: Object.fromEntries(Object.entries(keys).map(([key, value]) => [bare(key), value])),
    ...required.length > 0 && { required },
    additionalProperties: false,
  });
}

/** A mapping whose unknown keys dbt rejects. */
export const closed = (description: string | undefined, keys: Keys): Schema => ({
  ...record(description, keys),
  "x-closed": true,
});

/** A mapping that is meant to take keys of the user's own. */
export const open = (description: string | undefined, keys: Keys): Schema => ({
  ...record(description, keys),
  additionalProperties: true,
});

/** Lets the value be of further JSON types, unchecked. */
export const also = (types: string, schema: Schema): Schema =>
  schema.type ? { ...schema, type: [schema.type, types.split(" ")].flat() } : schema;

/** Lets the value be empty. */
export function nullable(schema: Schema): Schema {
  const choices = (schema.else as { enum?: unknown[] } | undefined)?.enum;
  if (choices) return { ...schema, else: { enum: [...new Set([...choices, null])] } };
  return [schema.type].flat().includes("null") ? schema : also("null", schema);
}

/** Applies `change` to the schema of each key. */
export const each = (change: (schema: Schema) => Schema, keys: Keys): Keys =>
  Object.fromEntries(Object.entries(keys).map(([key, schema]) => [key, change(schema)]));

/** Keys that may be left empty. */
export const optional = (keys: Keys): Keys => each(nullable, keys);

/** Marks a value that dbt does not check, so that a wrong one is only a warning. */
export const advisory = (schema: Schema): Schema => ({ ...schema, "x-advisory": true });

/** A value of which dbt checks only the JSON type. */
export const loose = (type: string, { description, ...schema }: Schema): Schema => ({
  description,
  type,
  allOf: [advisory(nullable(schema))],
});

export const deprecated = (name: string, advice: string, schema: Schema): Schema => ({
  ...schema,
  "x-deprecation": name,
  "x-advice": advice,
});

export const ref = (name: string, description?: string): Schema =>
  described(description, { $ref: `#/definitions/${name}` });

/** Chooses a schema by a key that the mapping has. */
export const ifKey = (key: string, then: Schema, otherwise?: Schema): Schema => ({
  if: { type: "object", required: [key] },
  then,
  ...otherwise && { else: otherwise },
});

/** What a database's schema.ts exports as `SCHEMA`. */
export interface DatabaseSchema {
  /** One target of a profile. */
  profile: Schema;
  /** Its own config keys, by group: `relation` (all that is built), `model`, `seed`, `source`, ... */
  configs?: Record<string, Keys>;
}

/** The `indexes` config, for the databases that have it. */
export const INDEX_KEYS: Keys = {
  indexes: list(
    "Indexes to create on the table.",
    open(undefined, {
      "columns!": texts("The indexed columns."),
      unique: flag("Refuse duplicate values."),
      type: text("The index method, such as btree or hash."),
    }),
  ),
};

function bare(key: string): string {
  return key.replace(/!$/, "");
}
