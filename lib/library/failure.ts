import { type ErrorReport, formatError } from "../errors/mod.ts";

/** One thing that is wrong. */
export interface Problem {
  /** Such as "Usage", "Parsing", "Compilation", "Database" or "Permission". */
  readonly kind: string;
  /** What is wrong. */
  readonly message: string;
  /** What to do about it. */
  readonly hint?: string;
  /** The file, relative to the project if it lies inside it. */
  readonly path?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** Counted from 1. */
  readonly column?: number;
}

/** Why Sluice could not do what was asked. Its message is what the command line would print. */
export class Failure extends Error {
  /** Always "Failure". */
  override name = "Failure";
  /** Every problem that was found. There is at least one. */
  readonly problems: readonly Problem[];

  /** Sluice creates these; callers only need to catch them. */
  constructor(message: string, problems: readonly Problem[]) {
    super(message);
    this.problems = problems;
  }
}

/** Turns the engine's report of an error into the public one. */
export function failureOf(report: ErrorReport): Failure {
  return new Failure(formatError(report), problemsOf(report));
}

function problemsOf({ kind, message, hint, place, others = [] }: ErrorReport): Problem[] {
  const { path, line, column } = place ?? {};
  return [{ kind, message, hint, path, line, column }, ...others.flatMap(problemsOf)];
}
