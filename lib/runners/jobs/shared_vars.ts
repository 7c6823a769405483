import type { ContextSettings } from "../../context/mod.ts";
import { type Data, type DataRecord, entriesOf, isRecord, type Value } from "../../python/mod.ts";
import { type ChangeLog, SharedData, valueAt } from "./shared_data.ts";

/** The lists and dicts among the vars, which keep what templates do to them for the whole run. */
export class SharedVars extends SharedData {
  /** Where each is written: a name may mean another var in each package. */
  readonly #paths = new Map<Data, string[]>();

  constructor({ projects: { root, packages }, cliVars, dialect }: ContextSettings, log: ChangeLog) {
    const layers: DataRecord = { "--vars": cliVars };
    for (const { name, vars } of [root, ...packages]) layers[name] = vars;
    super("vars", layers, dialect, log);
    this.#index(layers, []);
  }

  /** Returns the value for a var's data, if that is a list or dict of the project's. */
  find(data: Data): Value | undefined {
    const path = this.#paths.get(data);
    return path && valueAt(this.read(), path);
  }

  /** A var stands at the top of its layer, or under a package's name. */
  #index(record: DataRecord, path: string[]): void {
    for (const [key, data] of Object.entries(record)) {
      if (Array.isArray(data) || entriesOf(data)) this.#paths.set(data, [...path, key]);
      if (isRecord(data) && path.length < 2) this.#index(data, [...path, key]);
    }
  }
}
