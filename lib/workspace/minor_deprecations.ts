import { TYPES_WITH_CHECKED_KEYS } from "../databases/mod.ts";
import { type Deprecation, warningSpec } from "../events/mod.ts";
import { joinPath } from "../files/mod.ts";

type Test = (deprecation: Deprecation) => boolean;

/** Picks what dbt Core does not print for a type of database, except a key that looks misspelt. */
export function unprintedByDbt(type: string): Test {
  return ({ name, message }) =>
    !TYPES_WITH_CHECKED_KEYS.includes(type) && warningSpec(name).fails !== "with all" &&
    !message.includes("Did you mean");
}

/** Picks what is written in installed packages, which their users cannot change. */
export function withinPackages(folder: string): Test {
  return ({ place }) => place?.path.startsWith(`${joinPath(folder)}/`) ?? false;
}
