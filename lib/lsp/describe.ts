import type { ColumnFacts } from "../check/mod.ts";
import { formatType, signatureOf } from "../jinja/mod.ts";
import { tabular, type VisibleColumn } from "../lineage/mod.ts";
import { type Macro, type Manifest, type Resource, searchName } from "../manifest/mod.ts";

/** Returns Markdown that says what a resource is. */
export function describe(resource: Resource): string {
  const parts = resource.resource_type === "macro" ? aboutMacro(resource) : aboutResource(resource);
  return parts.filter(Boolean).join("\n\n");
}

/** Returns Markdown that says what a column holds, and what it is made of. */
export function describeColumn(
  manifest: Manifest,
  { name, sources, isCopy }: VisibleColumn,
  { type, description }: ColumnFacts,
): string {
  const names = sources.flatMap(({ node, column }) => {
    const resource = tabular(manifest, node);
    return resource ? code(`${searchName(resource)}.${column}`) : [];
  });
  return [
    `column ${code(name)}${type ? ` ${code(type)}` : ""}`,
    description,
    names.length > 0 && `${isCopy ? "From" : "Computed from"} ${names.join(", ")}`,
  ].filter(Boolean).join("\n\n");
}

/** Returns Markdown that lists the columns of a CTE or of another input. */
export function describeTable(
  kind: string,
  name: string,
  columns: readonly (ColumnFacts & { name: string })[],
): string {
  const items = columns.map(({ name, type, description = "" }) => itemOf(name, type, description));
  return `${kind} ${code(name)}\n\n${items.join("\n")}`.trim();
}

/** How something is called. */
export interface Head {
  /** Its name with its parameters, and their types where it has any. */
  label: string;
  parameters: { name: string; label: string }[];
}

export function headOf(macro: Macro): Head {
  const { name, returns, ...signature } = signatureOf({ ...macro._start, text: macro.macro_sql });
  const parameters = signature.parameters.map(({ name, type, required }) => ({
    name,
    label: `${name}${type ? `: ${formatType(type)}` : ""}${required ? "" : " = …"}`,
  }));
  const listed = parameters.map(({ label }) => label).join(", ");
  return { label: `${name}(${listed})${returns ? ` -> ${formatType(returns)}` : ""}`, parameters };
}

function aboutMacro(macro: Macro): string[] {
  const described = macro.arguments.filter(({ description }) => description);
  return [
    `${code(headOf(macro).label)}, macro of ${code(macro.package_name)}`,
    macro.description,
    described.map(({ name, type, description }) => itemOf(name, type, description)).join("\n"),
  ];
}

function aboutResource(resource: Exclude<Resource, Macro>): string[] {
  if (resource.resource_type === "doc") {
    return [`docs block ${code(resource.name)}`, resource.block_contents];
  }
  const how = resource.resource_type === "model" ? ` (${resource.config.materialized})` : "";
  const where = "relation_name" in resource && resource.relation_name;
  const columns = "columns" in resource ? Object.values(resource.columns) : [];
  return [
    `${resource.resource_type} ${code(searchName(resource))}${how}${
      where ? `: ${code(where)}` : ""
    }`,
    resource.description ?? "",
    columns.map(({ name, data_type, description }) => itemOf(name, data_type, description)).join(
      "\n",
    ),
  ];
}

function itemOf(name: string, type: string | null | undefined, description: string): string {
  const text = description.trim().replaceAll("\n", "\n  ");
  return `- ${code(name)}${type ? ` ${code(type)}` : ""}${text ? `: ${text}` : ""}`;
}

/** A name may hold backticks, as Spark's do. */
function code(text: string): string {
  const fence = "`".repeat(
    1 + Math.max(0, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)),
  );
  return fence.length === 1 ? `\`${text}\`` : `${fence} ${text} ${fence}`;
}
