import { SluiceError } from "../../errors/mod.ts";
import type { Connection, Driver } from "../driver.ts";

/** A connection that one session has to itself. */
export interface Lease {
  connection: Connection;
  transactions: Driver["transactions"];
  /** Whether it was opened for this lease. */
  isNew: boolean;
}

/** The error of everything that is asked after a cancellation. */
export function cancelledError(): SluiceError {
  return new SluiceError("Runtime", "The query was cancelled");
}

/** Opens the database and its connections on demand, and keeps them for the next node. */
export class ConnectionPool {
  #driver?: Promise<Driver>;
  /** Each is still being reset, or has been. Nobody waits for that until it is needed. */
  readonly #idle: Promise<Connection | undefined>[] = [];
  readonly #leased = new Set<Connection>();
  /** Wakes each caller who is waiting for a connection to open. */
  readonly #waiting = new Set<(error: SluiceError) => void>();
  #closed = false;

  constructor(private readonly openDriver: () => Promise<Driver>) {}

  /** Returns an idle connection that is still alive, else a new one. */
  take(): Promise<Lease> {
    if (this.#closed) return Promise.reject(cancelledError());
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      this.#find().then((lease) => {
        if (!this.#waiting.has(reject)) return closeQuietly(lease.connection);
        this.#leased.add(lease.connection);
        resolve(lease);
      }, reject).finally(() => this.#waiting.delete(reject));
    });
  }

  async #find(): Promise<Lease> {
    const driver = await (this.#driver ??= this.openDriver());
    const { transactions } = driver;
    while (this.#idle.length > 0) {
      const connection = await this.#idle.shift();
      if (connection && !connection.lost) return { connection, transactions, isNew: false };
      if (connection) await closeQuietly(connection);
    }
    return { connection: await driver.connect(), transactions, isNew: true };
  }

  /** Takes a connection back. Whatever it has not committed is rolled back. */
  async give(connection: Connection): Promise<void> {
    if (!this.#leased.delete(connection)) return;
    if (!connection.reset || connection.lost) return await closeQuietly(connection);
    this.#idle.push(connection.reset().then(() => connection, () => closeQuietly(connection)));
  }

  /** Stops every running query, and every wait for a connection. */
  async cancel(): Promise<void> {
    for (const reject of this.#waiting) reject(cancelledError());
    this.#waiting.clear();
    await Promise.allSettled(Array.from(this.#leased, (connection) => connection.cancel()));
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    await this.cancel();
    const connections = [...this.#leased, ...await Promise.all(this.#idle.splice(0))];
    this.#leased.clear();
    await Promise.all(connections.map((connection) => connection && closeQuietly(connection)));
    const driver = await this.#driver?.catch(() => undefined);
    await driver?.close();
  }
}

// The node's outcome is settled by now, and a connection that cannot close is gone anyway.
async function closeQuietly(connection: Connection): Promise<undefined> {
  await connection.close().catch(() => {});
}
