import type { ErrorReport } from "../errors/mod.ts";
import type { Notice } from "./cache/tasks.ts";

/**
 * A wrong value under `config` is a warning where it is written, and an error once a resource gets
 * it. If `notice` is the warning for one of the errors, this moves that error to the warning's key
 * and returns true.
 */
export function foldIntoError({ name, message, place }: Notice, failure: ErrorReport): boolean {
  const fault = name === "SuspectValue" && /^\S*?\.config\.(.*)/s.exec(message)?.[1];
  if (!fault) return false;
  const error = [failure, ...failure.others ?? []].find((each) =>
    fault === [each.message.replace(/^Config /, ""), ...each.hint ? [each.hint] : []].join(". ")
  );
  // The subject may be another resource with the same mistake.
  if (error) Object.assign(error, { place, subject: undefined });
  return error !== undefined;
}
