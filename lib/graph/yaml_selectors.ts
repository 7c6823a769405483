import { didYouMean, type Place, SluiceError } from "../errors/mod.ts";
import { type Data, type DataRecord, isRecord } from "../python/mod.ts";
import { criterionOf, expandSelector, type IndirectSelection, type Spec } from "./spec.ts";

const OPERATORS = ["union", "intersection"] as const;

/** Checks the entries of selectors.yml and returns them by name, as the manifest holds them. */
export function normalizeSelectors(entries: readonly DataRecord[]): Record<string, DataRecord> {
  const selectors: Record<string, DataRecord> = {};
  const specs = new Map<string, Spec>();
  for (const { _place: place, ...entry } of entries) {
    const name = String(entry.name);
    try {
      specs.set(name, parseRoot(entry.definition, specs, "eager"));
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      throw error.within({
        subject: `selector ${name}`,
        place: (place as unknown as Place | undefined) ?? { path: "selectors.yml" },
      });
    }
    // The full form inlines other selectors, which can change what an `exclude` in them means.
    const definition = fullForm(entry.definition, selectors);
    selectors[name] = { ...entry, definition, _written: entry.definition };
  }
  return selectors;
}

/** Parses the selector called `name`. */
export function namedSelector(
  selectors: Record<string, DataRecord>,
  name: string,
  indirect: IndirectSelection,
): Spec {
  const specs = new Map<string, Spec>();
  const written = (entry: DataRecord) => entry._written ?? entry.definition;
  // Looked up by need, because a record does not keep the order of names that are numbers.
  const known = {
    keys: () => Object.keys(selectors),
    get(other: string): Spec | undefined {
      if (!specs.has(other) && Object.hasOwn(selectors, other)) {
        specs.set(other, { kind: "union", parts: [] });
        specs.set(other, parseRoot(written(selectors[other]), known, indirect));
      }
      return specs.get(other);
    },
  };
  return lookUp(name, known);
}

interface Known {
  get(name: string): Spec | undefined;
  keys(): Iterable<string>;
}

function lookUp(name: string, known: Known): Spec {
  const spec = known.get(name);
  if (spec) return spec;
  const names = [...known.keys()];
  throw invalid(
    `Cannot find the selector "${name}"`,
    didYouMean(name, names) ??
      (names.length > 0
        ? `selectors.yml defines: ${names.join(", ")}.`
        : "Define it in selectors.yml, above any selector that uses it."),
  );
}

function parseRoot(root: Data, known: Known, indirect: IndirectSelection): Spec {
  function parse(definition: Data): Spec {
    if (typeof definition === "string") return criterionOf(expandSelector(definition), indirect);
    if (!isRecord(definition)) {
      throw invalid(
        `Expected a selector, but found ${JSON.stringify(definition)}`,
        'Write text such as "tag:nightly", or a mapping. A list goes under union or intersection.',
      );
    }
    const kind = OPERATORS.find((operator) => operator in definition);
    if (kind) {
      const items = listAt(definition, kind);
      const exclusions = items.filter((item) => isRecord(item) && "exclude" in item);
      if (exclusions.length > 1) {
        throw invalid(`One ${kind} has several excludes`, "Join them into one exclude list.");
      }
      const parts = items.filter((item) => !exclusions.includes(item)).map(parse);
      return without({ kind, parts }, exclusions[0] as DataRecord | undefined);
    }
    const keys = Object.keys(definition);
    if (keys.length === 1) {
      return criterionOf({ method: keys[0], value: definition[keys[0]] }, indirect);
    }
    if (!("method" in definition && "value" in definition)) {
      throw invalid(
        `Expected "method" and "value", but found: ${keys.join(", ")}`,
        'Give both, or a single key as in "tag: nightly".',
      );
    }
    if (definition.method === "selector") return lookUp(String(definition.value), known);
    return without(criterionOf(definition, indirect), definition);
  }

  function without(spec: Spec, holder: DataRecord | undefined): Spec {
    if (!holder || !("exclude" in holder)) return spec;
    return { kind: "difference", parts: [spec, ...listAt(holder, "exclude").map(parse)] };
  }

  if (isRecord(root) && OPERATORS.some((key) => key in root) && Object.keys(root).length > 1) {
    throw invalid(
      `A definition holds one union or intersection, but found: ${Object.keys(root).join(", ")}`,
      "Move the other keys into its list.",
    );
  }
  return parse(root);
}

function listAt(definition: DataRecord, key: string): Data[] {
  const items = definition[key];
  if (Array.isArray(items)) return items;
  throw invalid(`"${key}" must be a list`, 'Start each item with "- ".');
}

function fullForm(definition: Data, earlier: Record<string, DataRecord>): Data {
  if (typeof definition === "string") return expandSelector(definition);
  if (!isRecord(definition)) return definition;
  const keys = Object.keys(definition);
  const key = OPERATORS.find((operator) => operator in definition) ?? keys[0];
  const value = definition[key];
  if ([...OPERATORS, "exclude"].includes(key) && Array.isArray(value)) {
    return { [key]: value.map((item) => fullForm(item, earlier)) };
  }
  if (keys.length === 1) return { method: key, value };
  const inherited = definition.method === "selector" && earlier[String(definition.value)];
  return inherited ? inherited.definition : definition;
}

function invalid(message: string, hint: string): SluiceError {
  return new SluiceError("Runtime", message, { hint });
}
