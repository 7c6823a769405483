/** The parts of a schema that explain a violation. Annotations are passed down to every child. */
export interface SchemaNode {
  type?: string | string[];
  properties?: Record<string, unknown>;
  /** Words for what a `pattern` stands for. */
  "x-expected"?: string;
  /** dbt Core rejects unknown keys here. Elsewhere it ignores them. */
  "x-closed"?: boolean;
  /** dbt Core does not check this value. */
  "x-advisory"?: boolean;
  /** The adapters that read this key. */
  "x-adapters"?: string[];
  /** The kind of config that this object is, or that its `config` key is. */
  "x-config"?: string;
  "x-config-of"?: string;
  /** The name of the deprecation that using this key gives, and what to do instead. */
  "x-deprecation"?: string;
  "x-advice"?: string;
}

/** One of ajv's errors. */
export interface Violation {
  keyword: string;
  instancePath: string;
  params: {
    additionalProperty?: string;
    missingProperty?: string;
    allowedValues?: unknown[];
    limit?: number;
  };
  parentSchema: SchemaNode;
  data: unknown;
}

/** A compiled schema. After a call that gives false, `errors` says why. */
export interface Validator {
  (data: unknown): boolean;
  errors?: Violation[] | null;
}

export const project: Validator;
export const properties: Validator;
export const output: Validator;
export const packages: Validator;
export const selectors: Validator;
export const loom: Validator;
export const catalogs: Validator;
/** The validator and the keys of each kind of config. */
export const CONFIGS: Record<string, { validate: Validator; keys: string[] }>;
/** The types of adapter whose config keys the schemas list. */
export const DESCRIBED_TYPES: string[];
