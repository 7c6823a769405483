import { didYouMean, SluiceError } from "../errors/mod.ts";
import { EVENTS, UNUSED_EVENT_NAMES, type WarnErrorOptions, warningNames } from "../events/mod.ts";

const OLD_KEYS: Record<string, string> = { error: "include", warn: "exclude" };

/** Checks the mapping given as `--warn-error-options`, under its present or its former keys. */
export function readWarnErrorOptions(given: Record<string, unknown>): WarnErrorOptions {
  const [error, warn, silence] = ["error", "warn", "silence"].map((key) => {
    const old = OLD_KEYS[key];
    if (key in given && old in given) throw refusal(`takes "${key}" or "${old}", not both`);
    return given[key] ?? given[old] ?? [];
  });
  const options: WarnErrorOptions = {
    error: error === "all" || error === "*" ? error : names(error, "error"),
    warn: names(warn, "warn"),
    silence: names(silence, "silence"),
  };
  const isBroad = !Array.isArray(options.error) ||
    [...options.error, ...options.silence].includes("Deprecations");
  if (options.warn.length > 0 && !isBroad) {
    throw refusal(`takes "warn" only as exceptions to "all" or "Deprecations"`);
  }
  return options;
}

/** Tells whether the mapping uses the deprecated `include` or `exclude`. */
export function usesOldKeys(given: Record<string, unknown>): boolean {
  return Object.values(OLD_KEYS).some((key) => key in given);
}

function names(given: unknown, key: string): string[] {
  if (!Array.isArray(given)) {
    throw refusal(`takes a list of names under "${key}"${key === "error" ? ', or "all"' : ""}`);
  }
  return given.map(String).map((name) => {
    const warnings = ["Deprecations", ...warningNames()];
    const known = [...warnings, ...Object.keys(EVENTS), ...UNUSED_EVENT_NAMES.trim().split(/\s/)];
    if (known.includes(name)) return name;
    throw refusal(`names "${name}", which is not a warning`, didYouMean(name, warnings));
  });
}

function refusal(problem: string, hint?: string): SluiceError {
  return new SluiceError("Usage", `--warn-error-options ${problem}`, { hint });
}
