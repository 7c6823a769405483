import { type NodeScope, resourceObject, type Subject } from "../../context/mod.ts";
import { DBT_VERSIONS } from "../../flags/mod.ts";
import { getAttr, jsonDumps, Namespace, toStr, toValue } from "../../python/mod.ts";

/** Returns the text of the comment on a connection's queries. */
export function queryComment(scope: NodeScope, connection: string, node?: Subject): string {
  const { target, projects, flags } = scope.project.settings;
  const { comment } = projects.root.query_comment;
  if (comment === null) {
    // Tools that attribute a warehouse's queries to models look for exactly these keys.
    return jsonDumps(toValue({
      app: "dbt",
      dbt_version: DBT_VERSIONS[flags.dbt_version],
      profile_name: target.profile_name,
      target_name: target.target_name,
      ...node ? { node_id: node.unique_id } : { connection_name: connection },
    }));
  }
  if (comment === "") return "";
  const resource = node && resourceObject(node);
  const described = resource && new Namespace("node", (name) => {
    const found = getAttr(resource, name);
    return found === undefined ? "" : found;
  });
  // As a macro's body, the comment can use `return`.
  const text = `{% macro query_comment_macro(connection_name, node) -%} ${comment}{% endmacro %}`;
  const macro = scope.project.compileOwnMacro("<query-comment>", text);
  return toStr(macro.call(scope, [connection, described ?? null]) ?? "");
}
