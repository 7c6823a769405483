import type { Place } from "./place.ts";

/** The first word of an error's heading, as in "Compilation Error". */
export type ErrorKind =
  | "Check"
  | "Compilation"
  | "Database"
  | "Dependency"
  | "Internal"
  | "Parsing"
  | "Permission"
  | "Runtime"
  | "Usage";

/** One macro call on the way to an error. */
export interface CallFrame {
  /** The macro that was called. */
  macro: string;
  /** Where the call is written. */
  place?: Place;
}

/** Where a database found the mistake in a statement. Lines and characters count from 1. */
export interface QueryPosition {
  /** The line of the statement. */
  line: number;
  /** The character in that line. */
  column: number;
  /** The part of the message that cites the statement. It is cut once the real place is known. */
  quoted?: string;
  /** The statement. A driver must give it only if it split or changed what it was handed. */
  sql?: string;
}

/** Everything an error can say besides its message. */
export interface ErrorDetails {
  /** What was being worked on, as in "model orders". */
  subject?: string;
  /** Where in the user's files. */
  place?: Place;
  /** Set by a driver, and turned into `place` by the thread that rendered the statement. */
  position?: QueryPosition;
  /** What to do next. */
  hint?: string;
  /** The macro calls that led here, innermost first. */
  calls?: CallFrame[];
  /** Further problems found in the same pass. */
  others?: ErrorReport[];
  /** A JavaScript stack, kept for internal errors and shown only with `--debug`. */
  trace?: string;
}

/** An error as plain data, so that it can cross a thread or sit in a cache. */
export interface ErrorReport extends ErrorDetails {
  /** The first word of its heading. */
  kind: ErrorKind;
  /** What went wrong. */
  message: string;
}

/** A problem to show to the user. Anything else that is thrown is a bug in Sluice. */
export class SluiceError extends Error {
  /** Always "SluiceError". */
  override name = "SluiceError";
  /** Mutable, because each layer that the error passes adds what it knows. */
  readonly report: ErrorReport;

  /** `kind` heads the message, as in "Database Error". */
  constructor(kind: ErrorKind, message: string, details: ErrorDetails = {}) {
    super(message);
    this.report = { ...details, kind, message };
  }

  /** Rebuilds an error from its plain form. */
  static from(report: ErrorReport): SluiceError {
    return new SluiceError(report.kind, report.message, report);
  }

  /** Joins the problems of one pass into one error. */
  static all([first, ...others]: readonly ErrorReport[]): SluiceError {
    return SluiceError.from({ ...first, others: [...first.others ?? [], ...others] });
  }

  /** Adds the details that the error does not have yet. */
  within(details: Pick<ErrorDetails, "subject" | "place" | "hint">): this {
    this.report.subject ??= details.subject;
    this.report.place ??= details.place;
    this.report.hint ??= details.hint;
    return this;
  }
}

/** Describes anything that was thrown. */
export function reportOf(thrown: unknown): ErrorReport {
  if (thrown instanceof SluiceError) return thrown.report;
  if (thrown instanceof Deno.errors.NotCapable) {
    return { kind: "Permission", message: thrown.message };
  }
  // The operating system's refusals (a full disk, a locked file) are not bugs.
  if (thrown instanceof Error && "code" in thrown && /^E[A-Z]+$/.test(String(thrown.code))) {
    return { kind: "Runtime", message: thrown.message };
  }
  return {
    kind: "Internal",
    message: thrown instanceof Error ? thrown.message : String(thrown),
    hint: "This is a bug in Sluice. Run again with --debug and report the output.",
    trace: thrown instanceof Error ? thrown.stack : undefined,
  };
}
