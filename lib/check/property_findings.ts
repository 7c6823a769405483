import { didYouMean, type Place } from "../errors/mod.ts";
import { fieldNamed, isFullyNamed, parentsOf, type Tabular } from "../lineage/mod.ts";
import type { ModelNode, SemanticModel } from "../manifest/mod.ts";
import { sourcePath } from "../runners/mod.ts";
import type { Checking } from "./checking.ts";
import { type Finding, findingIn } from "./finding.ts";
import { missingColumn, missingIn, unquoted } from "./missing_columns.ts";
import { below } from "./places.ts";

/** The configs that hold columns or expressions, for each materialization that reads them. */
const COLUMN_CONFIGS: Record<string, string[]> = {
  incremental: ["unique_key"],
  snapshot: ["unique_key", "updated_at", "check_cols"],
};

/** Finds the documented, promised and configured columns that a resource lacks. */
export async function propertyFindings(checking: Checking, resource: Tabular): Promise<Finding[]> {
  const isPromised = resource.resource_type === "model" &&
    (resource.contract.enforced || resource._strict === true);
  return [
    ...await documentedColumns(checking, resource, isPromised),
    ...isPromised ? unpromisedColumns(checking, resource) : [],
    ...await configuredColumns(checking, resource),
  ];
}

async function documentedColumns(
  checking: Checking,
  resource: Tabular,
  isPromised: boolean,
): Promise<Finding[]> {
  // Stale documentation breaks nothing, and that of an installed package is not the user's to mend.
  if (!isPromised && resource.package_name !== checking.manifest.metadata.project_name) return [];
  const findings: Finding[] = [];
  for (const { name } of Object.values(resource.columns)) {
    if (!missingColumn(checking, resource, unquoted(name))) continue;
    // To test an expression, people list it as a column.
    const missing = /[(|*+:]| - /.test(name) && !isPromised
      ? (await missingIn(checking, resource, name))[0]
      : missingColumn(checking, resource, rootOf(name));
    if (!missing) continue;
    const place = columnPlace(checking, resource, name);
    findings.push(
      findingIn(resource, isPromised ? "contract" : "documented-column", { ...missing, place }),
    );
  }
  return findings;
}

/** `address.city` documents a field of the column `address`. */
function rootOf(name: string): string {
  return unquoted(unquoted(name).split(".")[0]).replace(/\[\d*\]$/, "");
}

function columnPlace({ places, analysis }: Checking, resource: Tabular, name: string): Place {
  const entry = places.entryOf(resource);
  const version = "version" in resource && resource.version !== null
    ? places.itemNamed(below(entry, "versions"), String(resource.version), "v")
    : undefined;
  const column = places.itemNamed(below(version, "columns"), name) ??
    places.itemNamed(below(entry, "columns"), name);
  if (column) return places.startOf(below(column, "name")!);
  // It is documented in the model's own file, or inherited from another entry.
  const path = sourcePath(resource, analysis.workspace.settings);
  return places.wordInFile(path, name) ?? (entry ? places.startOf(entry) : { path });
}

function unpromisedColumns(checking: Checking, model: ModelNode): Finding[] {
  const { shape, mistakes } = checking.traced.get(model.unique_id)!;
  if (!isFullyNamed(shape) || mistakes.length > 0) return [];
  const promised = Object.values(model.columns)
    .map(({ name }) => ({ name: rootOf(name) }));
  const unmet = promised.flatMap(({ name }) => fieldNamed(shape.fields, name) ? [] : name);
  return shape.fields.flatMap(({ name = "", at }) => {
    // A misspelling on either side has its finding already.
    if (
      fieldNamed(promised, name) || fieldNamed(Object.values(model.columns), name) ||
      didYouMean(name, unmet)
    ) return [];
    const { sql, workspace } = checking.analysis;
    const origin = at === undefined
      ? undefined
      : sql.originOf(model, false, { start: at, end: at + name.length });
    const entry = checking.places.entryOf(model);
    return findingIn(model, "contract", {
      message: `The column "${name}" is not among those that the model's properties promise`,
      hint: "List it there, or drop it from the query.",
      place: origin?.place ??
        (entry ? checking.places.startOf(entry) : { path: sourcePath(model, workspace.settings) }),
      calls: origin?.calls,
    });
  });
}

async function configuredColumns(checking: Checking, node: Tabular): Promise<Finding[]> {
  const findings: Finding[] = [];
  const { config } = node;
  for (const key of COLUMN_CONFIGS[String(config.materialized)] ?? []) {
    for (const expression of [config[key]].flat()) {
      if (typeof expression !== "string" || expression === "all") continue;
      for (const missing of await missingIn(checking, node, expression)) {
        const message = `${missing.message}, which its ${key} names`;
        const place = checking.places.inConfig(node, key, missing.name);
        findings.push(findingIn(node, "config", { ...missing, message, place }));
      }
    }
  }
  if (node.resource_type !== "model" || !node.contract.enforced) return findings;
  for (const name of node.constraints.flatMap(({ columns }) => columns)) {
    for (const missing of await missingIn(checking, node, name)) {
      const place =
        checking.places.wordIn(below(checking.places.entryOf(node), "constraints"), name) ??
          columnPlace(checking, node, name);
      findings.push(findingIn(node, "contract", { ...missing, place }));
    }
  }
  return findings;
}

/** Finds the columns that a semantic model reads, and that its model lacks. */
export async function semanticFindings(
  checking: Checking,
  model: SemanticModel,
): Promise<Finding[]> {
  const { places, manifest, analysis } = checking;
  const [relation] = parentsOf(manifest, model);
  const findings: Finding[] = [];
  for (const section of relation ? ["entities", "dimensions", "measures"] as const : []) {
    for (const { name: element, expr } of model[section]) {
      for (const missing of await missingIn(checking, relation, String(expr ?? element))) {
        const entry = places.itemNamed(below(places.entryOf(model), section), element);
        const place = places.wordIn(below(entry, expr === null ? "name" : "expr"), missing.name) ??
          { path: sourcePath(model, analysis.workspace.settings) };
        findings.push(findingIn(model, "semantic-model", { ...missing, place, element }));
      }
    }
  }
  return findings;
}
