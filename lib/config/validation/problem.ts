import { type Place, SluiceError } from "../../errors/mod.ts";
import type { EventBus } from "../../events/mod.ts";
import type { YamlDocument } from "../yaml/parse_yaml.ts";

/** One thing that is wrong with a file, as JSON-safe data. */
export interface Problem {
  /** The name of the warning. A problem without one is an error. */
  warning?: string;
  message: string;
  place?: Place;
  hint?: string;
}

/** Gives the warnings, then throws one error that holds every other problem. */
export function reportProblems(problems: readonly Problem[], events: Pick<EventBus, "warn">): void {
  const errors = problems.filter(({ warning }) => !warning)
    .map(({ message, place, hint }) => new SluiceError("Parsing", message, { place, hint }).report);
  for (const { warning, message, place, hint } of problems) {
    try {
      if (warning) events.warn(warning, hint ? `${message}. ${hint}` : message, place);
    } catch (thrown) {
      if (!(thrown instanceof SluiceError)) throw thrown;
      errors.push(thrown.report);
    }
  }
  if (errors.length > 0) throw SluiceError.all(errors);
}

/** Returns a warning for each key that a file has twice. */
export function duplicateKeys(
  { duplicates }: Partial<Pick<YamlDocument, "duplicates">>,
): Problem[] {
  return (duplicates ?? []).map(({ key, place }) => ({
    warning: "DuplicateYAMLKeysDeprecation",
    message: `The key "${key}" is given twice, and only the last one counts`,
    place,
    hint: "Remove one of them.",
  }));
}

/** Sorts the problems of one file from top to bottom. */
export function inFileOrder(problems: Problem[]): Problem[] {
  return problems.sort((a, b) => (a.place?.line ?? 0) - (b.place?.line ?? 0));
}
