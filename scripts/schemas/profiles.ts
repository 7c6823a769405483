import {
  anything,
  type Keys,
  mapping,
  open,
  type Schema,
  text,
  whole,
} from "../../lib/config/schemas/mod.ts";
import { DATABASES } from "./databases.ts";

const COMMON: Keys = {
  type: text(`The adapter: ${DATABASES.map(({ type }) => type).join(", ")}.`),
  threads: whole("How many nodes may run at once."),
};

/** One target of a profile. */
export const OUTPUT: Schema = {
  ...open("How to connect to one database.", COMMON),
  required: ["type"],
  allOf: DATABASES.map(({ type, profile }) => ({
    if: { required: ["type"], properties: { type: { const: type } } },
    then: profile,
  })),
};

/** profiles.yml. */
export const PROFILES: Schema = {
  ...open("Profiles by name.", { config: anything("Deprecated: use `flags` in dbt_project.yml.") }),
  additionalProperties: open("A profile.", {
    target: text("The target to use without --target."),
    "outputs!": mapping("Its targets, by name.", OUTPUT),
  }),
};
