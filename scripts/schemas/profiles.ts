import {
  also,
  anything,
  choice,
  flag,
  ifKey,
  type Keys,
  list,
  loose,
  mapping,
  open,
  optional,
  record,
  type Schema,
  text,
  texts,
  whole,
} from "./builders.ts";

const COMMON: Keys = {
  type: text("The adapter: postgres, duckdb, pglite or spark."),
  threads: whole("How many nodes may run at once."),
};

const POSTGRES: Schema = {
  ...record(undefined, {
    type: anything(),
    threads: anything(),
    "host!": text("The server's name or address."),
    "port!": whole("The server's port."),
    "user!": text("The role to log in as."),
    password: text("Its password."),
    pass: text("Another name for `password`."),
    dbname: text("The database."),
    database: text("Another name for `dbname`."),
    "schema!": text("The schema to build in."),
    connect_timeout: whole("Seconds to wait for a connection."),
    keepalives_idle: whole("Idle seconds before a keep-alive is sent. 0 is the system's default."),
    retries: whole("How often to try connecting again."),
    ...optional({
      role: text("A role to assume after logging in."),
      search_path: text("The search path of every connection."),
      sslmode: loose(
        "string",
        choice(
          "How the connection is encrypted.",
          "disable allow prefer require verify-ca verify-full",
        ),
      ),
      sslcert: text("The file of the client's certificate."),
      sslkey: text("The file of the client's key."),
      sslrootcert: text("The file of the authority's certificate."),
      application_name: text("The name that the server shows for the connection."),
      autocommit: flag("Run statements outside transactions."),
    }),
  }),
  allOf: [
    ifKey("pass", {}, { required: ["password"] }),
    ifKey("database", {}, { required: ["dbname"] }),
  ],
};

const DUCKDB: Schema = record(undefined, {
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

const PGLITE: Schema = open(undefined, {
  path: text('The folder that holds the database, or ":memory:".'),
  schema: text("The schema to build in."),
});

const SPARK: Schema = record(undefined, {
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

const BY_TYPE = Object.entries({
  postgres: POSTGRES,
  duckdb: DUCKDB,
  pglite: PGLITE,
  spark: SPARK,
});

/** One target of a profile. */
export const OUTPUT: Schema = {
  ...open("How to connect to one database.", COMMON),
  required: ["type"],
  allOf: BY_TYPE.map(([type, then]) => ({
    if: { required: ["type"], properties: { type: { const: type } } },
    then,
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
