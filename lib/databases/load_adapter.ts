import type { Adapter } from "../adapters/mod.ts";
import { didYouMean, SluiceError } from "../errors/mod.ts";
import { BUILT_IN } from "./built_in.ts";

/** Returns the adapter for a profile's `type`. The caller's `own` adapters come first. */
export async function loadAdapter(
  type: string,
  own: Record<string, Adapter> = {},
): Promise<Adapter> {
  if (Object.hasOwn(own, type)) return own[type];
  if (Object.hasOwn(BUILT_IN, type)) return (await BUILT_IN[type][0]()).ADAPTER;
  const types = Object.keys({ ...BUILT_IN, ...own }).sort();
  throw new SluiceError(
    "Runtime",
    `There is no adapter of type "${type}". The supported types are ${types.join(", ")}.`,
    { hint: didYouMean(type, types) ?? `Set "type" in profiles.yml to one of them.` },
  );
}
