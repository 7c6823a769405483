import { field, optionalText, textList } from "../../../adapters/template/mod.ts";
import { callMethod, isTruthy, type Value } from "../../../python/mod.ts";

/** Reads the config of a model as templates see it. */
export class ModelConfig {
  readonly #config: Value;

  constructor(readonly model: Value) {
    this.#config = field(model, "config");
  }

  /** Gives `null` for a key that is not set. */
  get(key: string): Value {
    return field(this.#config, key);
  }

  /** Gives `null` for blank text too, which is what an empty variable leaves. */
  text(key: string): string | null {
    const text = optionalText(this.get(key));
    return text?.trim() ? text : null;
  }

  /** The clustering keys as SQL. */
  get clusterBy(): string | null {
    const keys = this.get("cluster_by");
    return (typeof keys === "string" ? keys : textList(keys).join(", ")) || null;
  }

  /** Tables are transient unless the config says otherwise, even by an empty value. */
  get isTransient(): boolean {
    return isTruthy(callMethod(this.#config, "get", ["transient", true]));
  }
}
