import { SluiceError } from "../errors/mod.ts";
import type { ColumnConstraint, Manifest, ModelNode } from "../manifest/mod.ts";
import type { MethodContext } from "./method.ts";
import { sameData } from "./same_data.ts";

/**
 * Tells whether a model's contract differs. A change that breaks its consumers is an error for a
 * versioned model and a warning for any other.
 */
export function contractChanged(now: ModelNode, old: ModelNode, context: MethodContext): boolean {
  if (!old.contract?.enforced) return now.contract.enforced;
  if (now.contract.enforced && sameData(termsOf(now), termsOf(old))) return false;
  report(now, breakingChanges(now, old, context), context);
  return true;
}

/** Reports each contracted model that was deleted or disabled before its deprecation date. */
export function checkRemovedContracts(before: Manifest, context: MethodContext): void {
  const { nodes, disabled } = context.manifest;
  for (const old of Object.values(before.nodes)) {
    if (old.resource_type !== "model" || old.unique_id in nodes) continue;
    const kept = disabled[old.unique_id]?.[0] as ModelNode | undefined;
    const model = kept ?? old;
    if (!model.contract?.enforced) continue;
    if (model.deprecation_date && Date.parse(model.deprecation_date) < Date.now()) continue;
    report(model, [`${old.unique_id} was ${kept ? "disabled" : "deleted or renamed"}`], context);
  }
}

function termsOf(model: ModelNode): unknown {
  const columns = Object.values(model.columns).map((
    column,
  ) => [column.name, [column.data_type ?? null, column.constraints.map(constraintTerms)]]);
  return {
    columns: Object.fromEntries(columns),
    table: holdsConstraints(model) &&
      [model.config.materialized, model.constraints.map(constraintTerms)],
  };
}

/** Compiling turns a foreign key's `ref()` into a relation, so only the table's name is kept. */
function constraintTerms(constraint: ColumnConstraint): unknown {
  const table = constraint.to?.replace(/,\s*(v|version)\s*=.*/, "").match(/\w+(?=\W*$)/)?.[0];
  return {
    ...constraint,
    to: table?.replace(/_v\d+$/, "") ?? null,
    to_columns: constraint.to_columns ?? [],
  };
}

function holdsConstraints(model: ModelNode): boolean {
  return ["table", "incremental"].includes(model.config.materialized);
}

function breakingChanges(now: ModelNode, old: ModelNode, context: MethodContext): string[] {
  const { enforces = (type: string) => type !== "custom" } = context;
  const dropped = (
    before: ColumnConstraint[],
    after: ColumnConstraint[],
    where: string,
  ): string[] =>
    before
      .filter((constraint) => holdsConstraints(old) && enforces(constraint.type))
      .filter((a) => !after.some((b) => sameData(constraintTerms(a), constraintTerms(b))))
      .map(({ name, type }) => `the constraint "${name ?? type}" was removed from ${where}`);

  const changes = now.contract.enforced ? [] : ["the contract is no longer enforced"];
  for (const [name, was] of Object.entries(old.columns)) {
    if (!Object.hasOwn(now.columns, name)) {
      changes.push(`the column "${name}" was removed`);
      continue;
    }
    const is = now.columns[name];
    if (baseType(was.data_type) !== baseType(is.data_type)) {
      changes.push(`the column "${name}" changed from ${was.data_type} to ${is.data_type}`);
    }
    changes.push(...dropped(was.constraints, is.constraints, `the column "${name}"`));
  }
  changes.push(...dropped(old.constraints, now.constraints, "the model"));
  const constrained = [old, ...Object.values(old.columns)].some((it) => it.constraints.length > 0);
  if (constrained && holdsConstraints(old) && !holdsConstraints(now)) {
    const [was, is] = [old.config.materialized, now.config.materialized];
    changes.push(`the materialization changed from ${was} to ${is}, which enforces no constraints`);
  }
  return changes;
}

/** A new length, precision or letter case breaks nothing. */
function baseType(type: string | null | undefined): string | undefined {
  return type?.split("(")[0].trim().toLowerCase();
}

function report(model: ModelNode, changes: string[], { events }: MethodContext): void {
  if (changes.length === 0) return;
  const place = { path: model.original_file_path };
  const message = [`Breaking change to the contract of ${model.name}:`, ...changes].join("\n- ");
  if ((model.version ?? null) === null) {
    return events.warn("UnversionedBreakingChange", message, place);
  }
  throw new SluiceError("Runtime", message, {
    subject: `model ${model.name}`,
    place,
    hint: "Make the change in a new version of the model, and give this one a deprecation_date.",
  });
}
