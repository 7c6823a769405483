import { Namespace, PyObject, type Value, valueError } from "../../python/mod.ts";
import type { AdapterHost } from "./adapter_host.ts";

const COMMON_FLAGS: Record<string, boolean> = {
  require_batched_execution_for_custom_microbatch_strategy: false,
  enable_truthy_nulls_equals_macro: false,
};

class BehaviorFlag extends PyObject {
  readonly typeName = "BehaviorFlagRendered";

  constructor(private readonly name: string, private readonly setting: boolean) {
    super();
  }

  override getAttr(name: string): Value | undefined {
    if (name === "name") return this.name;
    return name === "setting" || name === "no_warn" ? this.setting : undefined;
  }

  override isTruthy(): boolean {
    return this.setting;
  }
}

/** Returns `adapter.behavior`: each flag as the project sets it, else at its default. */
export function behaviorOf({ dialect, behavior }: AdapterHost): PyObject {
  const defaults = { ...COMMON_FLAGS, ...dialect.behaviorFlags };
  return new Namespace("Behavior", (name) => {
    if (Object.hasOwn(defaults, name)) {
      return new BehaviorFlag(name, Boolean(behavior?.[name] ?? defaults[name]));
    }
    throw valueError(
      `The ${dialect.type} adapter has no behaviour flag "${name}"`,
      `Its flags are ${Object.keys(defaults).join(", ")}.`,
    );
  });
}
