import { responseObject } from "../adapters/mod.ts";
import {
  defineFunction,
  Dict,
  getAttr,
  isInt,
  type Optional,
  toList,
  toStr,
  Tuple,
  type Value,
  valueError,
} from "../python/mod.ts";
import { emptyTable } from "../tables/mod.ts";

/** What a `statement` left behind. */
export interface StoredResult {
  response: Value;
  table: Value;
}

/** A dict whose `data` is made only when it is read, since a seed's rows stay on disk till then. */
class ResultDict extends Dict {
  constructor({ response, table }: StoredResult) {
    super([["response", response], ["data", null], ["table", table]]);
  }

  override get(key: Value): Value | undefined {
    if (key === "data" && super.get(key) === null) {
      const rows = toList(getAttr(super.get("table")!, "rows") ?? []);
      this.set(key, rows.map((row) => new Tuple(toList(row))));
    }
    return super.get(key);
  }

  override getItem(key: Value): Value | undefined {
    return this.get(key);
  }

  override values(): IterableIterator<Value> {
    this.get("data");
    return super.values();
  }

  override entries(): IterableIterator<[Value, Value]> {
    this.get("data");
    return super.entries();
  }
}

/** The results of one scope's statements, by name. */
export class StoredResults {
  /** `null` marks a result that has been loaded, and let go to free its rows. */
  readonly #results = new Map<string, StoredResult | null>();

  get(name: string): StoredResult | undefined {
    return this.#results.get(name) ?? undefined;
  }

  loadFunction(): Value {
    return defineFunction("load_result", ["name"], (given: Value) => {
      const name = toStr(given);
      const result = this.#results.get(name);
      if (result === undefined) return null;
      if (result === null) {
        throw valueError(
          `The result "${name}" has been loaded already`,
          "Keep it in a variable, and use that again.",
        );
      }
      if (name !== "main") this.#results.set(name, null);
      return new ResultDict(result);
    });
  }

  storeFunction(): Value {
    return defineFunction(
      "store_result",
      ["name", "response", "agate_table?"],
      (name: Value, response: Value, table: Optional) => this.#store(name, response, table),
    );
  }

  storeRawFunction(): Value {
    return defineFunction(
      "store_raw_result",
      ["name", "message?", "code?", "rows_affected?", "agate_table?"],
      (name: Value, message: Optional, code: Optional, rows: Optional, table: Optional) => {
        const response = responseObject({
          _message: toStr(message ?? ""),
          ...(code ?? null) !== null && { code: toStr(code!) },
          ...isInt(rows) && { rows_affected: Number(rows) },
        });
        return this.#store(name, response, table);
      },
    );
  }

  #store(name: Value, response: Value, table: Optional): string {
    this.#results.set(toStr(name), { response, table: table ?? emptyTable() });
    return "";
  }
}
