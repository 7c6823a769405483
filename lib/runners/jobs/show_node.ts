import type { QueryResult } from "../../adapters/mod.ts";
import { toStr, toValue } from "../../python/mod.ts";
import type { Jobs } from "../protocol.ts";
import { compileNode, nodeScope } from "./compile_node.ts";
import type { Work } from "./work.ts";

/** Runs a node's query without building anything, and returns at most `limit` rows. */
export function showNode(work: Work, input: Jobs["show"][0]): QueryResult {
  const compiled = compileNode(work, input);
  const scope = nodeScope(work, input, compiled);
  const sql = scope.call(
    scope.project.macros.preferred("get_show_sql")!,
    [compiled.code, toValue(input.node.config.sql_header ?? null), input.limit],
  );
  const host = scope.adapterHost;
  const request = { sql: host.comment(toStr(sql)), begin: false, fetch: true };
  return host.request({ op: "execute", ...request }) as QueryResult;
}
