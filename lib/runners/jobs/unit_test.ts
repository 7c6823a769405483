import { EPHEMERAL_PREFIX } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { Fixture, UnitTest } from "../../manifest/mod.ts";
import {
  call,
  type Data,
  type DataRecord,
  defineFunction,
  type Optional,
  PyFunction,
  toStr,
  toValue,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { compiledFields, type Jobs, type Outcome, type Referent } from "../protocol.ts";
import { announce, renderCode } from "./compile_node.ts";
import { cteOf } from "./inject_ctes.ts";
import { type MainResult, mainResult, materialize } from "./materialize.ts";
import { rowDiff } from "./row_diff.ts";
import type { Work } from "./work.ts";

type Input = Jobs["unitTest"][0]["inputs"][number];

/** Some databases ignore what follows this many characters of a name. */
const SHORTEST_LIMIT = 63;

/** Runs a model's query on fixtures, and compares its rows with the expected ones. */
export function runUnitTest(work: Work, job: Jobs["unitTest"][0]): Outcome {
  const { test, node, subject, referents } = job;
  const inputs = new Map(job.inputs.map((input) => [input.referent.unique_id, input]));
  const names = cteNames(job.inputs.map(({ referent }) => referent));
  const cteName = ({ unique_id: id }: Referent): string => names.get(id)!;
  const used = new Set<Input>();
  const standIn = (scope: NodeScope, referent: Referent): Value => {
    const input = inputs.get(referent.unique_id);
    if (!input) {
      throw valueError(
        `The unit test gives no rows for ${referent.unique_id}, which the model reads`,
        "Add it under `given:`. Use `rows: []` if its rows do not matter.",
      );
    }
    used.add(input);
    return scope.relationOf({ alias: cteName(referent) }, { ephemeral: true });
  };

  const overrides = macroOverrides(work, test);
  const scope = work.scope(subject, { referents, standIn }, {
    overrides,
    vars: test.overrides?.vars,
  });
  const own = inputs.get(node.unique_id);
  if (own) used.add(own);
  scope.define("this", own ? EPHEMERAL_PREFIX + cteName(own.referent) : null);
  scope.define("env_var", envVarWith(scope, test));
  const ownCode = renderCode(scope, node);

  const ctes = Array.from(used, ({ referent, fixture }) => {
    return cteOf(referent.unique_id, cteName(referent), fixtureSql(work, referent, fixture));
  });
  const compiled = announce(work, test.unique_id, ownCode, ctes);
  const running = work.scope({ ...subject, ...compiledFields(compiled) }, { referents, standIn });
  try {
    materialize(running, "unit");
  } catch (error) {
    const hint = "Check the fixtures: each value must fit its column's type.";
    throw error instanceof SluiceError && error.report.kind === "Database"
      ? error.within({ hint })
      : error;
  }
  return verdict(mainResult(running));
}

/** Names each input's CTE, by id. A number in front tells apart those that a database would not. */
function cteNames(referents: Referent[]): Map<string, string> {
  const names = new Map<string, string>();
  const taken = new Set<string>();
  const keyOf = (name: string) => (EPHEMERAL_PREFIX + name).slice(0, SHORTEST_LIMIT).toLowerCase();
  for (const { unique_id: id, resource_type: type, alias } of referents) {
    if (names.has(id)) continue;
    const plain = type === "source" ? id.split(".").slice(2).join("__") : alias!;
    let name = plain;
    for (let count = 2; taken.has(keyOf(name)); count++) name = `${count}_${plain}`;
    taken.add(keyOf(name));
    names.set(id, name);
  }
  return names;
}

function fixtureSql(work: Work, referent: Referent, { rows, format }: Fixture): string {
  const { deferred } = referent;
  const scope = work.scope({
    ...referent,
    config: referent.config as DataRecord | undefined,
    package_name: referent.unique_id.split(".")[1],
    resource_type: referent.resource_type ?? "model",
    defer_relation: deferred && { ...deferred, relation_name: null },
  }, {});
  if (format === "sql") return scope.renderSnippet("<fixture>", String(rows ?? ""));
  return toStr(call(scope.lookup("get_fixture_sql")!, [toValue(rows ?? []), null]));
}

/** An overridden macro returns the given value. Overriding `x` or `dbt.x` overrides both. */
function macroOverrides(work: Work, test: UnitTest): Record<string, Value> {
  const { macros } = work.thread.project;
  const overrides: Record<string, Value> = {};
  const given = Object.entries<Data>(test.overrides?.macros ?? {});
  // Bare names come last, so that they win.
  given.sort(([a], [b]) => Number(b.includes(".")) - Number(a.includes(".")));
  for (const [name, data] of given) {
    const isMacro = name.includes(".") || macros.visibleFrom(test.package_name, name);
    const value = isMacro ? new PyFunction(name, () => toValue(data)) : toValue(data);
    const bare = name.replace(/^dbt\./, "");
    overrides[bare] = value;
    if (macros.inPackage("dbt", bare)) overrides[`dbt.${bare}`] = value;
  }
  return overrides;
}

function envVarWith(scope: NodeScope, test: UnitTest): Value {
  const variables = test.overrides?.env_vars ?? {};
  const usual = scope.lookup("env_var")!;
  return defineFunction("env_var", ["var", "default?"], (name: Value, fallback: Optional) => {
    if (Object.hasOwn(variables, toStr(name))) return toValue(variables[toStr(name)]);
    return call(usual, [name, fallback ?? null]);
  });
}

function verdict(main: MainResult): Outcome {
  const columns = main.columns().map((name) => name.toLowerCase());
  const side = columns.indexOf("actual_or_expected");
  const all = main.rows();
  const rowsOf = (name: string): Value[][] =>
    all.filter((row) => row[side] === name).map((row) => row.toSpliced(side, 1));
  const diff = rowDiff(columns.toSpliced(side, 1), rowsOf("expected"), rowsOf("actual"));
  const { response } = main;
  if (diff === undefined) return { status: "pass", message: null, failures: 0, response };
  return { status: "fail", message: diff, failures: 1, response };
}
