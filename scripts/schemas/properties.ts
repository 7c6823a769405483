import {
  advisory,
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
} from "./builders.ts";
import { CONFIG_DEFINITIONS, DOCS, FRESHNESS } from "./configs.ts";
import { SEMANTIC_DEFINITIONS, SEMANTIC_SECTIONS } from "./semantic.ts";

const moved = (schema: Schema): Schema =>
  deprecated("PropertyMovedToConfigDeprecation", 'Move it under "config".', schema);

/** An entry with a `config` of the given kind. */
const configured = (kind: string, entry: Schema): Schema => ({
  ...entry,
  properties: { ...entry.properties as Keys, config: ref(`${kind}_config`) },
  "x-config-of": kind,
});

const description = text("What it is, in Markdown. It may call doc().");
const meta = moved(mapping("Keys and values of your own."));
const tags = moved(texts("Labels to select by."));
const access = nullable(text("Who may `ref` the model: private, protected or public."));
const deprecation_date = nullable(text("The date from which the model should not be used."));
const columns = list("The columns.", ref("column"));
const constraints = list(
  "Constraints, which apply when the contract is enforced.",
  ref("constraint"),
);
const TESTS: Keys = {
  data_tests: list("The data tests.", ref("test")),
  tests: list("The older name of `data_tests`.", ref("test")),
};

const DOCUMENTED: Keys = {
  "name!": text("The name of the resource."),
  description,
  meta,
  docs: moved(closed("How the documentation site shows it.", DOCS)),
};
const NODE: Keys = {
  ...DOCUMENTED,
  columns,
  constraints,
  access: moved(access),
  group: moved(anything("The group that owns it.")),
};

const SOURCED: Keys = {
  description,
  meta,
  tags,
  quoting: ref("quoting"),
  freshness: moved(nullable(closed("How old the newest row may be.", FRESHNESS))),
  loaded_at_field: moved(nullable(text("The column that holds the time of loading."))),
  loaded_at_query: moved(nullable(text("A query for the time of the latest load."))),
};

const FIXTURE: Keys = {
  rows: nullable(also("string", list("Mappings, or CSV or SQL text.", mapping("One row.")))),
  format: choice("How the rows are written.", "dict csv sql"),
  fixture: nullable(text("The name of a file in tests/fixtures that holds the rows.")),
};

const testConfig = { if: { type: "object" }, then: ref("test_config") };

const DEFINITIONS: Keys = {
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
    granularity: nullable(text("The grain of a time spine's column.")),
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
      sql_table_name: advisory(text("Sluice only: its schema and name, as schema.table.")),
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

const options = advisory(record("Sluice only: inheritance and strictness.", {
  extends: textOrTexts("The model or models whose description and columns it inherits."),
  strict: flag("Fail the build unless the documented and the real columns match by name."),
}));

const section = (description: string, kind: string, entry: Schema): Schema =>
  list(description, configured(kind, entry));

const SECTIONS: Keys = {
  version: anything("2, or left out."),
  anchors: anything("A place for YAML anchors that the rest of the file refers to."),
  models: section(
    "Properties of models.",
    "model",
    record(undefined, {
      ...NODE,
      ...TESTS,
      options,
      deprecation_date,
      latest_version: nullable(textOrNumber("The version that an unpinned ref() means.")),
      versions: list("The model's versions.", ref("model_version")),
      time_spine: nullable(closed("Marks the model as the semantic layer's calendar.", {
        "standard_granularity_column!": text("The column with one row for each period."),
        custom_granularities: list(
          "Further grains.",
          closed(undefined, {
            "name!": text("The name of the grain."),
            column_name: nullable(text("Its column, if not `name`.")),
          }),
        ),
      })),
    }),
  ),
  seeds: section("Properties of seeds.", "seed", record(undefined, { ...NODE, ...TESTS })),
  snapshots: section(
    "Snapshots, or properties of them.",
    "snapshot",
    record(undefined, {
      ...NODE,
      ...TESTS,
      relation: advisory(text("The ref() or source() to take snapshots of.")),
    }),
  ),
  analyses: section(
    "Properties of analyses.",
    "analysis",
    record(undefined, {
      ...NODE,
      columns: list("The columns.", open(undefined, { "name!": text("Its name."), description })),
    }),
  ),
  data_tests: section("Properties of singular tests.", "test", record(undefined, DOCUMENTED)),
  macros: list(
    "Properties of macros.",
    record(undefined, {
      ...DOCUMENTED,
      config: mapping("The macro's `meta` and `docs`."),
      arguments: list(
        "Its parameters.",
        closed(undefined, {
          "name!": text("The name of the parameter."),
          type: nullable(text("Its type, such as str or list[str].")),
          description,
        }),
      ),
    }),
  ),
  functions: section(
    "Properties of functions.",
    "function",
    record(undefined, {
      ...NODE,
      "returns!": closed("What it returns.", {
        "data_type!": text("The SQL type."),
        description: nullable(description),
      }),
      arguments: list(
        "Its parameters.",
        closed(undefined, {
          "name!": text("The name of the parameter."),
          "data_type!": text("Its SQL type."),
          description: nullable(description),
          default_value: anything("SQL for its value when it is left out."),
        }),
      ),
    }),
  ),
  sources: section(
    "Tables that something else loads.",
    "source",
    closed(undefined, {
      "name!": text("The first argument of source()."),
      ...SOURCED,
      database: nullable(text("Its database, if not the target's.")),
      dbname: nullable(text("Postgres' name for `database`.")),
      schema: nullable(text("Its schema, if not `name`.")),
      loader: text("The tool that loads it."),
      tables: list("Its tables.", ref("table")),
      overrides: deprecated(
        "SourceOverrideDeprecation",
        "Disable the package's source, and define your own.",
        text("The package whose source of this name is changed."),
      ),
    }),
  ),
  exposures: section(
    "Uses of the project's data.",
    "exposure",
    closed(undefined, {
      "name!": text("The name of the exposure."),
      "type!": choice("What it is.", "dashboard notebook analysis ml application"),
      "owner!": ref("owner"),
      description,
      meta,
      tags,
      depends_on: texts("The ref(), source() and metric() calls for what it reads."),
      ...optional({
        label: text("A title to show."),
        url: text("Where to find it."),
        maturity: choice("How settled it is.", "low medium high"),
      }),
    }),
  ),
  groups: list(
    "Groups of resources with one owner.",
    closed(undefined, {
      "name!": text("The name of the group."),
      "owner!": ref("owner"),
      description: nullable(description),
      config: mapping("The group's `meta`."),
    }),
  ),
  unit_tests: section(
    "Tests of a model's SQL on given rows.",
    "unit_test",
    closed(undefined, {
      "name!": text("The name of the test."),
      "model!": text("The model to test."),
      description,
      "given!": list(
        "The rows of each input.",
        closed(undefined, {
          "input!": text("A ref() or source() call, or `this`."),
          ...FIXTURE,
        }),
      ),
      "expect!": closed("The rows that the model must return.", FIXTURE),
      overrides: nullable(closed("Stand-ins for the duration of the test.", {
        macros: mapping("What each macro returns."),
        vars: mapping("Values of vars."),
        env_vars: mapping("Values of environment variables."),
      })),
      versions: nullable(closed(
        "The versions of the model to test.",
        optional({
          include: list("Only these.", textOrNumber()),
          exclude: list("All but these.", textOrNumber()),
        }),
      )),
    }),
  ),
  ...Object.fromEntries(
    SEMANTIC_SECTIONS.map((
      { key, description, kind, entry },
    ) => [key, section(description, kind, entry)]),
  ),
};

const VERSION_1_MODEL = advisory(record(
  "Deprecated: a model in a version 1 file.",
  optional({
    comment: text("What it is."),
    options,
    columns: anything("The columns."),
    constraints: record(
      "Tests, by kind.",
      optional({
        not_null: texts("Columns without nulls."),
        unique: texts("Columns without duplicates."),
        accepted_values: list("Columns with given values.", mapping("`field` and `values`.")),
        relationships: list("Columns that refer to others.", mapping("`from`, `to` and `field`.")),
      }),
    ),
  }),
));

/** Property files: the YAML beside models and other resources. */
export const PROPERTIES: Schema = {
  // Each section is a function of its own in the validator, compiled only if a file has it.
  ...open("Properties, tests and sources of a project.", perSection((key) => ref(key))),
  if: { required: ["version"], properties: { version: { const: 1 } } },
  then: { properties: perSection(() => ({})), additionalProperties: ref("version_1_model") },
  else: { properties: perSection(() => ({})), additionalProperties: false },
  definitions: {
    ...SECTIONS,
    version_1_model: VERSION_1_MODEL,
    ...DEFINITIONS,
    ...SEMANTIC_DEFINITIONS,
    ...CONFIG_DEFINITIONS,
  },
};

function perSection(schemaOf: (key: string) => Schema): Keys {
  return Object.fromEntries(Object.keys(SECTIONS).map((key) => [key, schemaOf(key)]));
}
