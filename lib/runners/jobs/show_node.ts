import type { QueryResult } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import { type Data, toStr, toValue } from "../../python/mod.ts";
import type { Jobs } from "../protocol.ts";
import { compileNode, nodeScope } from "./compile_node.ts";
import type { Work } from "./work.ts";

/** Runs a node's query without building anything, and returns at most `limit` rows. */
export function showNode(work: Work, input: Jobs["show"][0]): QueryResult {
  const compiled = compileNode(work, input);
  const scope = nodeScope(work, input, compiled);
  return firstRows(scope, compiled.code, input.node.config.sql_header ?? null, input.limit);
}

/** Returns at most `limit` rows of a query. `header` is SQL to run before it. */
export function firstRows(
  scope: NodeScope,
  code: string,
  header: Data,
  limit: number | null,
): QueryResult {
  const sql = scope.call(scope.project.macros.preferred("get_show_sql")!, [
    code,
    toValue(header),
    limit,
  ]);
  const host = scope.adapterHost;
  const request = { sql: host.comment(toStr(sql)), begin: false, fetch: true };
  return host.request({ op: "execute", ...request }) as QueryResult;
}
