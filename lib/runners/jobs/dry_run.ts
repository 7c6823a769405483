import { executeSql } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import { holdsRows, type ManifestNode } from "../../manifest/mod.ts";
import { call, type Kwargs, length, PyFunction, toStr, type Value } from "../../python/mod.ts";
import { callBuiltIn } from "./private_macros.ts";
import { relationTypeOf } from "./run_phase.ts";
import type { Work } from "./work.ts";

const KEPT = "ROWS KEPT (--empty)";

/** The strategies that do nothing when there are no new rows. */
const ROW_BY_ROW: readonly unknown[] = ["default", "append", "delete+insert", "merge"];
const STRATEGY_MACRO =
  /get_incremental_(default|append|delete_insert|merge)_sql$|merge_sql$|^materialization_incremental_/;
const WRITES =
  "delete\\s+from|update|(?:insert|merge)(?:\\s+(?:into|overwrite|table|or|replace))+|" +
  "truncate(?:\\s+table)?";

/** Whether this is `--empty` over a table of stored rows that is not to be replaced. */
export function isDryRun(work: Work, node: ManifestNode): boolean {
  const { flags } = work.thread.project.settings;
  if (!flags.empty || !holdsRows(node)) return false;
  const refreshes = node.config.full_refresh ?? flags.full_refresh;
  if (node.resource_type === "model" && refreshes) return false;
  return relationTypeOf(work.macroScope(), node) === "table";
}

/** Returns the node as a dry run builds it: it may gain columns, but loses and retypes none. */
export function withoutDrops<Node extends ManifestNode>(node: Node): Node {
  if (node.config.on_schema_change !== "sync_all_columns") return node;
  return { ...node, config: { ...node.config, on_schema_change: "append_new_columns" } };
}

/**
 * Keeps `--empty` from changing the rows that a node's table holds, whatever its materialization.
 * The main statement is sent only if it will do nothing, and a hook only if it writes elsewhere.
 */
export function keepStoredRows(scope: NodeScope, node: ManifestNode): void {
  const [statement, noop, runHooks] = ["statement", "noop_statement", "run_hooks"]
    .map((name) => scope.lookup(name)!);
  let inHooks = false;

  function guardedHooks(args: Value[], kwargs: Kwargs): Value {
    const outer = inHooks;
    inHooks = true;
    try {
      return call(runHooks, args, kwargs);
    } finally {
      inHooks = outer;
    }
  }

  function guardedStatement(args: Value[], kwargs: Kwargs): Value {
    const name = args[0] ?? kwargs.get("name") ?? null;
    if (name !== "main" && !inHooks) return call(statement, args, kwargs);
    const sql = toStr(call(kwargs.get("caller") ?? null, []));
    const caller = new PyFunction("caller", () => sql);
    const isSafe = name === "main" ? doesNothing(scope, node, sql) : !writesTo(node, sql);
    if (isSafe) return call(statement, args, new Map([...kwargs, ["caller", caller]]));
    if (name !== "main") {
      scope.project.host.log(`--empty leaves out a hook that writes to ${node.alias}`, true);
    }
    return call(noop, [name, KEPT], new Map([["caller", caller]]));
  }

  scope.define("run_hooks", new PyFunction("run_hooks", guardedHooks));
  scope.define("statement", new PyFunction("statement", guardedStatement));
}

function doesNothing(scope: NodeScope, node: ManifestNode, sql: string): boolean {
  const query = scope.lookup("sql") ?? null;
  if (node.resource_type === "snapshot" || query === null) return false;
  const { macros } = scope.project;
  // This also tries the query, which some strategies send only in the main statement.
  const firstRow = toStr(callBuiltIn(scope, "sluice_first_row_sql", [query]));
  const { table } = executeSql(scope.adapterHost, firstRow, { fetch: true });
  const isReplaced = (name: string): boolean =>
    STRATEGY_MACRO.test(name) && !macros.isBuiltIn(macros.preferred(name)!);
  return length(table) === 0 && withoutDrops(node) === node &&
    ROW_BY_ROW.includes(node.config.incremental_strategy ?? "default") &&
    !/not\s+matched\s+by\s+source/i.test(sql) && !macros.names().some(isReplaced);
}

function writesTo({ schema, alias }: ManifestNode, sql: string): boolean {
  const name = `(?:(?:\\S+\\.)?${RegExp.escape(schema)}\\.)?${RegExp.escape(alias)}`;
  return new RegExp(`\\b(?:${WRITES})\\s+(?:only\\s+)?${name}(?![\\w$.])`, "i")
    .test(sql.replaceAll(/["`]/g, ""));
}
