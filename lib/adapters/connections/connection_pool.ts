import type { SluiceError } from "../../errors/mod.ts";
import { cancelledError, type Connection, type Driver } from "../contract/driver.ts";

/** A connection that one session has to itself. */
export interface Lease {
  connection: Connection;
  transactions: Driver["transactions"];
  /** Whether it was opened for this lease. */
  isNew: boolean;
}

/** Opens the database and its connections on demand, and keeps them for the next node. */
export class ConnectionPool {
  #driver?: Promise<Driver>;
  #opened?: Driver;
  /** Nobody waits for a reset until the connection is needed. `clean` tells whether it worked. */
  readonly #idle: { connection: Connection; clean: Promise<boolean> }[] = [];
  readonly #leased = new Set<Connection>();
  /** Wakes each caller who is waiting for a connection to open. */
  readonly #waiting = new Set<(error: SluiceError) => void>();
  #closed = false;

  constructor(private readonly openDriver: () => Promise<Driver>) {}

  /** What the driver says its queries have cost. */
  get usage(): string | undefined {
    return this.#opened?.usage?.();
  }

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
    const driver = this.#opened = await (this.#driver ??= this.openDriver());
    const { transactions } = driver;
    for (let idle; (idle = this.#idle.shift());) {
      const { connection, clean } = idle;
      if (await clean && !connection.lost) return { connection, transactions, isNew: false };
      await closeQuietly(connection);
    }
    return { connection: await driver.connect(), transactions, isNew: true };
  }

  /** Takes a connection back. Whatever it has not committed is rolled back. */
  async give(connection: Connection): Promise<void> {
    if (!this.#leased.delete(connection)) return;
    if (!connection.reset || connection.lost) return await closeQuietly(connection);
    const clean = connection.reset().then(
      () => true,
      () => closeQuietly(connection).then(() => false),
    );
    this.#idle.push({ connection, clean });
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
    const connections = [...this.#leased, ...this.#idle.splice(0).map((idle) => idle.connection)];
    this.#leased.clear();
    await Promise.all(connections.map(closeQuietly));
    const driver = await this.#driver?.catch(() => undefined);
    await driver?.close();
  }
}

// The node's outcome is settled by now, and a connection that cannot close is gone anyway.
async function closeQuietly(connection: Connection): Promise<void> {
  await connection.close().catch(() => {});
}
