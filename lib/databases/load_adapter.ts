import type { Adapter } from "../adapters/mod.ts";
import { didYouMean, SluiceError } from "../errors/mod.ts";
import { BUILT_IN } from "./built_in.ts";

type OwnAdapters = Record<string, Adapter>;

/**
 * Returns the adapter for a profile's `type`. The caller's `own` adapters come first. A type that has
 * none gets one that reads projects and cannot connect.
 */
export async function loadAdapter(type: string, own: OwnAdapters = {}): Promise<Adapter> {
  if (Object.hasOwn(own, type)) return own[type];
  if (Object.hasOwn(BUILT_IN, type)) return (await BUILT_IN[type][0]()).ADAPTER;
  const { unconnectedAdapter } = await import("./unconnected/mod.ts");
  return unconnectedAdapter(type, () => missingAdapter(type, own)!);
}

/** Returns the error of whatever needs the database, if `type` has no adapter. */
export function missingAdapter(type: string, own: OwnAdapters = {}): SluiceError | undefined {
  const types = Object.keys({ ...BUILT_IN, ...own }).sort();
  if (types.includes(type)) return undefined;
  return new SluiceError(
    "Runtime",
    `There is no adapter of type "${type}". The supported types are ${types.join(", ")}.`,
    { hint: didYouMean(type, types) ?? `Set "type" in profiles.yml to one of them.` },
  );
}
