import { ProfileFields } from "../../adapters/mod.ts";
import { type DataRecord, isRecord } from "../../python/mod.ts";

/** How to check a server that is reached over TLS. */
export interface TlsSettings {
  verify: boolean;
  /** The path of the authorities to trust in place of the system's. */
  rootCertificate: string | null;
}

/** A Spark target. */
export interface SparkProfile {
  method: "thrift" | "http";
  /** Without a scheme. */
  host: string;
  port: number;
  schema: string;
  /** Where the `http` method posts its requests. */
  path: string;
  /** `null` for a server that expects no handshake. */
  login: { username: string; password: string } | null;
  tls: TlsSettings | null;
  sessionSettings: Record<string, string>;
  connectRetries: number;
  /** The seconds between attempts to connect. */
  connectPause: number;
  retryAll: boolean;
  queryTimeout: number | null;
  queryRetries: number;
  pollInterval: number;
  /** What templates see of it. */
  target: DataRecord;
  secrets: string[];
}

/** Longer waits overflow a timer. */
const MAX_SECONDS = 2_000_000;

const REFUSED: Record<string, Record<string, [problem: string, hint: string]>> = {
  method: {
    odbc: ["needs an ODBC driver", 'Use "http", which takes the same host, token and endpoint.'],
    session: ["needs Python", 'Start Spark\'s Thrift server, and use "thrift".'],
  },
  auth: { KERBEROS: ["is not supported", 'Use "LDAP", or a gateway that takes a token.'] },
};

/** Checks a target and fills in its defaults. */
export function readSparkProfile(output: DataRecord): SparkProfile {
  const fields = new ProfileFields(output);
  for (const [name, values] of Object.entries(REFUSED)) {
    const given = fields.text(name) ?? "";
    if (!Object.hasOwn(values, given)) continue;
    throw fields.error(name, `cannot be "${given}", which ${values[given][0]}`, values[given][1]);
  }
  const method = fields.choice("method", ["thrift", "http"]) ?? fields.missing("method");
  const schema = fields.required("schema");
  if ((fields.text("database") ?? schema) !== schema) {
    throw fields.error("database", "differs from its schema", "Remove it: Spark has only schemas.");
  }
  const [, scheme, host] =
    /^(?:(https?):\/\/)?([\w.-]+|\[[\da-f:]+\]|[\da-f]*:[\da-f]*:[\da-f:]*)\/*$/i
      .exec(fields.required("host")) ?? [];
  if (!host) {
    throw fields.error("host", "is not a host name", 'Give any "port" or "http_path" separately.');
  }
  const port = fields.integer("port", 65535) ?? 443;
  const secure = method === "http" ? scheme?.toLowerCase() !== "http" : fields.flag("use_ssl");
  const [cluster, endpoint] = [fields.text("cluster"), fields.text("endpoint")];
  const organization = fields.text("organization") ?? "0";
  const login = loginOf(fields, method);
  const secrets = [fields.text("password"), fields.text("token")].filter((text) => !!text);

  return {
    method,
    host: host.replace(/^\[|\]$/g, ""),
    port,
    schema,
    path: pathOf(fields, organization),
    login,
    tls: secure
      ? { verify: fields.flag("ssl_verify") ?? true, rootCertificate: fields.text("ssl_root_cert") }
      : null,
    sessionSettings: sessionSettingsOf(fields),
    connectRetries: fields.integer("connect_retries") ?? 0,
    connectPause: fields.integer("connect_timeout", MAX_SECONDS) ?? 10,
    retryAll: fields.flag("retry_all") ?? false,
    queryTimeout: fields.integer("query_timeout", MAX_SECONDS) || null,
    queryRetries: fields.integer("query_retries") ?? 1,
    pollInterval: fields.integer("poll_interval", MAX_SECONDS) ?? 5,
    target: { host, port, cluster, endpoint, schema, organization, type: "spark" },
    secrets: secrets as string[],
  };
}

function loginOf(fields: ProfileFields, method: string): SparkProfile["login"] {
  const auth = fields.choice("auth", ["NONE", "NOSASL", "LDAP", "CUSTOM"]);
  const token = fields.text("token");
  if (auth === "NOSASL" && method === "thrift") return null;
  if (token) return { username: "token", password: token };
  if (auth === "LDAP" || auth === "CUSTOM") {
    return { username: fields.required("user"), password: fields.required("password") };
  }
  // A server that checks nothing still refuses an empty name or password.
  return { username: fields.text("user") || "dbt", password: fields.text("password") || "x" };
}

function pathOf(fields: ProfileFields, organization: string): string {
  const [path, cluster, endpoint] = ["http_path", "cluster", "endpoint"].map((n) => fields.text(n));
  if (cluster && endpoint) throw fields.error("cluster", 'cannot be set along with "endpoint"');
  if (path) return encodeURI(path.replace(/^\/*/, "/"));
  if (endpoint) return `/sql/1.0/endpoints/${encodeURIComponent(endpoint)}`;
  if (!cluster) return "/cliservice";
  return `/sql/protocolv1/o/${encodeURIComponent(organization)}/${encodeURIComponent(cluster)}`;
}

function sessionSettingsOf(fields: ProfileFields): Record<string, string> {
  const given = Object.entries(fields.mapping("server_side_parameters")).map(([name, value]) => {
    if (value === null || Array.isArray(value) || isRecord(value)) {
      throw fields.error(`server_side_parameters.${name}`, "must be text, a number or a boolean");
    }
    return [name, String(value)];
  });
  return {
    // Spark 3 would otherwise store a table without a format as text, where a newline splits a row.
    "spark.sql.legacy.createHiveTableByDefault": "false",
    // `describe` abbreviates the type of a struct that has more fields than this.
    "spark.sql.debug.maxToStringFields": "100000",
    ...Object.fromEntries(given),
    // dbt-spark insists on this, so projects written for it count on lenient casts.
    "spark.sql.ansi.enabled": "false",
  };
}
