// What several sections of a property file have in common.
import {
  also,
  anything,
  choice,
  closed,
  deprecated,
  flag,
  ifKey,
  type Keys,
  list,
  loose,
  mapping,
  nullable,
  open,
  optional,
  record,
  ref,
  type Schema,
  text,
  textOrNumber,
  textOrTexts,
  texts,
} from "../../lib/config/schemas/mod.ts";
import { DOCS, FRESHNESS } from "./configs.ts";

const moved = (schema: Schema): Schema =>
  deprecated("PropertyMovedToConfigDeprecation", 'Move it under "config".', schema);

/** An entry with a `config` of the given kind. */
export const configured = (kind: string, entry: Schema): Schema => ({
  ...entry,
  properties: { ...entry.properties as Keys, config: ref(`${kind}_config`) },
  "x-config-of": kind,
});

export const description = text("What it is, in Markdown. It may call doc().");
export const meta = moved(mapping("Keys and values of your own."));
export const tags = moved(texts("Labels to select by."));
const access = nullable(text("Who may `ref` the model: private, protected or public."));
export const deprecation_date = nullable(text("The date from which the model should not be used."));
const columns = list("The columns.", ref("column"));
const constraints = list(
  "Constraints, which apply when the contract is enforced.",
  ref("constraint"),
);
export const TESTS: Keys = {
  data_tests: list("The data tests.", ref("test")),
  tests: list("The older name of `data_tests`.", ref("test")),
};

export const DOCUMENTED: Keys = {
  "name!": text("The name of the resource."),
  description,
  meta,
  docs: moved(closed("How the documentation site shows it.", DOCS)),
};
export const NODE: Keys = {
  ...DOCUMENTED,
  columns,
  constraints,
  access: moved(access),
  quote_columns: nullable(flag("Whether tests quote the names of its columns.")),
  group: moved(anything("The group that owns it.")),
};

export const SOURCED: Keys = {
  description,
  meta,
  tags,
  quoting: ref("quoting"),
  freshness: moved(nullable(closed("How old the newest row may be.", FRESHNESS))),
  loaded_at_field: moved(nullable(text("The column that holds the time of loading."))),
  loaded_at_query: moved(nullable(text("A query for the time of the latest load."))),
};

export const FIXTURE: Keys = {
  rows: nullable(also("string", list("Mappings, or CSV or SQL text.", mapping("One row.")))),
  format: choice("How the rows are written.", "dict csv sql"),
  fixture: nullable(text("The name of a file in tests/fixtures that holds the rows.")),
};

const testConfig = { if: { type: "object" }, then: ref("test_config") };

export const DEFINITIONS: Keys = {
  test: also("string", {
    ...open("A generic test: its name, or a mapping from its name to its settings.", {
      test_name: anything("The generic test, when the settings are written beside it."),
      arguments: anything("The arguments of the generic test."),
      config: testConfig,
    }),
    additionalProperties: {
      properties: { config: testConfig },
    },
  }),
  constraint: loose(
    "object",
    record("A constraint.", {
      "type!": choice(
        "The kind of constraint.",
        "not_null unique primary_key foreign_key check custom",
      ),
      ...optional({
        name: text("Its name in the database."),
        expression: text("Its SQL."),
        columns: texts("The columns of a constraint on the model."),
        to: text("The ref() or source() that a foreign key points to."),
        to_columns: texts("The columns that a foreign key points to."),
        warn_unenforced: flag("Warn if the database does not enforce it."),
        warn_unsupported: flag("Warn if the database does not support it."),
      }),
    }),
  ),
  column: record("A column.", {
    "name!": text("The name of the column."),
    description,
    data_type: nullable(text("Its SQL type.")),
    quote: nullable(flag("Whether its name is quoted.")),
    granularity: nullable(text("The grain of a time spine's column, or of a time dimension.")),
    dimension: anything("Makes it a dimension: categorical or time, or a mapping with a `type`."),
    entity: anything("Makes it an entity: its type, such as primary, or a mapping with a `type`."),
    constraints,
    ...TESTS,
    meta,
    tags,
    docs: closed("How the documentation site shows it.", DOCS),
    config: record(
      "The column's config.",
      optional({
        meta: mapping("Keys and values of your own."),
        tags: textOrTexts("Labels that its tests inherit."),
      }),
    ),
    policy_tags: anything(),
    column_mask: anything(),
    databricks_tags: anything(),
  }),
  quoting: closed(
    "Which parts of a name are quoted.",
    optional({
      database: flag("The database."),
      dbname: flag("Postgres' name for `database`."),
      schema: flag("The schema."),
      identifier: flag("The table."),
      column: flag("The columns."),
    }),
  ),
  owner: {
    ...open(
      "Who answers for it. Give a name or an email address.",
      optional({
        name: text("A person or a team."),
        email: textOrTexts("Where to write to."),
      }),
    ),
    ...ifKey("email", {}, { required: ["name"] }),
  },
  model_version: configured(
    "model",
    closed("One version of a model.", {
      "v!": textOrNumber("The version."),
      defined_in: nullable(text("Its file, without the extension. By default <name>_v<version>.")),
      description,
      access,
      constraints,
      deprecation_date,
      docs: closed("How the documentation site shows it.", DOCS),
      ...optional(TESTS),
      columns: list(
        "Its own columns, and which of the model's it takes over.",
        ifKey(
          "name",
          ref("column"),
          closed(undefined, {
            "include!": textOrTexts('Columns to take over, or "all".'),
            exclude: texts("Columns to leave out."),
          }),
        ),
      ),
    }),
  ),
  table: configured(
    "source",
    record("A table of a source.", {
      ...DOCUMENTED,
      ...SOURCED,
      ...TESTS,
      columns,
      identifier: nullable(text("Its name in the database, if not `name`.")),
      sql_table_name: nullable(text("Sluice only: its schema and name, as schema.table.")),
      external: nullable(open(
        "Settings of an external table.",
        optional({
          location: text("Where its files are."),
          file_format: text("Their format."),
          row_format: text("The format of their rows."),
          tbl_properties: text("Properties of the table."),
          partitions: list("Its partitions.", also("string", mapping("A partition column."))),
        }),
      )),
    }),
  ),
};
