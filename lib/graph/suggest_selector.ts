import { closest } from "../errors/mod.ts";
import { type GraphMember, isGenericTest } from "../manifest/mod.ts";
import { versionedName } from "./members.ts";
import type { Criterion } from "./spec.ts";

type Names = (member: GraphMember) => readonly unknown[];

const ofType = (type: string): Names => (member) =>
  member.resource_type === type ? [member.name] : [];

/** Returns "a", "a.b" and "a.b.c" for the parts a, b and c. */
function prefixes(parts: readonly string[], separator: string): string[] {
  return parts.map((_, at) => parts.slice(0, at + 1).join(separator));
}

/** For each method that takes names, the values that would select a resource. */
const VALUES: Readonly<Record<string, Names>> = {
  fqn: (member) =>
    member.resource_type === "source" ? [] : [
      member.name,
      versionedName(member),
      ...prefixes(member.fqn, "."),
      ...prefixes(member.fqn.slice(1), "."),
    ],
  path: (member) => prefixes(member.original_file_path.split("/"), "/"),
  file: (member) => member.original_file_path.split("/").slice(-1),
  tag: (member) => "tags" in member ? member.tags : [],
  source: (member) =>
    member.resource_type === "source" ? prefixes([member.source_name, member.name], ".") : [],
  group: (member) => "group" in member ? [member.group] : [],
  package: (member) => [member.package_name],
  access: (member) => "access" in member ? [member.access] : [],
  test_name: (member) => isGenericTest(member) ? [member.test_metadata.name] : [],
  ...Object.fromEntries(
    ["exposure", "metric", "semantic_model", "saved_query", "unit_test"]
      .map((type) => [type, ofType(type)]),
  ),
};

/** What a bare word is often meant as. */
const FORGOTTEN_METHODS: readonly string[] = ["tag", "source"];

/** Returns what a criterion that selects nothing was probably meant to be, without its operators. */
export function suggestSelector(
  { methodName, call: { value, path } }: Criterion,
  members: readonly GraphMember[],
): string | undefined {
  const valuesOf = (names: Names = () => []): Set<string> =>
    new Set(members.flatMap(names).filter((name) => typeof name === "string"));
  if (methodName === "config") {
    const found = closest(value, valuesOf(({ config }) => [Reflect.get(config, path.join("."))]));
    return found && `config.${path.join(".")}:${found}`;
  }
  const isBare = ["fqn", "path", "file"].includes(methodName);
  const forgotten = isBare && FORGOTTEN_METHODS.find((name) => valuesOf(VALUES[name]).has(value));
  if (forgotten) return `${forgotten}:${value}`;
  const found = closest(value, valuesOf(VALUES[methodName]));
  return found && (isBare ? found : `${methodName}:${found}`);
}
