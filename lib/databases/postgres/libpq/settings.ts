import { resolve } from "node:path";
import { SluiceError } from "../../../errors/mod.ts";
import type { Env } from "../../../files/mod.ts";
import { readService, serviceFiles } from "./service_file.ts";
import { type FileSetting, userFile } from "./user_files.ts";

/** libpq's keywords, each with the variable that gives its default. */
const VARIABLES = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  require_auth: "PGREQUIREAUTH",
  channel_binding: "PGCHANNELBINDING",
  connect_timeout: "PGCONNECT_TIMEOUT",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  fallback_application_name: null,
  keepalives: null,
  keepalives_idle: null,
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslpassword: null,
  sslcertmode: "PGSSLCERTMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  sslsni: "PGSSLSNI",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
  requirepeer: "PGREQUIREPEER",
  gssencmode: "PGGSSENCMODE",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  load_balance_hosts: "PGLOADBALANCEHOSTS",
} as const;

/** Keywords that a service may hold, and that change nothing here. */
const WITHOUT_EFFECT = `client_encoding keepalives_interval keepalives_count tcp_user_timeout
  sslcompression krbsrvname gsslib gssdelegation replication`.split(/\s+/);

/** One of libpq's keywords. */
export type Keyword = keyof typeof VARIABLES;

/** Settings under libpq's keywords. */
export type Keywords = Partial<Record<Keyword, string>>;

/** How much a connection insists on TLS, from least to most. */
export const SSL_MODES = [
  "disable",
  "allow",
  "prefer",
  "require",
  "verify-ca",
  "verify-full",
] as const;

const TLS_VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];
const CHOICES: Partial<Record<Keyword, readonly string[]>> = {
  sslmode: SSL_MODES,
  sslnegotiation: ["postgres", "direct"],
  sslcertmode: ["disable", "allow", "require"],
  ssl_min_protocol_version: TLS_VERSIONS,
  ssl_max_protocol_version: TLS_VERSIONS,
  channel_binding: ["disable", "prefer", "require"],
  gssencmode: ["disable", "prefer", "require"],
  target_session_attrs: ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"],
  load_balance_hosts: ["disable", "random"],
};

/** The variables that set a parameter of the session. */
const SESSION_VARIABLES = { PGDATESTYLE: "datestyle", PGTZ: "timezone", PGGEQO: "geqo" };

/** How to connect, settled as libpq does: what is given, then the service, then the variables. */
export class Settings {
  readonly #values: Keywords = {};
  readonly #origins: Keywords = {};

  /** Relative paths start from `folder`. */
  constructor(given: Keywords, private readonly env: Env, private readonly folder: string) {
    this.#fill(given, (keyword) => `The target's "${keyword}"`);
    const name = env.get("PGSERVICE");
    if (name) {
      const isKeyword = (key: string): boolean =>
        Object.hasOwn(VARIABLES, key) || WITHOUT_EFFECT.includes(key);
      const service = readService(name, serviceFiles(env, folder), isKeyword);
      this.#fill(service, (keyword) => `"${keyword}" in the service "${name}"`);
    }
    for (const [keyword, variable] of Object.entries(VARIABLES)) {
      if (variable) this.#fill({ [keyword]: env.get(variable) || undefined }, () => variable);
    }
    if (env.get("PGREQUIRESSL")?.startsWith("1")) {
      this.#fill({ sslmode: "require" }, () => "PGREQUIRESSL");
    }
  }

  #fill(values: Keywords, originOf: (keyword: Keyword) => string): void {
    for (const [keyword, value] of Object.entries(values) as [Keyword, string?][]) {
      if (value === undefined || keyword in this.#values) continue;
      this.#values[keyword] = value;
      this.#origins[keyword] = originOf(keyword);
    }
  }

  /** Returns a setting, or `undefined` if it is empty. */
  get(keyword: Keyword): string | undefined {
    const value = this.#values[keyword] || undefined;
    const choices = CHOICES[keyword];
    if (value === undefined || !choices || choices.includes(value)) return value;
    throw this.error(keyword, `must be one of ${choices.join(", ")}`);
  }

  /** Returns a setting that is a whole number. */
  integer(keyword: Keyword): number | undefined {
    const value = this.get(keyword);
    if (value === undefined || /^\s*\d+\s*$/.test(value)) return value ? Number(value) : undefined;
    throw this.error(keyword, "must be a whole number");
  }

  /** Returns the absolute path that a setting names. */
  path(keyword: Keyword): string | undefined {
    const path = this.get(keyword);
    return path && resolve(this.folder, path);
  }

  /** Returns the file that a setting names, else the one in the user's folder. */
  file(keyword: FileSetting & Keyword): string | undefined {
    return this.path(keyword) ?? userFile(keyword, this.env);
  }

  get user(): string {
    return this.get("user") ?? this.env.get("USER") ?? this.env.get("USERNAME") ?? "";
  }

  get database(): string {
    return this.get("dbname") ?? this.user;
  }

  /** The parameters that a session starts with. */
  get sessionParameters(): Record<string, string> {
    const parameters = [
      ["application_name", this.get("application_name") ?? this.get("fallback_application_name")],
      ["options", this.get("options")],
      ...Object.entries(SESSION_VARIABLES).map(([variable, name]) => {
        const value = this.env.get(variable);
        return [name, value?.toLowerCase() === "default" ? undefined : value];
      }),
    ];
    return Object.fromEntries(parameters.filter(([, value]) => value));
  }

  /** Returns an error that says `problem` of a setting, and names where it came from. */
  error(keyword: Keyword, problem: string, hint = "Correct it, or leave it out."): SluiceError {
    const origin = this.#origins[keyword] ?? `The default "${keyword}"`;
    return new SluiceError("Runtime", `${origin} ${problem}`, { hint });
  }
}
