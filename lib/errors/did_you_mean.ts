import { distance } from "fastest-levenshtein";

/** Returns the hint `Did you mean "…"?` when one of `known` is close to `given`. */
export function didYouMean(given: string, known: Iterable<string>): string | undefined {
  const best = closest(given, known);
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** Returns the one of `known` that `given` is most likely a misspelling of, if any is close. */
export function closest(given: string, known: Iterable<string>): string | undefined {
  const wanted = given.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(given.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(wanted, candidate.toLowerCase());
    if (edits < bestDistance && edits < given.length && candidate !== given) {
      best = candidate;
      bestDistance = edits;
    }
  }
  return best;
}
