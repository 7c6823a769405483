import { type AdapterHost, field } from "../../../adapters/template/mod.ts";
import type { Value } from "../../../python/mod.ts";
import type { RedshiftTarget } from "../profile.ts";

/** Returns one of the target's settings. */
export function targetSetting({ config }: AdapterHost, name: keyof RedshiftTarget): Value {
  return field(field(config ?? null, "credentials"), name);
}
