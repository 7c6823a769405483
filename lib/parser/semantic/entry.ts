import { SluiceError } from "../../errors/mod.ts";
import type { Filter, SemanticBase, SemanticConfig } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { SemanticFile, SemanticSection } from "../semantic_seam.ts";
import { formatKeyPath, type KeyPath, misfitOf } from "../shape.ts";
import { CONFIG_SHAPE } from "./entry_shapes.ts";

/** A value as YAML gives it once its shape is checked: any key but a name may be left out. */
export type Written<Built, Changed = unknown> =
  & { [Key in Exclude<keyof Built, keyof Changed>]?: Built[Key] | null }
  & Changed;

/** One entry of a property file. */
export interface Entry {
  file: SemanticFile;
  /** From the top of the file. */
  keyPath: KeyPath;
}

/** A condition or several, as written. */
export type WrittenFilter = string | string[] | null | undefined;

const TYPES = {
  semantic_models: "semantic_model",
  metrics: "metric",
  saved_queries: "saved_query",
} as const;

/** Returns the fields that every semantic resource has, with its config resolved. */
export function baseOf(
  entry: Entry,
  section: SemanticSection,
  written: { name: string; config?: DataRecord | null },
): SemanticBase {
  const { file } = entry;
  const { name } = written;
  const fqn = [...file.fqnPrefix, name];
  const resolved = file.configure(section, fqn, written.config ?? {});
  const misfit = misfitOf(resolved.config, CONFIG_SHAPE);
  if (misfit) {
    const keyPath = ["config", ...misfit.keyPath];
    throw entryError(entry, keyPath, `${formatKeyPath(keyPath)} ${misfit.complaint}`, misfit.hint);
  }
  const config = { enabled: true, group: null, meta: {}, ...resolved.config } as SemanticConfig;
  return {
    name,
    package_name: file.package_name,
    path: file.path,
    original_file_path: file.original_file_path,
    unique_id: `${TYPES[section]}.${file.package_name}.${name}`,
    fqn,
    metadata: null,
    config,
    unrendered_config: resolved.unrendered_config,
    depends_on: { macros: [], nodes: [] },
    refs: [],
    created_at: file.created_at,
    group: config.group,
    _key_path: entry.keyPath,
  };
}

/** Builds the error for a mistake at `keyPath` inside an entry. */
export function entryError(
  entry: Entry,
  keyPath: KeyPath,
  message: string,
  hint?: string,
): SluiceError {
  const place = entry.file.placeOf([...entry.keyPath, ...keyPath]);
  return new SluiceError("Parsing", message, { place, hint });
}

/** Renders a description that may be left out. */
export function descriptionOf(
  { file }: Entry,
  written: { description?: string | null },
): string | null {
  return written.description ? file.describe(written.description) : written.description ?? null;
}

export function filterOf(written: WrittenFilter): Filter | null {
  if (written === null || written === undefined) return null;
  return { where_filters: [written].flat().map((text) => ({ where_sql_template: text })) };
}

/** Returns an expression as text. YAML reads `1` as a number and `true` as a boolean. */
export function expressionOf(written: string | number | boolean | null = null): string | null {
  if (typeof written === "boolean") return written ? "True" : "False";
  return written === null ? null : String(written);
}

/** Returns a choice in the lower case that the manifest has. */
export function lowered<Choice extends string>(choice: Choice): Choice {
  return choice.toLowerCase() as Choice;
}
