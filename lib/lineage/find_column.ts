import { didYouMean, SluiceError } from "../errors/mod.ts";
import { type Manifest, searchName } from "../manifest/mod.ts";
import { type Tabular, tabulars } from "./relations.ts";
import type { ColumnRef } from "./trace.ts";

/**
 * Reads `orders.amount` as a resource and a column, which it does not check. The resource is named
 * as in `orders.v2`, `shop.customers`, `package.orders`, or by its unique id.
 */
export function findColumn(manifest: Manifest, text: string): ColumnRef | undefined {
  if (!/.\../s.test(text)) {
    throw new SluiceError("Usage", `"${text}" does not name a column`, {
      hint: "Write MODEL.COLUMN, or SOURCE.TABLE.COLUMN.",
    });
  }
  const matches = tabulars(manifest).flatMap((resource) =>
    namesOf(resource).filter((name) => text.startsWith(`${name}.`) && text.length > name.length + 1)
      .map((name) => ({ resource, name }))
  );
  const longest = matches.reduce((most, { name }) => Math.max(most, name.length), 0);
  const found = [
    ...new Set(matches.filter(({ name }) => name.length === longest).map((it) => it.resource)),
  ];
  const own = found.filter((it) => it.package_name === manifest.metadata.project_name);
  const [resource, ...others] = own.length > 0 ? own : found;
  const column = text.slice(longest + 1);
  if (others.length === 0) return resource && { node: resource.unique_id, column };
  const choices = found.map(({ unique_id: id }) => `${id}.${column}`).join(", ");
  throw new SluiceError("Usage", `Several resources are named "${text.slice(0, longest)}"`, {
    hint: `Write one of ${choices}.`,
  });
}

/** Builds the error for a text in which `findColumn` finds no resource. */
export function noSuchResource(manifest: Manifest, text: string): SluiceError {
  const name = text.slice(0, text.lastIndexOf("."));
  return new SluiceError("Usage", `Cannot find a model, seed, snapshot or source named "${name}"`, {
    hint: didYouMean(name, tabulars(manifest).map(searchName)),
  });
}

function namesOf(resource: Tabular): string[] {
  const isLatest = resource.resource_type === "model" && resource.version !== null &&
    `${resource.version}` === `${resource.latest_version}`;
  const names = [searchName(resource), ...isLatest ? [resource.name] : []];
  return [resource.unique_id, ...names, ...names.map((name) => `${resource.package_name}.${name}`)];
}
