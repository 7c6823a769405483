import type { SluiceError } from "../errors/mod.ts";
import { lookUpItem, toList, toStr, type Value, valueError } from "../python/mod.ts";

function typesByName(columns: Value): Map<string, string> {
  const field = (column: Value, name: string): string => toStr(lookUpItem(column, name));
  return new Map(toList(columns).map((item) => [field(item, "name"), field(item, "data_type")]));
}

/** Builds the error for a model whose columns are not those of its contract. */
export function contractError(contractColumns: Value, queryColumns: Value): SluiceError {
  const promised = typesByName(contractColumns);
  const actual = typesByName(queryColumns);
  if (promised.size === 0) {
    return valueError(
      "The model has an enforced contract, but no columns are listed for it",
      "List each column with its data_type under `columns:` in its property file.",
    );
  }
  const names = [...new Set([...promised.keys(), ...actual.keys()])].sort();
  const lines = names.flatMap((name) => {
    const [inContract, inQuery] = [promised.get(name), actual.get(name)];
    if (inContract === inQuery) return [];
    if (inQuery === undefined) return `- ${name}: ${inContract} in the contract, not in the query`;
    if (inContract === undefined) return `- ${name}: ${inQuery} in the query, not in the contract`;
    return `- ${name}: ${inQuery} in the query, ${inContract} in the contract`;
  });
  return valueError(
    ["The model's columns do not match its enforced contract:", ...lines].join("\n"),
    "Change the query or the contract, so that names and types agree.",
  );
}
