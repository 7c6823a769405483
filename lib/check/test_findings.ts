import { isFullyNamed, parentsOf, type Tabular, tabular } from "../lineage/mod.ts";
import type {
  Fixture,
  GenericTestNode,
  Manifest,
  ManifestIndex,
  UnitTest,
} from "../manifest/mod.ts";
import { literalReference, sourcePath } from "../runners/mod.ts";
import type { Checking } from "./checking.ts";
import { type Finding, findingIn } from "./finding.ts";
import { type MissingColumn, missingColumn, missingIn, unquoted } from "./missing_columns.ts";
import { below, type Entry } from "./places.ts";
import { reviewCode } from "./sql_findings.ts";

const BUILT_IN = ["unique", "not_null", "accepted_values", "relationships"];

/** Lists the built-in generic tests that no project replaces, whose SQL need not be read. */
export function plainTests({ macros }: Manifest, builtInPackages: readonly string[]): Set<string> {
  const own = Object.values(macros).filter((it) => !builtInPackages.includes(it.package_name));
  const replaced = own.map(({ name }) => /(?:^|__)test_(\w+)$/.exec(name)?.[1]);
  return new Set(BUILT_IN.filter((name) => !replaced.includes(name)));
}

/** Finds the columns that a generic test names, and that what it tests lacks. */
export async function genericTestFindings(
  checking: Checking,
  test: GenericTestNode,
  plain: ReadonlySet<string>,
): Promise<Finding[]> {
  const { name, namespace, kwargs } = test.test_metadata;
  const parents = parentsOf(checking.manifest, test);
  const isKnown = (it: Tabular): boolean => isFullyNamed(checking.traced.get(it.unique_id)!.shape);
  if (!parents.some(isKnown)) return [];
  const tested = test.attached_node
    ? tabular(checking.manifest, test.attached_node)
    : parents.length === 1 && parents[0];
  const isPlain = namespace === null && plain.has(name) && !test.config.where &&
    parents.length <= 2;
  if (!isPlain || !tested) return await renderedTestFindings(checking, test);
  const missing = await missingIn(checking, tested, String(kwargs.column_name ?? ""));
  // A relationship may point at the same model, or at a table outside the project.
  const isToItself = parents.length === 1 && /^\s*(ref|source)\s*\(/.test(String(kwargs.to));
  const target = isToItself ? tested : parents.find((parent) => parent !== tested);
  if (name === "relationships" && target) {
    missing.push(...await missingIn(checking, target, String(kwargs.field)));
  }
  return missing.map((it) => testFinding(checking, test, it));
}

/** Only its SQL says what any other test does with its arguments. */
async function renderedTestFindings(checking: Checking, test: GenericTestNode): Promise<Finding[]> {
  const { findings } = await reviewCode(checking, test);
  const entry = checking.places.entryOf(test);
  const argumentText = JSON.stringify([test.test_metadata.kwargs, test.config.where]).toLowerCase();
  return findings.map((finding) => {
    const { name, place, calls } = finding;
    if (finding.kind === "unknown-column" && argumentText.includes(name!.toLowerCase())) {
      const parents = parentsOf(checking.manifest, test);
      const missing = parents.length === 1 && missingColumn(checking, parents[0], name!);
      return testFinding(checking, test, missing || { ...finding, name: name! });
    }
    const isPlaced = place.line !== undefined && !place.path.startsWith("<");
    if (isPlaced || !entry) {
      return {
        ...finding,
        calls: calls.filter((it) => it.place?.path[0] !== "<"),
      };
    }
    return { ...finding, place: checking.places.startOf(entry), calls: [] };
  });
}

function testFinding(
  { places, analysis }: Checking,
  test: GenericTestNode | UnitTest,
  { name, message, hint }: MissingColumn,
  entry: Entry | undefined = places.entryOf(test),
): Finding {
  const place = places.wordIn(entry, name) ??
    (entry ? places.startOf(entry) : { path: sourcePath(test, analysis.workspace.settings) });
  return findingIn(test, "test", { message, hint, place, name });
}

/** Finds the columns in a unit test's rows that their model lacks. */
export function unitTestFindings(
  checking: Checking,
  test: UnitTest,
  index: ManifestIndex,
): Finding[] {
  const model = tabular(checking.manifest, test.depends_on.nodes[0]);
  const inFixture = (
    relation: Tabular | undefined,
    { rows }: Fixture,
    ...keys: (string | number)[]
  ) => {
    const names = new Set(Array.isArray(rows) ? rows.flatMap((row) => Object.keys(row)) : []);
    return [...names].flatMap((name) => {
      const missing = relation && missingColumn(checking, relation, unquoted(name));
      return missing
        ? testFinding(checking, test, missing, below(checking.places.entryOf(test), ...keys))
        : [];
    });
  };
  const inputOf = (input: string): Tabular | undefined => {
    if (input.trim() === "this" || !model) return model;
    const { kind, wanted } = literalReference(input);
    return index.find(kind, model, wanted) as Tabular | undefined;
  };
  // Overrides can make the model give other columns.
  const isOverridden = Object.entries(test.overrides ?? {}).some(([, values]) =>
    Object.keys(values ?? {}).some((key) => key !== "is_incremental")
  );
  return [
    ...test.given.flatMap((given, at) => inFixture(inputOf(given.input), given, "given", at)),
    ...isOverridden ? [] : inFixture(model, test.expect, "expect"),
  ];
}
