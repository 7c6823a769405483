import type { ContextSettings } from "../context/mod.ts";
import type { Place } from "../errors/mod.ts";
import type { TextOrigin } from "../jinja/mod.ts";

/**
 * Moves an origin out of built-in macros and other packages, to the call in a file of the root
 * project or of `packageName`. Gives nothing if no file of any project is involved.
 */
export function inOwnFile(
  origin: TextOrigin,
  packageName: string,
  { projects }: ContextSettings,
): TextOrigin | undefined {
  const foreign = projects.packages.filter(({ name }) => name !== packageName);
  const isFile = (place?: Place): boolean => place !== undefined && !place.path.startsWith("<");
  const isOwn = (place?: Place): boolean =>
    isFile(place) && !foreign.some(({ root }) => place!.path.startsWith(`${root}/`));
  const places = [origin.place, ...origin.calls.map(({ place }) => place)];
  const at = places.findIndex(places.some(isOwn) ? isOwn : isFile);
  if (at <= 0) return at === 0 ? origin : undefined;
  return { place: places[at]!, calls: origin.calls.slice(at - 1), isVerbatim: false };
}
