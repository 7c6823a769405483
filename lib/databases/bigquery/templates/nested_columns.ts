import { field, optionalText } from "../../../adapters/template/mod.ts";
import { Dict, getItem, pairsOf, toStr, type Value } from "../../../python/mod.ts";

/** A documented column, whose members are those documented as `column.member`. */
interface Branch {
  /** Its type, and then its constraints. */
  declared: string | null;
  members: Map<string, Branch>;
}

function typeOf({ declared, members }: Branch): string | null {
  if (members.size === 0) return declared;
  const [kind = "", ...constraints] = declared?.trim().split(/\s+/) ?? [];
  const listed = Array.from(members, ([name, member]) => `${name} ${typeOf(member) ?? ""}`.trim());
  const struct = `struct<${listed.join(", ")}>`;
  return [kind.toLowerCase() === "array" ? `array<${struct}>` : struct, ...constraints].join(" ");
}

/** Folds columns with dotted names into structs. `constraints` holds SQL by column name. */
export function nestColumns(columns: Value, constraints: (name: string) => string | null): Dict {
  const root: Branch = { declared: null, members: new Map() };
  for (const [, column] of pairsOf(columns)) {
    const name = toStr(field(column, "name"));
    const branch = name.split(".").reduce(
      ({ members }, part) => members.getOrInsert(part, { declared: null, members: new Map() }),
      root,
    );
    const type = optionalText(field(column, "data_type"));
    branch.declared = type ? [type, constraints(name)].filter(Boolean).join(" ") : null;
  }
  return new Dict(Array.from(root.members, ([name, branch]) => {
    const own = { name, data_type: typeOf(branch) };
    const documented = pairsOf(getItem(columns, name) ?? new Dict());
    return [name, new Dict([...Object.entries(own), ...documented, ...Object.entries(own)])];
  }));
}

/** Returns the name and type of each member of a struct, and nothing for any other type. */
function membersOf(type: string): [name: string, type: string][] | undefined {
  const opening = /^\s*struct</i.exec(type)?.[0];
  if (!opening) return undefined;
  const members = [""];
  let depth = 0;
  for (const character of type.slice(opening.length)) {
    if ("<(".includes(character)) depth++;
    if (">)".includes(character) && depth-- === 0) {
      return members.map((member) =>
        /^\s*(`[^`]*`|\S*)(.*)/s.exec(member)!.slice(1) as [string, string]
      );
    }
    if (character === "," && depth === 0) members.push("");
    else members[members.length - 1] += character;
  }
  return undefined;
}

function rebuilt(path: string, type: string): string {
  const members = membersOf(type)?.map(([name, own]) =>
    `${rebuilt(`${path}.${name}`, own)} AS ${name}`
  );
  return members ? `IF(${path} IS NULL, NULL, STRUCT(${members.join(", ")}))` : path;
}

/** Selects a column. BigQuery assigns a struct's members by position, so they are put in order. */
export function inDeclaredOrder(column: string, type: string): string {
  return membersOf(type) ? `${rebuilt(column, type)} AS ${column}` : column;
}
