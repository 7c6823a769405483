import {
  also,
  anything,
  choice,
  type DatabaseSchema,
  flag,
  ifKey,
  type Keys,
  mapping,
  optional,
  record,
  type Schema,
  text,
  textOrNumber,
  textOrTexts,
  texts,
  whole,
} from "../../config/schemas/mod.ts";

const IDENTITY_CENTER = "For the Identity Center methods, which Sluice does not support.";

const PROFILE: Schema = {
  ...record(undefined, {
    type: anything(),
    threads: anything(),
    "host!": text("The endpoint of the cluster or the workgroup."),
    "port!": whole("Its port, which is usually 5439."),
    dbname: text("The database."),
    database: text("Another name for `dbname`."),
    "schema!": text("The schema to build in."),
    ...optional({
      method: choice(
        "How to log in.",
        "database iam iam_role browser_identity_center oauth_token_identity_center",
      ),
      user: text("The database user."),
      password: text("Its password, for the `database` method."),
      pass: text("Another name for `password`."),
      cluster_id: text("The cluster's name, for the IAM methods."),
      iam_profile: text("The profile in ~/.aws whose credentials are used."),
      access_key_id: text("A key for the `iam` method."),
      secret_access_key: text("Its secret."),
      region: text("The AWS region, if the host's name does not hold it."),
      autocreate: flag("Create the user on its first IAM login."),
      db_groups: texts("Groups that an IAM login joins."),
      is_serverless: flag("The host is a workgroup's, although its name does not say so."),
      serverless_work_group: text("The workgroup's name, if the host's does not hold it."),
      serverless_acct_id: textOrNumber("The account of the workgroup."),
      sslmode: choice(
        "How the connection is encrypted.",
        "disable allow prefer require verify-ca verify-full",
      ),
      connect_timeout: whole("Seconds to wait for a connection."),
      tcp_keepalive: flag("Send keep-alives."),
      tcp_keepalive_idle: whole("Idle seconds before the first."),
      tcp_keepalive_interval: whole("Has no effect."),
      tcp_keepalive_count: whole("Has no effect."),
      role: text("A role to assume after logging in."),
      query_group: text("The query group of every connection."),
      retries: whole("How often to try again, after a failure that may pass."),
      retry_all: flag("Try again after any error of the database."),
      autocommit: flag("Statements outside a model's transaction commit by themselves."),
      ra3_node: flag("Allow relations in other databases."),
      datasharing: flag("Allow them too, and build each model in its own database."),
      allow_concurrent_drops: flag("Let threads drop relations at the same time."),
      drop_without_cascade: flag("Leave `cascade` out of drops."),
      idc_region: text(IDENTITY_CENTER),
      issuer_url: text(IDENTITY_CENTER),
      idc_client_display_name: text(IDENTITY_CENTER),
      idp_listen_port: whole(IDENTITY_CENTER),
      idp_response_timeout: whole(IDENTITY_CENTER),
      token_endpoint: mapping(IDENTITY_CENTER),
    }),
  }),
  allOf: [ifKey("database", {}, { required: ["dbname"] })],
};

const RELATION: Keys = {
  dist: text("The column to distribute rows by, or `all`, `even` or `auto`."),
  sort: textOrTexts("The columns of the sort key."),
  sort_type: text("`compound` or `interleaved`."),
  backup: flag("Include it in the cluster's snapshots. On by default."),
  bind: flag("Bind a view to the relations that it reads. Turn it off for a late-binding view."),
  auto_refresh: also("boolean", text("Have Redshift refresh a materialized view by itself.")),
  query_group: text("The query group to build it in."),
};

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = { profile: PROFILE, configs: { relation: RELATION } };
