import postgres from "postgres";
import { codeOf } from "./errors.ts";
import type { Endpoint } from "./libpq/endpoints.ts";
import { type Login, loginsFor } from "./libpq/logins.ts";
import type { Settings } from "./libpq/settings.ts";
import { type Tls, tlsAttempts } from "./libpq/tls.ts";

/** One socket to a server, logged in. */
export interface Link {
  client: postgres.Sql;
  /**
   * A reserved connection fails once it is lost. The client would quietly open another, and run the
   * rest of a transaction outside it.
   */
  reserved: postgres.ReservedSql;
  endpoint: Endpoint;
  lost: boolean;
}

/** Which server to reach, and how. */
export interface Call {
  settings: Settings;
  endpoint: Endpoint;
  /** The parameters that the session starts with. */
  parameters: Record<string, string>;
  /** Whether to wait, until the timeout, for a server that is full or hangs up. */
  waits: boolean;
  signal: AbortSignal;
}

/** Failures that connecting with or without TLS would meet alike. */
const UNRELATED_TO_TLS =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|CONNECT_TIMEOUT|28P01|3D000|5.{4}|AUTH_\w+|)$/;
/** Probing early is how a peer that vanished in mid-query is noticed. */
const DEFAULT_KEEPALIVE_SECONDS = 60;
const PAUSE_SECONDS = 0.25;

/** Logs in to one server, in each way that the settings allow until one works. */
export async function dial(call: Call): Promise<Link> {
  const [first, second] = tlsAttempts(call.settings, call.endpoint);
  try {
    return await logIn(call, first);
  } catch (error) {
    if (second === undefined || UNRELATED_TO_TLS.test(codeOf(error))) throw error;
    return await logIn(call, second).catch((later) => {
      // The first says more, unless the second got further.
      const gotFurther = /^(28P01|3D000|)$/.test(codeOf(later));
      throw gotFurther || codeOf(error) === "SSL_NOT_SUPPORTED" ? later : error;
    });
  }
}

async function logIn(call: Call, tls: Tls): Promise<Link> {
  const [first, second] = loginsFor(call.settings, call.endpoint);
  try {
    return await open(call, tls, first);
  } catch (error) {
    if (!second || codeOf(error) !== "AUTH_METHOD_REFUSED") throw error;
    return await open(call, tls, second);
  }
}

async function open(call: Call, ssl: Tls, login: Login): Promise<Link> {
  const { settings, endpoint, signal } = call;
  signal.throwIfAborted();
  const state = { lost: false };
  const giveUp = (): Promise<void> => client.end({ timeout: 0 });
  // Each option is given, because the library reads a variable for any that is not.
  const client = postgres({
    host: endpoint.address.includes(":") ? `[${endpoint.address}]` : endpoint.address,
    port: endpoint.port,
    path: endpoint.socket,
    user: settings.user,
    password: login.password,
    require_auth: login.methods,
    database: settings.database,
    ssl,
    sslnegotiation: ssl && settings.get("sslnegotiation") === "direct" ? "direct" : null,
    channel_binding: settings.get("channel_binding") as "require" | undefined ?? "prefer",
    target_session_attrs: "primary",
    connect_timeout: settings.integer("connect_timeout") ?? 0,
    keep_alive: settings.get("keepalives") === "0"
      ? null
      : settings.integer("keepalives_idle") || DEFAULT_KEEPALIVE_SECONDS,
    connection: { application_name: "", ...call.parameters },
    backoff(): number {
      if (!call.waits) queueMicrotask(giveUp);
      return PAUSE_SECONDS;
    },
    max: 1,
    max_lifetime: null,
    idle_timeout: 0,
    fetch_types: false,
    onnotice: () => {},
    onclose: () => state.lost = true,
  });
  // The driver checks the kind of server itself. The library has no word for "any".
  client.options.target_session_attrs = null;
  signal.addEventListener("abort", giveUp);
  try {
    return Object.assign(state, { client, endpoint, reserved: await client.reserve() });
  } catch (error) {
    await giveUp();
    throw error;
  } finally {
    signal.removeEventListener("abort", giveUp);
  }
}
