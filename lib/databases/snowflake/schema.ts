import {
  advisory,
  also,
  anything,
  choice,
  type DatabaseSchema,
  each,
  flag,
  type Keys,
  mapping,
  number,
  optional,
  record,
  type Schema,
  text,
  textOrNumber,
  textOrTexts,
  texts,
  whole,
} from "../../config/schemas/mod.ts";

const PROFILE: Schema = record(undefined, {
  type: anything(),
  threads: anything(),
  "account!": text("The account's identifier, such as myorg-myaccount."),
  "database!": text("The database to build in."),
  "schema!": text("The schema to build in."),
  ...optional({
    user: text("The user to log in as."),
    role: text("The role to act in."),
    warehouse: text("The warehouse that runs queries."),
    authenticator: text("How to log in, such as externalbrowser or oauth."),
    password: text("The user's password."),
    private_key: text("The user's private key, in PEM or Base64 form."),
    private_key_path: text("The file of the user's private key."),
    private_key_passphrase: text("What the private key is encrypted with."),
    token: text("An access token, or with an OAuth client a refresh token."),
    oauth_client_id: text("The OAuth client that refreshes the token."),
    oauth_client_secret: text("That client's secret."),
    workload_identity_provider: text("Who issued the token of a workload: OIDC."),
    query_tag: text("What every statement is tagged with in the query history."),
    client_session_keep_alive: flag("Ask Snowflake not to end idle sessions."),
    reuse_connections: flag("Let a session serve one node after another."),
    host: text("The server's name, if the account's identifier does not lead to it."),
    port: whole("The server's port."),
    protocol: text("https or http."),
    proxy_host: text("The name of an HTTP proxy."),
    proxy_port: whole("The proxy's port."),
    connect_retries: whole("How much more often to try logging in."),
    connect_timeout: whole("The seconds between attempts to log in."),
    retry_on_database_errors: flag("Try again when a login is refused."),
    retry_all: flag("The same as retry_on_database_errors."),
    s3_stage_vpce_dns_name: text("The private endpoint of the account's storage."),
    insecure_mode: flag("Ignored: certificates are always verified."),
    platform_detection_timeout_seconds: number("Ignored: no platform is probed."),
    workload_identity_entra_resource: text("Ignored."),
  }),
});

/** dbt checks none of these, so a wrong value is a warning. */
const lenient = (keys: Keys): Keys => each(advisory, keys);

const SESSION: Keys = lenient({
  snowflake_warehouse: text("The warehouse that builds the node."),
  query_tag: also("object", text("What the node's statements are tagged with.")),
});

const TABLE: Keys = lenient({
  transient: flag("Keep no fail-safe copy of the table."),
  cluster_by: textOrTexts("The table's clustering keys."),
  automatic_clustering: flag("Resume reclustering after the table is built."),
  secure: flag("Make the view a secure one."),
  copy_grants: flag("Keep the grants of the relation that is replaced."),
  copy_tags: flag("Keep the tags of the table that is replaced."),
  change_tracking: anything("Whether changes to the table are tracked."),
  row_access_policy: text("A policy and its columns, as in `policy on (region)`."),
  table_tag: text("Tags with their values, as in `owner = 'finance'`."),
  tmp_relation_type: choice("What holds an incremental run's new rows.", "view table transient"),
  overwrite_columns: texts("The columns that insert_overwrite writes."),
});

const REFRESHED: Keys = lenient({
  target_lag: text("How stale a dynamic table may get, or `downstream`."),
  refresh_warehouse: text("The warehouse that refreshes the table."),
  snowflake_initialization_warehouse: text("The warehouse that fills the table at first."),
  refresh_mode: text("AUTO, FULL or INCREMENTAL."),
  initialize: text("ON_CREATE or ON_SCHEDULE."),
  scheduler: text("ENABLE or DISABLE."),
  immutable_where: text("The condition of the rows that never change."),
});

const ICEBERG: Keys = lenient({
  table_format: text("default or iceberg."),
  external_volume: text("The volume that holds an Iceberg table's files."),
  base_location_root: text("The folder of Iceberg tables on the volume."),
  base_location_subpath: text("A folder below the table's own."),
  partition_by: textOrTexts("What an Iceberg table is partitioned by."),
  iceberg_version: whole("The version of the Iceberg format."),
  storage_serialization_policy: text("COMPATIBLE or OPTIMIZED."),
  data_retention_time_in_days: whole("How long the table's past can be queried."),
  max_data_extension_time_in_days: whole("How long that may be extended for streams."),
  target_file_size: text("The size to aim for in a linked catalog's files."),
  auto_refresh: flag("Poll a linked catalog for changes."),
});

const PYTHON: Keys = lenient({
  python_version: textOrNumber("The Python that runs the model."),
  imports: texts("Files on a stage that the model imports."),
  external_access_integrations: texts("The integrations through which it reaches the network."),
  secrets: mapping("The secrets that it reads, by the names that it uses."),
  use_anonymous_sproc: flag("Run it without creating a procedure."),
});

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
  configs: { relation: { ...SESSION, ...TABLE, ...REFRESHED, ...ICEBERG, ...PYTHON } },
};
