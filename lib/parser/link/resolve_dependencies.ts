import { type Place, SluiceError } from "../../errors/mod.ts";
import { placeOf } from "../../jinja/mod.ts";
import {
  type CodeNode,
  type Exposure,
  isExternal,
  type LookupKind,
  type ManifestIndex,
  type Resource,
  type SemanticResource,
  subjectOf,
  type Wanted,
} from "../../manifest/mod.ts";
import type { Origin } from "../origin.ts";
import type { ParseSession } from "../session.ts";

/** A resource that names others. */
export type Dependent = (CodeNode | Exposure | SemanticResource) & { _origin?: Origin };

/**
 * Returns the resource with `depends_on.nodes` filled in. A test of something that is missing or
 * disabled comes back disabled; for anything else that is an error.
 */
export function resolveDependencies<Member extends Dependent>(
  session: ParseSession,
  index: ManifestIndex,
  member: Member,
): Member {
  const ids: string[] = [];
  let enabled = true;
  const notFound = (kind: LookupKind, wanted: Wanted): SluiceError => {
    const error = index.notFound(kind, wanted);
    const { unread = {} } = session.inputs.upstream ?? {};
    if (wanted.package && Object.hasOwn(unread, wanted.package)) {
      error.report.hint = unread[wanted.package];
    }
    return error;
  };
  const add = (kind: LookupKind, wanted: Wanted): void => {
    try {
      const found = index.find(kind, member, wanted);
      if (found && kind === "ref") checkAccess(session, member, found, wanted);
      if (found) return void (ids.includes(found.unique_id) || ids.push(found.unique_id));
      if (member.resource_type !== "test") throw notFound(kind, wanted);
    } catch (thrown) {
      if (!(thrown instanceof SluiceError)) throw thrown;
      const place = placeOfCall(session, member, kind, wanted);
      throw thrown.within({ subject: subjectOf(member), place });
    }
    enabled = false;
    if (index.isDisabled(kind, wanted)) return;
    const { message, hint } = notFound(kind, wanted).report;
    const text = `Test "${member.name}" is left out. ${message}${hint ? `. ${hint}` : ""}`;
    session.tasks.warn("NodeNotFoundOrDisabled", text, placeOfCall(session, member, kind, wanted));
  };

  if ("sources" in member) {
    for (const path of member.sources) add("source", { name: path.join(".") });
  }
  for (const ref of member.refs) add("ref", ref);
  if ("metrics" in member && member.resource_type !== "metric") {
    for (const path of member.metrics) add("metric", { name: path.at(-1)!, package: path.at(-2) });
  }
  if ("functions" in member) {
    for (const path of member.functions) {
      add("function", { name: path.at(-1)!, package: path.at(-2) });
    }
  }
  if (ids.length === 0 && enabled) return member;
  const resolved = { ...member };
  resolved.depends_on = { macros: member.depends_on.macros, nodes: ids };
  if (!enabled) resolved.config = { ...member.config, enabled };
  return resolved;
}

function checkAccess(
  session: ParseSession,
  member: Dependent,
  target: Resource,
  wanted: Wanted,
): void {
  const { rootName, flags } = session;
  const crosses = member.package_name !== target.package_name;
  if (
    crosses && target.package_name === rootName && wanted.package !== rootName &&
    !flags.require_ref_searches_node_package_before_root
  ) {
    const message = `"${member.name}" of package "${member.package_name}" depends on ` +
      `${target.unique_id} of the root project, which may be unintended`;
    session.tasks.warn("PackageNodeDependsOnRootProjectNode", message, {
      path: member._origin!.path,
    });
  }
  if (target.resource_type !== "model" || target.access === "public") return;
  if (member.resource_type === "sql_operation") return;
  const { package_name: owner } = target;
  if (
    isExternal(target) && !session.projects.has(owner) &&
    session.inputs.upstream!.projects.includes(owner)
  ) {
    const message = `Model "${target.name}" is ${target.access} to the project "${owner}"`;
    const hint = 'Only its public models can be used here. Its owners can set "access: public".';
    throw new SluiceError("Parsing", message, { hint });
  }
  const group = "group" in member ? member.group : null;
  if (target.access === "private" && (!group || group !== target.group)) {
    const message = `Model "${target.name}" is private to the group "${target.group ?? ""}"`;
    const hint = "Put this in the same group, or make that model protected.";
    throw new SluiceError("Parsing", message, { hint });
  }
  if (crosses && session.projects.get(target.package_name)?.restrict_access) {
    const message =
      `Model "${target.name}" is ${target.access} to the package "${target.package_name}"`;
    throw new SluiceError("Parsing", message, { hint: "Only its public models can be used here." });
  }
}

/**
 * Finds the call in a node's code: the one that names `wanted`, or else one that computes a name.
 */
function placeOfCall(
  session: ParseSession,
  member: Dependent,
  kind: LookupKind,
  wanted: Wanted,
): Place {
  const origin = member._origin!;
  if (origin.keyPath || !("raw_code" in member) || "test_metadata" in member) {
    return session.locate(origin);
  }
  const name = kind === "source" ? wanted.name.split(".").at(-1)! : wanted.name;
  const calls = [...member.raw_code.matchAll(new RegExp(`\\b${kind}\\s*\\(([^()]*)\\)?`, "g"))];
  const call = calls.find(([, args]) => args.includes(`'${name}'`) || args.includes(`"${name}"`)) ??
    calls.find(([, args]) => /(?:^|,|~)\s*[a-z_]\w*\s*(?:$|[,~.[|])/i.test(args));
  if (!call) return origin;
  const source = { path: origin.path, text: member.raw_code, ...member._start };
  return placeOf(source, { start: call.index, end: call.index + call[0].length });
}
