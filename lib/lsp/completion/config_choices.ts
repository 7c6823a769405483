import { CompletionItemKind } from "vscode-languageserver";
import { CONFIG_KEYS, type ConfigKey } from "../../generated/config_keys.ts";
import type { EditedFile } from "../edited_file.ts";
import type { ProjectNames } from "../project_names.ts";
import { type Choice, markdown } from "./choice.ts";
import { keywordOf, type OpenCall } from "./open_call.ts";

const FIRST = ["materialized", "unique_key", "incremental_strategy", "schema", "alias", "tags"];
/** The keys whose values are the resource's own columns. */
export const NAMES_COLUMNS =
  /^(unique_key|updated_at|check_cols|event_time|merge_\w+_columns|(cluster|partition)_by)$/;

/** The values that depend on the project or on its database. */
const VALUES: Record<string, (names: ProjectNames) => string[]> = {
  materialized: (names) => [
    ...["view", "table", "incremental", "ephemeral"],
    ...fromMacros(
      names,
      /^materialization_(?!(?:seed|snapshot|test|unit|clone|function)_[^_]+$)(.+)_[^_]+$/,
    ),
  ],
  incremental_strategy: (names) => [
    ...names.parsed.workspace.settings.dialect.incrementalStrategies,
    ...fromMacros(names, /^get_incremental_(.+)_sql$/, true),
  ],
  strategy: (names) => fromMacros(names, /^snapshot_(.+)_strategy$/),
  severity: () => ["error", "warn"],
  group: ({ manifest }) => Object.values(manifest.groups).map(({ name }) => name),
  tags: ({ manifest }) => Object.values(manifest.nodes).flatMap(({ tags }) => tags),
};

/** Lists the keys that a `config()` call can still be given. */
export function configKeys(file: EditedFile, offset: number, { before }: OpenCall): Choice[] {
  const given = before.map(keywordOf);
  const rank = ({ name }: ConfigKey): number =>
    FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length;
  return keysOf(file, offset).filter(({ name }) => /^\w+$/.test(name) && !given.includes(name))
    .sort((a, b) => rank(a) - rank(b))
    .map(({ name, description }) => ({
      label: name,
      text: `${name}=`,
      kind: CompletionItemKind.Property,
      documentation: markdown(description),
    }));
}

/** Lists the values of a key. Outside a string, those that are text bring their quotes. */
export function configValues(
  file: EditedFile,
  offset: number,
  key: string,
  inString: boolean,
): Choice[] {
  const values = Object.hasOwn(VALUES, key)
    ? VALUES[key](file.names)
    : keysOf(file, offset).find(({ name }) => name === key)?.values ?? [];
  return values.filter((value) => !inString || typeof value === "string").map((value) => ({
    label: String(value),
    text: inString || typeof value === "boolean" ? undefined : `'${value}'`,
    kind: CompletionItemKind.EnumMember,
  }));
}

function keysOf(file: EditedFile, offset: number): ConfigKey[] {
  const kind = file.nodeAt(offset)?.resource_type ??
    (/\{%[-+]?\s*(data_)?test\b/.test(file.text) ? "test" : "model");
  const { type, parents } = file.names.parsed.workspace.settings.dialect;
  return CONFIG_KEYS.filter(({ kinds, adapters }) =>
    kinds.includes(kind) && (adapters?.some((it) => it === type || parents.includes(it)) ?? true)
  );
}

function fromMacros(
  { manifest, macros }: ProjectNames,
  pattern: RegExp,
  ownOnly = false,
): string[] {
  return Object.values(manifest.macros).filter((it) => !ownOnly || !macros.isBuiltIn(it))
    .flatMap(({ name }) => pattern.exec(name)?.[1] ?? []);
}
