import {
  also,
  anything,
  type DatabaseSchema,
  flag,
  INDEX_KEYS,
  list,
  mapping,
  optional,
  record,
  type Schema,
  text,
  textOrTexts,
  texts,
} from "../../config/schemas/mod.ts";

const PROFILE: Schema = record(undefined, {
  type: anything(),
  threads: anything(),
  path: text('The database file, or ":memory:".'),
  database: text("The database's name, which follows from `path`."),
  schema: text("The schema to build in."),
  external_root: text("The folder of external models' files."),
  disable_transactions: flag("Run statements outside transactions."),
  keep_open: flag("Keep the database open between nodes."),
  ...optional({
    settings: mapping("Settings to apply to every connection."),
    config_options: mapping("Options to open the database with."),
    extensions: list("Extensions to load.", also("string", mapping("`name` and `repo`."))),
    secrets: list("Secrets to create.", mapping("`type` and the secret's fields.")),
    attach: list(
      "Further databases.",
      record(undefined, {
        "path!": text("Its file or address."),
        read_only: flag("Refuse writes to it."),
        ...optional({
          alias: text("Its name in SQL."),
          type: text("Its kind, such as sqlite."),
          secret: text("The secret to open it with."),
          options: mapping("Further options of ATTACH."),
        }),
        is_ducklake: anything(),
        capabilities: anything(),
      }),
    ),
    retries: mapping("How often to try connecting and querying again."),
    module_paths: texts("Folders of Python modules."),
  }),
  ...Object.fromEntries(
    ("capabilities extension_repositories filesystems flights is_ducklake motherduck_token " +
      "plugins use_credential_provider").split(" ").map((key) => [key, anything()]),
  ),
});

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
  configs: {
    relation: {
      ...INDEX_KEYS,
      location: text("The file that an external model is written to."),
      format: text("The format of an external model's file: parquet, csv or json."),
      plugin: text("The plugin that stores an external model."),
      glue_register: flag("Register an external model with AWS Glue."),
      glue_database: text("The AWS Glue database."),
      table_properties: text("SQL for the properties of a table."),
      fast: flag("Load a seed with COPY."),
      partitioned_by: textOrTexts("The columns that partition a DuckLake table."),
      sorted_by: textOrTexts("The columns that sort a DuckLake table."),
      parameters: textOrTexts("The parameters of a table function."),
      merge_clauses: mapping("The `when` clauses of a merge."),
      merge_on_using_columns: texts("Columns for `merge ... using`."),
      merge_update_condition: text("When a merge updates a matched row."),
      merge_insert_condition: text("When a merge inserts an unmatched row."),
      merge_update_set_expressions: mapping("SQL for the columns that a merge updates."),
      merge_returning_columns: textOrTexts("The columns that a merge returns."),
      csv_read_options: mapping("Options for reading an external CSV file back."),
      json_read_options: mapping("Options for reading an external JSON file back."),
      parquet_read_options: mapping("Options for reading an external Parquet file back."),
      options: mapping("Options of the file format."),
    },
    source: {
      external_location: text("The file or table function to read instead of a table."),
      formatter: text("How `external_location` is filled in: newstyle, oldstyle or template."),
      plugin: text("The plugin that loads the source."),
    },
  },
};
