import { Relation } from "../../adapters/mod.ts";
import { halfOf } from "../../adapters/template/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import {
  callMethod,
  Dict,
  getItem,
  isMapping,
  PyFunction,
  toRepr,
  type Value,
  valueError,
} from "../../python/mod.ts";
import type { BuildInput, Compiled, NodeInput, Outcome } from "../protocol.ts";
import { recordBackfill } from "./backfill_record.ts";
import { buildOverloads } from "./build_overloads.ts";
import { compileNode, nodeScope } from "./compile_node.ts";
import { isDryRun, keepStoredRows, withoutDrops } from "./dry_run.ts";
import { underLock } from "./lock_late.ts";
import { mainResult, materialize } from "./materialize.ts";
import { versionPointer } from "./version_pointer.ts";
import type { Work } from "./work.ts";

/** A later batch adds to the table that the first one built, also under `--full-refresh`. */
const CONTINUING: Record<string, Value> = {
  is_incremental: new PyFunction("is_incremental", () => true),
  should_full_refresh: new PyFunction("should_full_refresh", () => false),
};

const STRICT_CHECK = "sluice_assert_documented_columns";

/** Builds a model, seed, snapshot or function, or one batch of a microbatch model. */
export function buildNode(work: Work, input: BuildInput): Outcome {
  const { node } = input;
  const { dialect } = work.thread.project.settings;
  const runsPython = halfOf(dialect).methods?.has("submit_python_job");
  if (node.resource_type === "model" && node.language === "python" && !runsPython) {
    throw new SluiceError("Runtime", `Sluice cannot run Python models on ${dialect.type}`, {
      hint: "Rewrite the model in SQL, or leave it out with --exclude.",
    });
  }
  const compile = () => node.resource_type === "seed" ? undefined : compileNode(work, input);
  const build = (compiled?: Compiled): Outcome => materializeNode(work, input, compiled);
  return input.locked ? build(compile()) : underLock(work, node, compile, build);
}

function materializeNode(work: Work, input: BuildInput, compiled?: Compiled): Outcome {
  const { node } = input;
  const isDry = input.keepsRows ?? isDryRun(work, node);
  const built = isDry ? { ...input, node: withoutDrops(node) } : input;
  const scope = nodeScope(work, built, compiled, input.continues ? { overrides: CONTINUING } : {});
  if (isDry) keepStoredRows(scope, node);
  if (input.backfill) recordBackfill(scope, node, input.backfill);
  if (node.resource_type === "model" && node._strict) checkDocumentedColumns(scope);
  const returned = materialize(scope, node.config.materialized);
  if (node.resource_type !== "function") cacheRelations(scope, returned);
  const pointer = node.resource_type === "model" && versionPointer(scope, node);
  if (pointer) {
    const code = `select * from ${node.relation_name}`;
    const view = nodeScope(work, { node: pointer, referents: input.referents }, { code, ctes: [] });
    cacheRelations(view, materialize(view, "view"));
  }
  if (!compiled?.overloads?.length) return succeeded(scope);
  return { ...succeeded(scope), ...buildOverloads(work, built, compiled.overloads) };
}

/** Makes a node's relation from the one in the `--state` manifest. */
export function cloneNode(work: Work, input: NodeInput): Outcome {
  const { relation_name: original } = input.node.defer_relation ?? {};
  const compiled = original ? { code: `select * from ${original}`, ctes: [] } : undefined;
  const scope = nodeScope(work, input, compiled);
  cacheRelations(scope, materialize(scope, "clone"));
  return scope.results.get("main") ? succeeded(scope) : { status: "success", message: "No-op" };
}

function succeeded(scope: NodeScope): Outcome {
  const { response } = mainResult(scope);
  return { status: "success", message: response._message, response };
}

/** Checks before anything is built, but after the pre-hooks, which may make what the query reads. */
function checkDocumentedColumns(scope: NodeScope): void {
  const hooks = scope.lookup("pre_hooks") as Value[];
  if (hooks.length > 0) hooks.push(Dict.of({ sql: `{{ ${STRICT_CHECK}() }}`, transaction: true }));
  else scope.call(scope.project.macros.inPackage("dbt", STRICT_CHECK)!);
}

function cacheRelations(scope: NodeScope, returned: Value): void {
  const relations = isMapping(returned) ? getItem(returned, "relations") : undefined;
  if (!Array.isArray(relations) || !relations.every((item) => item instanceof Relation)) {
    const given = typeof returned === "string" ? "nothing" : toRepr(returned);
    throw valueError(
      `A materialization must return the relations that it made, but this one returned ${given}`,
      "End it with {{ return({'relations': [target_relation]}) }}.",
    );
  }
  for (const relation of relations) {
    const built = callMethod(relation, "incorporate", [], new Map([["dbt_created", true]]));
    callMethod(scope.builtIn("adapter")!, "cache_added", [built]);
  }
}
