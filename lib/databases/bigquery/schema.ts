import {
  also,
  anything,
  choice,
  type DatabaseSchema,
  flag,
  list,
  mapping,
  number,
  open,
  optional,
  record,
  type Schema,
  text,
  textOrTexts,
  texts,
  whole,
} from "../../config/schemas/mod.ts";

/** dbt reads these for Python models, which Sluice does not run on BigQuery. */
const forPython = (names: string) =>
  Object.fromEntries(names.split(" ").map((key) => [key, anything()]));

const PROFILE: Schema = record(undefined, {
  type: anything(),
  threads: anything(),
  "method!": choice(
    "How to log in.",
    "oauth oauth-secrets service-account service-account-json external-oauth-wif",
  ),
  ...optional({
    project: text("The project to build in."),
    database: text("Another name for `project`."),
    dataset: text("The dataset to build in."),
    schema: text("Another name for `dataset`."),
    location: text("Where jobs run and datasets are created, such as US or europe-west2."),
    execution_project: text("The project that runs the jobs and pays for them."),
    quota_project: text("The project whose API quota is used."),
    api_endpoint: text("The API's address, if not Google's usual one."),
    priority: choice("Whether queries start at once or when slots are idle.", "interactive batch"),
    maximum_bytes_billed: whole("A query that would bill more bytes fails instead."),
    reservation: text("The reservation of slots that queries run in."),
    job_execution_timeout_seconds: whole("The seconds after which a job is stopped."),
    timeout_seconds: whole("Another name for `job_execution_timeout_seconds`."),
    job_creation_timeout_seconds: whole("The seconds to wait for each attempt to start a job."),
    job_retries: whole("How often a job that failed for a passing reason runs again."),
    retries: whole("Another name for `job_retries`."),
    job_retry_deadline_seconds: whole("The seconds after which nothing is tried again."),
    job_link_info_level_log: flag("Read by dbt; ignored here."),
    keyfile: text("The file of a service account's key."),
    keyfile_json: also("string", mapping("A service account's key, or its JSON in base 64.")),
    token: text("An access token."),
    refresh_token: text("A refresh token."),
    client_id: text("The id of the OAuth client."),
    client_secret: text("The secret of the OAuth client."),
    token_uri: text("Where a refresh token is exchanged."),
    scopes: texts("The OAuth scopes to ask for."),
    impersonate_service_account: text("The service account to act as."),
    workload_pool_provider_path: text("The provider of a workload identity pool."),
    service_account_impersonation_url: text(
      "Where a federated identity gets a service account's token.",
    ),
    token_endpoint: mapping(
      "The `type`, `request_url` and `request_data` of an identity provider.",
    ),
  }),
  ...forPython(
    "compute_region dataproc_region dataproc_cluster_name dataproc_batch gcs_bucket submission_method",
  ),
});

/** The settings that are checked and offered to editors. */
export const SCHEMA: DatabaseSchema = {
  profile: PROFILE,
  configs: {
    relation: {
      project: text("Another name for `database`."),
      dataset: text("Another name for `schema`."),
      partition_by: open("How the table is partitioned.", {
        "field!": text("The column."),
        data_type: text("Its type: date, datetime, timestamp or int64."),
        granularity: text("The span of a partition: hour, day, month or year."),
        range: mapping("The `start`, `end` and `interval` of an int64."),
        time_ingestion_partitioning: flag("Store the column as _PARTITIONTIME."),
        copy_partitions: flag("Overwrite partitions with copy jobs, which are not billed."),
      }),
      partitions: list("SQL for the partitions that insert_overwrite replaces.", anything()),
      cluster_by: textOrTexts("The columns that sort the table."),
      require_partition_filter: flag("Refuse queries that read every partition."),
      partition_expiration_days: number("The days after which a partition is deleted."),
      hours_to_expiration: whole("The hours after which the relation is deleted."),
      kms_key_name: text("The key that encrypts the table."),
      labels: mapping("Labels of the relation."),
      labels_from_meta: flag("Also make a label of each key in `meta`."),
      resource_tags: mapping("Tags of the relation."),
      enable_change_history: flag("Keep the table's changes for the CHANGES function."),
      grant_access_to: list(
        "The datasets that a view may read for its users.",
        mapping("A `project` and a `dataset`."),
      ),
      enable_refresh: flag("Refresh a materialized view when its tables change."),
      refresh_interval_minutes: number("The least time between refreshes."),
      max_staleness: text("SQL for the age at which a materialized view still answers."),
      expiration_timestamp: text("SQL for the time at which a materialized view is deleted."),
      copy_materialization: text(
        "Whether a copy replaces the table or adds to it: table or incremental.",
      ),
      job_execution_timeout_seconds: whole(
        "The seconds after which each of the node's jobs is stopped.",
      ),
      timeout_seconds: whole("Another name for `job_execution_timeout_seconds`."),
      reservation: text("The reservation of slots that the node's queries run in."),
      storage_uri: text("Where the files of an Iceberg table are."),
      base_location_root: text("The folder in the catalog's volume that holds Iceberg tables."),
      base_location_subpath: text("A folder below an Iceberg table's own."),
      ...forPython(
        "dataproc_cluster_name enable_list_inference intermediate_format jar_file_uri notebook_template_id",
      ),
    },
    snapshot: {
      target_project: text("Another name for `target_database`."),
      target_dataset: text("Another name for `target_schema`."),
    },
  },
};
