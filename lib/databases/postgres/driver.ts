import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import type { Connection, Driver } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { processEnv } from "../../files/mod.ts";
import { PostgresConnection } from "./connection.ts";
import { codeOf, connectError } from "./errors.ts";
import type { PostgresProfile } from "./profile.ts";
import { type Tls, tlsAttempts } from "./tls.ts";

/** Failures that connecting with or without TLS would meet alike. */
const UNRELATED_TO_TLS =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|CONNECT_TIMEOUT|28P01|3D000|5.{4})$/;
/** Failures that waiting does not cure: credentials, a missing database or role, a certificate. */
const PERMANENT = /^(28|3D|42|22|SSL_)|CERT|SIGNATURE/;
/** Probing early is how a peer that vanished in mid-query is noticed. */
const DEFAULT_KEEPALIVE_SECONDS = 60;

/** Returns the driver of a Postgres server. Each connection is a client of its own. */
export function openPostgres(profile: PostgresProfile, folder: string): Driver {
  const attempts = tlsAttempts(
    profile,
    folder,
    processEnv().get("PGSSLMODE") || undefined,
  );
  const closing = new AbortController();
  const opening = new Set<postgres.Sql>();

  async function open(ssl: Tls): Promise<Connection> {
    closing.signal.throwIfAborted();
    const link = { lost: false };
    const client = postgres({
      host: profile.host.includes(":") ? `[${profile.host}]` : profile.host,
      port: profile.port,
      user: profile.user,
      password: profile.password,
      database: profile.database,
      ssl,
      connect_timeout: profile.connect_timeout,
      keep_alive: profile.keepalives_idle || DEFAULT_KEEPALIVE_SECONDS,
      connection: {
        application_name: profile.application_name,
        DateStyle: "ISO",
        ...profile.search_path && { search_path: profile.search_path },
      },
      // The client waits out a server that is full or hangs up, until the timeout.
      backoff: () => 0.25,
      max: 1,
      max_lifetime: null,
      idle_timeout: 0,
      fetch_types: false,
      onnotice: () => {},
      onclose: () => link.lost = true,
    });
    opening.add(client);
    try {
      // A reserved connection fails once it is lost. The client would quietly open another, and
      // run the rest of a transaction outside it.
      const connection = new PostgresConnection(client, await client.reserve(), link, profile.role);
      await connection.assumeRole();
      return connection;
    } catch (error) {
      await client.end({ timeout: 0 });
      throw error;
    } finally {
      opening.delete(client);
    }
  }

  async function openEitherWay([first, second]: Tls[]): Promise<Connection> {
    try {
      return await open(first);
    } catch (error) {
      if (second === undefined || UNRELATED_TO_TLS.test(codeOf(error))) throw error;
      return await open(second).catch((later) => {
        throw codeOf(error) === "SSL_NOT_SUPPORTED" ? later : error;
      });
    }
  }

  return {
    transactions: profile.autocommit ? "none" : "implicit",
    async connect() {
      for (let retry = 0;; retry++) {
        try {
          return await openEitherWay(attempts);
        } catch (error) {
          if (error instanceof SluiceError || error instanceof Deno.errors.NotCapable) throw error;
          if (retry >= profile.retries || PERMANENT.test(codeOf(error))) {
            throw connectError(error, profile);
          }
        }
        await sleep(retry ** 2 * 1000, undefined, { signal: closing.signal });
      }
    },
    async close() {
      closing.abort();
      await Promise.all(Array.from(opening, (client) => client.end({ timeout: 0 })));
    },
  };
}
