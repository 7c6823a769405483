import { warningSpec } from "./warning_table.ts";

/** The value of `--warn-error-options`. The name "Deprecations" stands for all of them. */
export interface WarnErrorOptions {
  error: string[] | "all" | "*";
  warn: string[];
  silence: string[];
}

/** The flags that decide what becomes of a warning. */
export interface WarningFlags {
  warn_error: boolean;
  warn_error_options: WarnErrorOptions;
  show_all_deprecations: boolean;
}

/** What becomes of a warning. */
export type Treatment = "error" | "warn" | "silence";

/** A name counts before "Deprecations", and that before "all"; silence before warn before error. */
export function treatmentOf(name: string, flags: WarningFlags): Treatment {
  const options = flags.warn_error_options;
  const listing = (entry: string): Treatment | undefined =>
    (["silence", "warn", "error"] as const).find((key) =>
      Array.isArray(options[key]) && options[key].includes(entry)
    );
  // These two are events as well as warnings: they decide whether a "warn" result fails.
  const kind = RESULT_WARNINGS.includes(name) ? "warning" : warningSpec(name).kind;
  const named = listing(name);
  if (kind === "advice") return named ?? "warn";
  const listed = named ?? (kind === "warning" ? undefined : listing("Deprecations"));
  if (kind === "preview") return listed === "silence" ? listed : "warn";
  return listed ?? (flags.warn_error || !Array.isArray(options.error) ? "error" : "warn");
}

const RESULT_WARNINGS = ["LogTestResult", "LogFreshnessResult", "RunResultWarning"];
