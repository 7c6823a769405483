import { didYouMean, type SluiceError } from "../errors/mod.ts";
import { type Value, valueError } from "../python/mod.ts";
import { LazyMapping } from "./lazy_mapping.ts";

/** What a package's name means in a template: a dict of its macros. */
export class PackageMacros extends LazyMapping {
  constructor(
    private readonly packageName: string,
    macros: ReadonlyMap<string, unknown>,
    find: (name: string) => Value | undefined,
  ) {
    super(() => macros.keys(), find);
  }

  override lacks(name: string): SluiceError {
    return valueError(
      `The package "${this.packageName}" has no macro "${name}"`,
      didYouMean(name, this.iterate()) ?? "Check that the installed version of the package has it.",
    );
  }
}
