import { didYouMean } from "../../errors/mod.ts";
import type { FunctionNode } from "../../manifest/mod.ts";
import { withDependencies } from "../capture.ts";
import { below } from "../origin.ts";
import type { Draft } from "../parse_file.ts";
import type { NodeProperties } from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";
import type { Patch } from "./match_properties.ts";

/** Returns the drafts with the body of each overload made a part of its function. */
export function gatherFunctions(session: ParseSession, drafts: Draft[], patches: Patch[]): Draft[] {
  const functions = drafts.filter(({ node }) => node.resource_type === "function");
  if (functions.length === 0) return drafts;
  const find = (package_name: string, name: string): Draft | undefined =>
    functions.find(({ node }) => node.name === name && node.package_name === package_name);
  const entries = patches.filter(({ properties }) => properties.section === "functions");
  const changes = new Map<Draft, Draft | null>();

  for (const { file: { package_name }, properties } of entries) {
    const main = find(package_name, properties.name);
    if (!main || !properties.overloads?.length) continue;
    const bodies = properties.overloads.map(({ defined_in: name }, at) => {
      const origin = below(properties.origin, "overloads", at, "defined_in");
      const body = find(package_name, name);
      if (!body) {
        const hint = didYouMean(name, functions.map(({ node }) => node.name)) ??
          `Add functions/${name}.sql.`;
        throw session.error(origin, `Cannot find the file of the overload "${name}"`, hint);
      }
      if (changes.has(body) || entries.some((entry) => entry.properties.name === name)) {
        const message = `"${name}" is already a function or an overload`;
        throw session.error(origin, message, "Give each overload a file of its own.");
      }
      changes.set(body, null);
      return body;
    });
    const join = (): Draft => withOverloads(main, properties, bodies);
    changes.set(main, session.tasks.memo("overloads", main, [properties, ...bodies], join));
  }

  // Before dbt Core 1.12 a .js file was no function, so there it takes an entry to make it one.
  for (const draft of session.flags.dbt_version === "1.11" ? functions : []) {
    const { language, name } = draft.node as FunctionNode;
    const hasEntry = entries.some(({ properties }) => properties.name === name);
    const hasTwin = functions.some((other) => other !== draft && other.node.name === name);
    if (language === "javascript" && (!hasEntry || hasTwin)) changes.set(draft, null);
  }
  return drafts.flatMap((draft) => changes.has(draft) ? changes.get(draft) ?? [] : draft);
}

function withOverloads(main: Draft, { overloads }: NodeProperties, bodies: Draft[]): Draft {
  const node: FunctionNode = {
    ...main.node as FunctionNode,
    overloads: overloads!.map((overload, at) => ({
      ...overload,
      raw_body: bodies[at].node.raw_code,
    })),
    _overload_origins: bodies.map(({ file, node }) => ({ path: file.location, ...node._start })),
  };
  const needs = bodies.map(({ capture }) => capture).reduce(withDependencies, main.capture);
  // One overload may call another, which is no edge from the function to itself.
  const functions = needs.functions.filter((path) =>
    path.at(-1) !== node.name || (path.at(-2) ?? node.package_name) !== node.package_name
  );
  return { ...main, node, capture: { ...main.capture, ...needs, functions } };
}
