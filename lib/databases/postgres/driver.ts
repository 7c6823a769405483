import { setTimeout as sleep } from "node:timers/promises";
import type { Connection, Driver } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { PostgresConnection } from "./connection.ts";
import { codeOf, connectError, type FailedAttempt } from "./errors.ts";
import { type Endpoint, endpointsOf } from "./libpq/endpoints.ts";
import type { Settings } from "./libpq/settings.ts";
import { POSTGRES_TRAITS, type ServerTraits } from "./server_traits.ts";
import { SessionOpener, type SessionWishes } from "./session_opener.ts";

/** What the driver needs of a target. */
export interface PostgresTarget extends SessionWishes {
  /** Called for each attempt to connect, so that a login that expires can be renewed. */
  settings(): Settings | Promise<Settings>;
  autocommit: boolean;
  /** Further attempts to connect. */
  retries: number;
}

/** Failures that waiting does not cure: credentials, a missing database or role, a certificate. */
const PERMANENT = /^(28|3D|42|22|SSL_|AUTH_|CHANNEL_)|CERT|SIGNATURE/;
/** A server's own refusal is final. Only "starting up" sends libpq on to the next host. */
const FINAL = /^(?!57P03)\d[\dA-Z]{4}$|^(AUTH|CHANNEL|SASL)_/;

const IS_READ_ONLY = "current_setting('transaction_read_only')::boolean";
const IS_STANDBY = "pg_catalog.pg_is_in_recovery()";
/** The test of each kind of server that `target_session_attrs` can ask for. */
const KINDS: Record<string, string> = {
  "read-write": `not ${IS_READ_ONLY}`,
  "read-only": IS_READ_ONLY,
  primary: `not ${IS_STANDBY}`,
  standby: IS_STANDBY,
};

/** Returns the driver of a server that speaks Postgres's protocol. */
export function openPostgres(
  target: PostgresTarget,
  traits: ServerTraits = POSTGRES_TRAITS,
): Driver {
  const closing = new AbortController();
  const { signal } = closing;
  const opener = new SessionOpener(target, traits);

  async function open(settings: Settings, attempt: Attempt, waits: boolean): Promise<Connection> {
    const { link, state } = await opener.open({
      settings,
      endpoint: attempt.endpoint,
      waits,
      signal,
    });
    const connection = new PostgresConnection(link, state, traits);
    if (attempt.kind === "any") return connection;
    try {
      const [[fits]] = await link.reserved.unsafe(`select ${KINDS[attempt.kind]}`).simple()
        .values();
      if (fits) return connection;
      throw new Error(`it is not ${attempt.kind}, as target_session_attrs asks`);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  async function openAny(settings: Settings): Promise<Connection | FailedAttempt[]> {
    const attempts = attemptsOf(settings);
    const failures: FailedAttempt[] = [];
    for (const attempt of attempts) {
      try {
        return await open(settings, attempt, attempt === attempts.at(-1));
      } catch (error) {
        signal.throwIfAborted();
        if (error instanceof SluiceError || error instanceof Deno.errors.NotCapable) throw error;
        failures.push({ endpoint: attempt.endpoint, error });
        if (FINAL.test(codeOf(error))) break;
      }
    }
    return failures;
  }

  return {
    transactions: target.autocommit ? "none" : "implicit",
    async connect() {
      for (let retry = 0;; retry++) {
        const settings = await target.settings();
        refuseUnsupported(settings);
        const outcome = await openAny(settings);
        if (!Array.isArray(outcome)) return outcome;
        if (retry >= target.retries || PERMANENT.test(codeOf(outcome.at(-1)?.error))) {
          throw connectError(outcome, settings, traits.connectHints);
        }
        await sleep(retry ** 2 * 1000, undefined, { signal });
      }
    },
    close: () => Promise.resolve(closing.abort()),
  };
}

interface Attempt {
  endpoint: Endpoint;
  kind: string;
}

function attemptsOf(settings: Settings): Attempt[] {
  const listed = endpointsOf(settings);
  const endpoints = settings.get("load_balance_hosts") === "random"
    ? listed.map(() => Math.random()).map((rank, at) => ({ rank, at }))
      .sort((a, b) => a.rank - b.rank).map(({ at }) => listed[at])
    : listed;
  const wanted = settings.get("target_session_attrs") ?? "any";
  const kinds = wanted === "prefer-standby" ? ["standby", "any"] : [wanted];
  return kinds.flatMap((kind) => endpoints.map((endpoint) => ({ endpoint, kind })));
}

/** Connecting all the same would be less safe than the user asked for. */
function refuseUnsupported(settings: Settings): void {
  const hint = 'Leave it out, and check the server with "sslmode: verify-full".';
  for (const keyword of ["gssencmode", "sslcertmode"] as const) {
    if (settings.get(keyword) !== "require") continue;
    throw settings.error(keyword, 'is "require", which Sluice cannot enforce', hint);
  }
  if (settings.get("requirepeer") && endpointsOf(settings).some(({ socket }) => socket)) {
    throw settings.error("requirepeer", "is set, which Sluice cannot enforce", "Leave it out.");
  }
}
