import { SluiceError } from "../../errors/mod.ts";
import type { EventBus } from "../../events/mod.ts";
import type { Env } from "../../files/mod.ts";
import type { Flags } from "../../flags/mod.ts";
import type { Scope } from "../../jinja/mod.ts";
import { type Data, type DataRecord, toValue } from "../../python/mod.ts";
import { baseContext, type BaseOptions } from "../context/base_context.ts";
import { fillSecrets } from "../context/env_var.ts";
import { mapScalars, renderData } from "../context/render_data.ts";
import { type PlaceOf, placesBelow } from "../yaml/parse_yaml.ts";

/** What loading a project's settings depends on. */
export interface LoadSettings {
  env: Env;
  flags: Flags;
  events: EventBus;
  /** The parsed `--vars`. */
  cliVars: DataRecord;
  /** The template's `target`. Commands that need no profile have none. */
  target?: DataRecord;
  invocationId?: string;
  /** Milliseconds since the epoch. */
  runStartedAt?: number;
}

/** Returns the scope of dbt_project.yml and selectors.yml. */
export function projectScope(settings: LoadSettings): Scope {
  // Packages are installed before anyone has reason to pass the project's vars.
  const optionalVars = settings.flags.which === "deps";
  const lookup = baseContext({ ...baseOptions(settings), optionalVars });
  const target = toValue(settings.target ?? {});
  return { lookup: (name) => name === "target" ? target : lookup(name) };
}

/** Renders data from a file that may use secrets: profiles.yml, packages.yml or catalogs.yml. */
export function renderWithSecrets(data: Data, placeOf: PlaceOf, settings: LoadSettings): Data {
  const scope = { lookup: baseContext({ ...baseOptions(settings), allowSecrets: true }) };
  const reveal = (name: string): string | undefined => {
    const secret = settings.env.get(name);
    if (secret) settings.events.addSecret(secret);
    return secret;
  };
  return mapScalars(data, (scalar, keyPath) => {
    try {
      const rendered = renderData(scalar, scope, undefined, placesBelow(placeOf, keyPath));
      return typeof rendered === "string" ? fillSecrets(rendered, reveal) : rendered;
    } catch (thrown) {
      const isMistake = thrown instanceof SluiceError && thrown.report.kind !== "Permission";
      if (!isMistake) throw thrown;
      // A password may hold "{{" or "{%" by chance.
      if (keyPath.includes("password")) return scalar;
      if (keyPath.some(namesSecret) && !String(scalar).includes("env_var")) {
        // The original message may quote the text.
        const { place } = thrown.report;
        const hint = "Wrap text that only looks like Jinja in {% raw %} and {% endraw %}.";
        throw new SluiceError("Compilation", "This value is not valid Jinja", { place, hint });
      }
      throw thrown;
    }
  });
}

/** Tells whether the value of a profile's key is a credential. */
export function namesSecret(key: string | number): boolean {
  return /^pass$|password|passphrase|token$|secret$|private_key$|access_key$/i.test(String(key));
}

function baseOptions(settings: LoadSettings): BaseOptions {
  const { env, events, flags, cliVars } = settings;
  return {
    env: (name) => env.get(name),
    vars: cliVars,
    flags,
    log: (msg, info) =>
      events.emit({ name: info ? "JinjaLogInfo" : "JinjaLogDebug", data: { msg } }),
    print: (msg) => events.emit({ name: "PrintEvent", data: { msg } }),
    invocationId: settings.invocationId ?? "",
    runStartedAt: settings.runStartedAt ?? Date.now(),
  };
}
