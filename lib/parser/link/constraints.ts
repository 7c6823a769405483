import type { ColumnConstraint, GenericTestNode, ModelNode } from "../../manifest/mod.ts";
import { compareText, toRepr, toValue } from "../../python/mod.ts";
import { sha256 } from "../hashes.ts";
import type { NodeProperties } from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";
import { captureReference } from "../sql/static_capture.ts";

const UNIQUE_TESTS = ["unique", "unique_combination_of_columns"];

/** Puts constraints on a new model that has its columns, and seals its contract. */
export function applyConstraints(
  session: ParseSession,
  node: ModelNode,
  { constraints = [], origin }: NodeProperties,
): void {
  node.constraints = constraints;
  const ofColumns = Object.values(node.columns).flatMap((column) => column.constraints);
  const isKey = ({ type }: ColumnConstraint): boolean => type === "primary_key";
  const columnKeys = ofColumns.filter(isKey).length;
  if (columnKeys > 1 || columnKeys === 1 && constraints.some(isKey)) {
    const hint = "For a key of several columns, list them in one constraint of the model.";
    throw session.error(origin, "The model has more than one primary key", hint);
  }

  for (const { type, to } of [...constraints, ...ofColumns]) {
    if (type !== "foreign_key" || !to) continue;
    const target = captureReference(to);
    if (!target) {
      throw session.error(origin, `A foreign key's "to" must be a ref() or source(), but is ${to}`);
    }
    node.refs = [...node.refs, ...target.refs];
    node.sources = [...node.sources, ...target.sources];
  }

  if (!node.contract.enforced) return;
  if (node.language !== "sql") throw session.error(origin, "A Python model cannot have a contract");
  if (Object.keys(node.columns).length === 0) {
    const hint = "List every column with its data_type.";
    throw session.error(origin, "The model has a contract, but no columns", hint);
  }
  const { materialized } = node.config;
  const enforces = materialized === "table" || materialized === "incremental";
  if (!enforces && ofColumns.some((constraint) => constraint.warn_unsupported)) {
    const message = `The constraints of "${node.name}" have no effect on a ${materialized}. ` +
      "Set warn_unsupported: false to keep them as notes";
    session.warn("UnsupportedConstraintMaterialization", message, origin);
  }
  node.contract = { ...node.contract, checksum: contractChecksum(node, enforces) };
}

/** Returns the columns that constraints, or else tests, show to identify a row. */
export function primaryKeyOf(node: ModelNode, tests: readonly GenericTestNode[]): string[] {
  const isKey = ({ type }: ColumnConstraint): boolean => type === "primary_key";
  const declared = node.constraints.find(isKey)?.columns ??
    Object.values(node.columns).filter((c) => c.constraints.some(isKey)).map((c) => c.name);
  if (declared.length > 0 || tests.length === 0) return declared.toSorted();

  const named = (names: string[]): GenericTestNode[] =>
    tests.filter(({ test_metadata: { name }, depends_on }) =>
      names.includes(name) || depends_on.macros[0] === "macro.dbt.test_primary_key"
    );
  const unique = named(UNIQUE_TESTS);
  const notNull = named(["not_null"]).flatMap(testedColumns);
  const choices = [
    unique.flatMap(testedColumns).filter((column) => notNull.includes(column)),
    unique.filter((test) => test.config.enabled).flatMap(testedColumns),
    unique.flatMap(testedColumns),
  ];
  return [...new Set(choices.find((columns) => columns.length > 0))].sort();
}

function testedColumns({ test_metadata: { kwargs } }: GenericTestNode): string[] {
  const { column_name: column, combination_of_columns: columns } = kwargs;
  if (typeof column === "string") return [column];
  return Array.isArray(columns) ? columns.filter((each) => typeof each === "string") : [];
}

/** dbt hashes the text that Python prints for its objects, and `--state` compares the hashes. */
function contractChecksum(node: ModelNode, enforces: boolean): string {
  const columns = Object.values(node.columns).sort((a, b) => compareText(a.name, b.name)).map((c) =>
    `|${c.name}${c.data_type ?? "None"}${printed("ColumnLevelConstraint", c.constraints)}`
  );
  const model = node.config.materialized + printed("ModelLevelConstraint", node.constraints);
  return sha256(columns.join("") + (enforces ? model : ""));
}

function printed(className: string, constraints: readonly ColumnConstraint[]): string {
  const items = constraints.map(({ type, ...rest }) => {
    const fields = Object.entries(rest).map(([key, value]) => `${key}=${toRepr(toValue(value))}`);
    return `${className}(type=<ConstraintType.${type}: '${type}'>, ${fields.join(", ")})`;
  });
  return `[${items.join(", ")}]`;
}
