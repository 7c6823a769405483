import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { ConnectionOptions } from "node:tls";
import type { Connection, Driver } from "../../adapters/mod.ts";
import { trustedRoots } from "../../adapters/network/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { SparkConnection } from "./connection.ts";
import { connectError, isTransient } from "./errors.ts";
import { Link, PROTOCOL } from "./link.ts";
import type { SessionHandle } from "./operation.ts";
import type { SparkProfile, TlsSettings } from "./profile.ts";

/** Spark's refusal of a setting that is fixed once it has started. */
const FIXED_SETTING =
  /Cannot modify the value of (?:a static|a Spark|the Spark) config: "?([\w.-]*\w)/;

function tlsOptions({ verify, rootCertificate }: TlsSettings, folder: string): ConnectionOptions {
  if (!rootCertificate) {
    return { rejectUnauthorized: verify, ca: verify ? trustedRoots() : undefined };
  }
  try {
    const ca = Deno.readTextFileSync(resolve(folder, rootCertificate));
    return { rejectUnauthorized: verify, ca };
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    const message = `Cannot read "${rootCertificate}", the target's "ssl_root_cert"`;
    throw new SluiceError("Runtime", message, {
      hint: "Check its path in profiles.yml, and that you may read the file.",
    });
  }
}

/** Returns the driver of a Thrift server. Each connection is a session of its own. */
export function openSpark(profile: SparkProfile, folder: string): Driver {
  const tls = profile.tls ? tlsOptions(profile.tls, folder) : undefined;
  const closing = new AbortController();
  const links = new Set<Link>();
  const { sessionSettings, login } = profile;
  /** Gateways read a setting under its own name. Spark's server does only when told to set it. */
  const toSet = new Set(Object.keys(sessionSettings).filter((name) => !name.includes(":")));

  async function dial(): Promise<Link> {
    closing.signal.throwIfAborted();
    for (const link of links) if (link.lost) links.delete(link);
    const link = new Link(profile, tls);
    links.add(link);
    await link.open();
    return link;
  }

  async function openSession(link: Link): Promise<SessionHandle> {
    const names = [...toSet];
    const configuration = {
      ...sessionSettings,
      ...Object.fromEntries(names.map((name) => [`set:hiveconf:${name}`, sessionSettings[name]])),
    };
    try {
      const opened = await link.call((service) =>
        service.openSession({
          client_protocol: PROTOCOL.TProtocolVersion.HIVE_CLI_SERVICE_PROTOCOL_V10,
          username: login?.username,
          // The library's type says Map, but it reads a plain object.
          configuration: configuration as unknown as Map<string, string>,
        })
      );
      return opened.sessionHandle;
    } catch (error) {
      // Profiles carry such settings for gateways that start a Spark for each session.
      const fixed = FIXED_SETTING.exec(String(error))?.[1];
      if (!fixed || !names.includes(fixed)) throw error;
      toSet.delete(fixed);
      return await openSession(link);
    }
  }

  async function open(): Promise<Connection> {
    const link = await dial();
    try {
      return new SparkConnection({ link, profile, dial }, await openSession(link));
    } catch (error) {
      link.close();
      throw error;
    }
  }

  return {
    transactions: "none",
    async connect() {
      for (let retry = 0;; retry++) {
        try {
          return await open();
        } catch (thrown) {
          const error = thrown as Error;
          if (error.cause instanceof Deno.errors.NotCapable) throw error.cause;
          if (retry >= profile.connectRetries || !(profile.retryAll || isTransient(error))) {
            throw connectError(error, profile);
          }
        }
        await sleep(profile.connectPause * 1000, undefined, { signal: closing.signal });
      }
    },
    close() {
      closing.abort();
      for (const link of links) link.close();
      return Promise.resolve();
    },
  };
}
