import { type DatabaseSchema, open, type Schema, text } from "../../config/schemas/mod.ts";

const PROFILE: Schema = open(undefined, {
  path: text('The folder that holds the database, or ":memory:".'),
  schema: text("The schema to build in."),
});

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
};
