import type { ContextSettings } from "../context/mod.ts";
import { type ErrorReport, type Place, reportOf } from "../errors/mod.ts";
import { type Resource, subjectOf } from "../manifest/mod.ts";
import { explainCodeFault } from "./code_faults.ts";
import { INLINE_PATH, sourcePath } from "./source_path.ts";

/** Pseudo paths, such as those of built-in macros, are in angle brackets. */
function isUsers(place: Place | undefined): boolean {
  return place !== undefined && (place.path === INLINE_PATH || !place.path.startsWith("<"));
}

/**
 * Describes what went wrong in a resource, in terms of the user's own files: the way through
 * built-in macros is shown only with `--debug`.
 */
export function presentError(
  thrown: unknown,
  resource: Resource,
  settings: ContextSettings,
): ErrorReport {
  const file = { path: sourcePath(resource, settings) };
  const report = { ...explainCodeFault(reportOf(thrown), resource, file.path) };
  report.subject ??= subjectOf(resource);
  if (settings.flags.debug) return { ...report, place: report.place ?? file };

  const calls = report.calls ?? [];
  // Each call's macro holds the place before it.
  const places = [report.place, ...calls.map(({ place }) => place)];
  const shown = calls
    .filter((_, at) => isUsers(places[at]))
    .map(({ macro, place }) => ({ macro, place: isUsers(place) ? place : undefined }));
  const place = places.find(isUsers) ?? file;
  return { ...report, place, calls: shown, message: report.message + snippetOf(report.place) };
}

/** A hook or a test's argument has no line of its own in a file, but its text helps to find it. */
function snippetOf(place: Place | undefined): string {
  const what = place?.excerpt && !isUsers(place) && /^<(.*)>$/.exec(place.path)?.[1];
  return what ? `\nIn the ${what}: ${place.excerpt!.trim()}` : "";
}
