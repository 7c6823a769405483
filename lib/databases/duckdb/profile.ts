import { basename, resolve } from "node:path";
import { ProfileFields, quoteString } from "../../adapters/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";

/** The database that a target opens, or one that it attaches. */
export interface Catalog {
  name: string;
  /** An absolute path, `:memory:`, or whatever an extension takes. */
  location: string;
  isFile: boolean;
  readOnly: boolean;
  /** What it can do, where that differs from a DuckDB file. */
  abilities: Record<string, boolean>;
}

/** A DuckDB target. */
export interface DuckDbProfile {
  /** The folder that relative paths start from. */
  folder: string;
  database: string;
  schema: string;
  main: Catalog;
  attachments: (Catalog & { sql: string })[];
  extensions: { name: string; repository: string | null }[];
  /** The statements that create secrets. */
  secrets: string[];
  settings: Record<string, string>;
  configOptions: Record<string, string>;
  externalRoot: string;
  /** Further folders that Python models import from. */
  modulePaths: string[];
  transactions: boolean;
  connectAttempts: number;
  queryAttempts: number;
  /** The kinds of error worth another attempt, as in "IOException". */
  retryable: string[];
}

const UNSUPPORTED = ["plugins", "filesystems"];
const FOREIGN = { supports_foreign_keys: false, rebuild_indexes_on_alter: false };
const UNALTERABLE = { ...FOREIGN, supports_rename: false, supports_drop_cascade: false };
const ABILITIES: ReadonlyMap<string, Record<string, boolean>> = new Map(Object.entries({
  duckdb: {},
  motherduck: {},
  ducklake: { ...UNALTERABLE, is_ducklake: true },
  athena: { ...UNALTERABLE, supports_transactions: false, native_partitioned_by: true },
}));

/** Whether a location is a database of the MotherDuck service. */
export function isMotherDuck(location: string): boolean {
  return /^(md|motherduck):/i.test(location);
}

/** Returns the name that DuckDB gives the database at `path`. */
function nameOf(path: string): string {
  if (path.startsWith(":memory:")) return "memory";
  const file = basename(path.replace(/^([a-z]{2,}:)+/i, "").replace(/\?.*/, ""));
  return file.replace(/^\.+/, "").split(".")[0] || (isMotherDuck(path) ? "my_db" : "");
}

function readCatalog(fields: ProfileFields, path: string, type: string, folder: string): Catalog {
  const isLake = fields.flag("is_ducklake") || /ducklake:/i.test(path);
  // A connection string has settings or a scheme; one letter before a colon is a Windows drive.
  const isFile = /^(duckdb|sqlite)$/.test(type) && !/^(:memory:|[a-z][a-z\d]+:)/i.test(path);
  return {
    name: fields.text("alias") ?? nameOf(path),
    location: isFile ? resolve(folder, path) : path,
    isFile,
    readOnly: Boolean(fields.flag("read_only") || fields.mapping("options").read_only),
    abilities: {
      ...ABILITIES.get(isLake ? "ducklake" : type) ?? FOREIGN,
      ...fields.mapping("capabilities") as Record<string, boolean>,
    },
  };
}

function attachOption([key, value]: [string, Data]): string[] {
  if (value === null || key === "read_only" && !value) return [];
  if (value === true) return [key];
  const asIs = typeof value !== "string" || key === "type" || key === "secret" ||
    /^\s*('.*'|".*")\s*$/s.test(value);
  return [`${key} ${asIs ? value : quoteString(value)}`];
}

function readAttachment(fields: ProfileFields, folder: string): Catalog & { sql: string } {
  const options = { ...fields.mapping("options") };
  for (const key of ["type", "secret", "read_only"]) {
    if (!fields.values[key]) continue;
    if (key in options) throw fields.error(key, 'is also set under "options"');
    options[key] = fields.values[key];
  }
  const type = String(options.type ?? "duckdb").toLowerCase();
  const catalog = readCatalog(fields, fields.required("path"), type, folder);
  const alias = fields.text("alias");
  const list = Object.entries(options).flatMap(attachOption).join(", ");
  const sql = `attach if not exists ${quoteString(catalog.location)}` +
    (alias ? ` as ${alias}` : "") + (list && ` (${list})`);
  return { ...catalog, sql };
}

function secretValue(value: Data): string {
  if (Array.isArray(value)) return `[${value.map(secretValue).join(", ")}]`;
  if (!isRecord(value)) return quoteString(String(value));
  const pairs = Object.entries(value).map(([key, item]) => [key, item].map(secretValue).join(": "));
  return `map {${pairs.join(", ")}}`;
}

function secretSql(fields: ProfileFields, at: number): string {
  const { name = `_dbt_secret_${at + 1}`, persistent, type: _type, ...rest } = fields.values;
  const parameters = Object.entries(rest).filter(([, value]) => value !== null).map(
    ([key, value]) => {
      const asIs = typeof value === "string" &&
        (key === "provider" || key === "extra_http_headers");
      return `${key} ${asIs ? value : secretValue(value)}`;
    },
  );
  const list = [`type ${fields.required("type")}`, ...parameters].join(", ");
  return `create or replace ${persistent === true ? "persistent " : ""}secret ${name} (${list})`;
}

function texts(record: DataRecord): Record<string, string> {
  const text = (value: Data) => Array.isArray(value) ? secretValue(value) : String(value);
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, text(value)]));
}

/** Checks a target and fills in its defaults. */
export function readDuckDbProfile(output: DataRecord, folder: string): DuckDbProfile {
  const fields = new ProfileFields(output, { dbname: "database" });
  const main = readCatalog(fields, fields.text("path") || ":memory:", "duckdb", folder);
  const attachments = fields.items("attach").map((item) => readAttachment(item, folder));
  if (!main.name) throw fields.error("path", "has no file name to name the database after");
  const database = fields.text("database") ?? main.name;
  if (![main, ...attachments].some(({ name }) => name === database)) {
    throw fields.error("database", `must be "${main.name}", as "path" implies, or an attached one`);
  }
  const unsupported = UNSUPPORTED.find((key) => fields.list(key).length > 0);
  if (unsupported) {
    throw fields.error(
      unsupported,
      "are not supported",
      'Use DuckDB\'s "extensions" and "secrets" instead.',
    );
  }

  const secrets = fields.items("secrets");
  if (fields.choice("use_credential_provider", ["aws"])) {
    secrets.push(new ProfileFields({ type: "s3", provider: "credential_chain" }));
  }
  const token = fields.text("motherduck_token");
  const retries = fields.nested("retries");
  const retryable = retries.list("retryable_exceptions").map(String);
  return {
    folder,
    database,
    schema: fields.text("schema") ?? "main",
    main,
    attachments,
    extensions: fields.items("extensions", "name").map((item) => ({
      name: item.required("name"),
      repository: item.text("repo"),
    })),
    secrets: secrets.map(secretSql),
    settings: texts(fields.mapping("settings")),
    configOptions: texts({
      ...fields.mapping("config_options"),
      ...token && { motherduck_token: token },
    }),
    externalRoot: fields.text("external_root") ?? ".",
    modulePaths: fields.list("module_paths").map((path) => resolve(folder, String(path))),
    transactions: !fields.flag("disable_transactions"),
    connectAttempts: retries.integer("connect_attempts") ?? 1,
    queryAttempts: retries.integer("query_attempts") ?? 1,
    retryable: retryable.length > 0 ? retryable : ["IOException"],
  };
}
