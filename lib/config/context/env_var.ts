import { OPTIONS, variablesOf } from "../../flags/mod.ts";
import {
  defineFunction,
  expectString,
  type Optional,
  type PyObject,
  type Value,
  valueError,
} from "../../python/mod.ts";

/** Variables whose names start with this hold secrets. */
export const SECRET_PREFIX = "DBT_ENV_SECRET";

const PLACEHOLDER = /\$\$\$DBT_SECRET_START\$\$\$(.*?)\$\$\$DBT_SECRET_END\$\$\$/g;

type ReadEnv = (name: string) => string | undefined;

/**
 * Returns `env_var`. Where secrets are allowed it gives a placeholder for one, so that no filter
 * can turn the secret into text that the logs would fail to mask.
 */
export function envVarFunction(env: ReadEnv, allowSecrets: boolean): PyObject {
  return defineFunction("env_var", ["var", "default?"], (given: Value, fallback: Optional) => {
    const name = expectString(given, "The name given to env_var()");
    const isSecret = name.startsWith(SECRET_PREFIX);
    if (isSecret && !allowSecrets) {
      throw valueError(
        `The secret variable "${name}" cannot be read here`,
        `Variables named ${SECRET_PREFIX}_* are for profiles.yml, packages.yml and catalogs.yml.`,
      );
    }
    const value = spellingsOf(name).map((each) => env(each)).find((found) => found !== undefined);
    if (value !== undefined) {
      return isSecret ? `$$$DBT_SECRET_START$$$${name}$$$DBT_SECRET_END$$$` : value;
    }
    if (fallback !== undefined && fallback !== null) return fallback;
    throw valueError(
      `The environment variable "${name}" is not set`,
      `Set it, or give a default: env_var('${name}', 'value').`,
    );
  });
}

/** A flag's `DBT_ENGINE_NAME` and `DBT_NAME` are one variable, and the first wins. */
function spellingsOf(variable: string): string[] {
  const name = /^DBT_(?:ENGINE_)?(\w+)$/.exec(variable)?.[1].toLowerCase() ?? "";
  const both = Object.hasOwn(OPTIONS, name)
    ? variablesOf(name, OPTIONS[name as keyof typeof OPTIONS])
    : [];
  return both.includes(variable) ? both : [variable];
}

/** Replaces each placeholder of a secret by what `reveal` gives for the variable's name. */
export function fillSecrets(text: string, reveal: ReadEnv): string {
  return text.replace(
    PLACEHOLDER,
    (whole, name: string) => name.startsWith(SECRET_PREFIX) ? reveal(name) ?? whole : whole,
  );
}
