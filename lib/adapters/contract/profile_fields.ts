import { SluiceError } from "../../errors/mod.ts";
import { type Data, type DataRecord, isRecord, untag } from "../../python/mod.ts";

/** Reads the settings of a target. Its errors name the setting and never show the value. */
export class ProfileFields {
  /** Every setting, each alias also under its usual name. */
  readonly values: DataRecord;

  /** `aliases` gives the usual name for each other spelling; `within` prefixes names in errors. */
  constructor(output: DataRecord, aliases: Record<string, string> = {}, private within = "") {
    this.values = untag(output) as DataRecord;
    for (const [alias, name] of Object.entries(aliases)) {
      if (!(alias in this.values)) continue;
      if (name in this.values) throw this.error(name, `is also set as "${alias}"`);
      this.values[name] = this.values[alias];
    }
  }

  /** Returns an error that says `problem` of a setting. */
  error(name: string, problem: string, hint = "Correct the target in profiles.yml."): SluiceError {
    return new SluiceError("Runtime", `The target's "${this.within}${name}" ${problem}`, { hint });
  }

  /** Throws for a setting that must be there. */
  missing(name: string): never {
    throw this.error(name, "is missing", "Add it to the target in profiles.yml.");
  }

  #read<T>(name: string, wanted: string, convert: (value: Data) => T | undefined): T | null {
    const value = this.values[name] ?? null;
    if (value === null) return null;
    const converted = convert(value);
    if (converted === undefined) throw this.error(name, `must be ${wanted}`);
    return converted;
  }

  /** Returns a setting as text, or `null` if it is not set. */
  text(name: string): string | null {
    return this.#read(name, "text", (value) => typeof value === "object" ? undefined : `${value}`);
  }

  /** Returns a setting that must be there. */
  required(name: string): string {
    return this.text(name) ?? this.missing(name);
  }

  /** Digits in a string count too, since that is what `env_var` gives. */
  integer(name: string, most = 2 ** 31): number | null {
    return this.#read(
      name,
      `a whole number from 0 to ${most}`,
      (value) => /^\d+$/.test(`${value}`) && Number(value) <= most ? Number(value) : undefined,
    );
  }

  /** The texts "true" and "false" count too. */
  flag(name: string): boolean | null {
    return this.#read(
      name,
      "true or false",
      (value) => /^(true|false)$/i.test(`${value}`) ? /^t/i.test(`${value}`) : undefined,
    );
  }

  /** Returns a setting that must be one of `choices`, if it is set. */
  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | null {
    const wanted = `one of ${choices.join(", ")}`;
    return this.#read(name, wanted, (value) => choices.find((choice) => choice === value));
  }

  /** A list that is not set is empty. */
  list(name: string): Data[] {
    return this.#read(name, "a list", (value) => Array.isArray(value) ? value : undefined) ?? [];
  }

  /** A mapping that is not set is empty. */
  mapping(name: string): DataRecord {
    return this.#read(name, "a mapping", (value) => isRecord(value) ? value : undefined) ?? {};
  }

  /** Returns the fields of the mapping under `name`. */
  nested(name: string): ProfileFields {
    return new ProfileFields(this.mapping(name), {}, `${this.within}${name}.`);
  }

  /** Returns the fields of each item in a list. A bare string stands for its `shorthand` key. */
  items(name: string, shorthand?: string): ProfileFields[] {
    return this.list(name).map((given, at) => {
      const item = shorthand && typeof given === "string" ? { [shorthand]: given } : given;
      if (!isRecord(item)) throw this.error(`${name}[${at}]`, "must be a mapping");
      return new ProfileFields(item, {}, `${this.within}${name}[${at}].`);
    });
  }
}
