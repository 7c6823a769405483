import { formatType, signatureOf } from "../jinja/mod.ts";
import { type Macro, type Resource, searchName } from "../manifest/mod.ts";

/** Returns Markdown that says what a resource is. */
export function describe(resource: Resource): string {
  const parts = resource.resource_type === "macro" ? aboutMacro(resource) : aboutResource(resource);
  return parts.filter(Boolean).join("\n\n");
}

/** Returns a macro's name with its parameters, and their types where it has any. */
function headOf(macro: Macro): string {
  const { name, parameters, returns } = signatureOf({ ...macro._start, text: macro.macro_sql });
  const listed = parameters.map(({ name, type, required }) =>
    `${name}${type ? `: ${formatType(type)}` : ""}${required ? "" : " = …"}`
  );
  return `${name}(${listed.join(", ")})${returns ? ` -> ${formatType(returns)}` : ""}`;
}

function aboutMacro(macro: Macro): string[] {
  const described = macro.arguments.filter(({ description }) => description);
  return [
    `${code(headOf(macro))}, macro of ${code(macro.package_name)}`,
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

function itemOf(name: string, type: string | null, description: string): string {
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
