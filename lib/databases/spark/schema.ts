import {
  anything,
  type DatabaseSchema,
  flag,
  mapping,
  optional,
  record,
  type Schema,
  text,
  textOrTexts,
  whole,
} from "../../config/schemas/mod.ts";

const PROFILE: Schema = record(undefined, {
  type: anything(),
  threads: anything(),
  "method!": text("How to reach the server: thrift or http."),
  "host!": text("The server's name or address."),
  "schema!": text("The schema to build in."),
  organization: anything("The workspace of a Databricks cluster."),
  ...optional({
    port: whole("The server's port."),
    database: text("If given, the same as the schema."),
    auth: text("How to sign in: NONE, NOSASL, LDAP or CUSTOM."),
    user: text("The user to sign in as."),
    password: text("The user's password."),
    token: text("An access token, in place of a user and password."),
    cluster: text("The id of a Databricks cluster."),
    endpoint: text("The id of a Databricks SQL warehouse."),
    http_path: text("The path that the http method posts to."),
    use_ssl: flag("Secure the thrift method with TLS."),
    ssl_verify: flag("Check the server's certificate."),
    ssl_root_cert: text("The file of authorities to trust."),
    connect_retries: whole("How often to try connecting again."),
    connect_timeout: whole("The seconds between attempts to connect."),
    retry_all: flag("Try connecting again after any failure."),
    query_timeout: whole("The seconds after which a statement is stopped."),
    query_retries: whole("How often to reconnect while waiting for a statement."),
    poll_interval: whole("The longest pause between checks on a statement, in seconds."),
    server_side_parameters: mapping("Settings for every session."),
  }),
  ...Object.fromEntries(
    ["connection_string_suffix", "driver", "kerberos_service_name"].map((key) => [key, anything()]),
  ),
});

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
  configs: {
    relation: {
      file_format: text("The table's format, such as parquet, delta or iceberg."),
      location_root: text("The folder that holds the table's files."),
      partition_by: textOrTexts("The columns that partition the table."),
      clustered_by: textOrTexts("The columns that bucket the table."),
      buckets: whole("The number of buckets."),
      tblproperties: mapping("Properties of the table."),
      options: mapping("Options of the file format."),
    },
  },
};
