import type { GenericTestNode, Manifest, ManifestNode } from "../manifest/mod.ts";

/** Returns the lists of columns that may identify a node's rows, the most trustworthy first. */
export function keyChoices(manifest: Manifest, node: ManifestNode): string[][] {
  const configured = namesIn(node.config.unique_key);
  if (node.resource_type === "snapshot") {
    // A snapshot holds each key once for every period.
    const start = node.config.snapshot_meta_column_names?.dbt_valid_from ?? "dbt_valid_from";
    return configured.length > 0 ? [[...configured, start]] : [];
  }
  const isPrimary = ({ type }: { type: string }): boolean => type === "primary_key";
  const primary = node.resource_type !== "model" ? [] : node.constraints.find(isPrimary)?.columns ??
    Object.values(node.columns).filter((it) => it.constraints.some(isPrimary)).map((it) => it.name);
  const tests = Object.values(manifest.nodes).filter((test): test is GenericTestNode =>
    "test_metadata" in test && test.attached_node === node.unique_id && !test.config.where
  );
  const testedBy = (pattern: RegExp): string[][] =>
    tests.filter(({ test_metadata: { name } }) => pattern.test(name))
      .map(({ test_metadata: { kwargs } }) =>
        namesIn(kwargs.column_name ?? kwargs.combination_of_columns)
      );
  const notNull = testedBy(/^not_null$/).flat();
  const unique = testedBy(/^unique(?:_combination_of_columns)?$/);
  const neverNull = unique.filter((key) => key.every((name) => notNull.includes(name)));
  return [configured, primary, ...neverNull, ...unique].filter((key) => key.length > 0);
}

function namesIn(setting: unknown): string[] {
  const items = typeof setting === "string" ? setting.split(",") : setting;
  if (!Array.isArray(items)) return [];
  return items.map((name) => String(name).trim().replace(/^(["`])(.*)\1$/, "$2"));
}
