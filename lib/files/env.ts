import { SluiceError } from "../errors/mod.ts";

/** The environment variables of an invocation. */
export interface Env {
  /** Returns `undefined` for an unset variable, and throws for one that may not be read. */
  get(name: string): string | undefined;
  /** Returns the readable variables whose names start with `prefix`. */
  withPrefix(prefix: string): Record<string, string>;
  /** Returns the variables that a project's .env names. */
  fromFile?(): Record<string, string>;
}

/** The variable that names the user's own folder. */
export const HOME_VARIABLE: string = Deno.build.os === "windows" ? "USERPROFILE" : "HOME";

/** Returns the variables of this process, as far as Deno's permissions allow. */
export function processEnv(): Env {
  return {
    // No variable can have such a name, and Deno throws a TypeError when asked for one.
    get: (name) => /^$|[=\0]/.test(name) ? undefined : granted(name, () => Deno.env.get(name)),
    withPrefix: (prefix) => pick(granted(`${prefix}*`, () => Deno.env.toObject()), prefix),
  };
}

/** Returns an environment that holds exactly these variables. */
export function fixedEnv(variables: Readonly<Record<string, string>>): Env {
  return {
    get: (name) => Object.hasOwn(variables, name) ? variables[name] : undefined,
    withPrefix: (prefix) => pick(variables, prefix),
  };
}

/** Reads a variable that only tunes Sluice's own behaviour, and that it can do without. */
export function setting(env: Env, name: string): string | undefined {
  try {
    return env.get(name);
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return env.withPrefix(name)[name];
  }
}

function pick(variables: Readonly<Record<string, string>>, prefix: string): Record<string, string> {
  return Object.fromEntries(Object.entries(variables).filter(([name]) => name.startsWith(prefix)));
}

function granted<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof Deno.errors.NotCapable)) throw thrown;
    throw new SluiceError("Permission", `Not allowed to read the environment variable "${name}"`, {
      hint: `Run again with --allow-env=${name}`,
    });
  }
}
