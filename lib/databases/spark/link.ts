import type { EventEmitter } from "node:events";
import http from "node:http";
import https from "node:https";
import { isIP, type Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";
import { auth, connections, HiveClient, HiveDriver, thrift } from "hive-driver";
import { LinkError, statementError } from "./errors.ts";
import { httpConnection } from "./http_connection.ts";
import type { SparkProfile } from "./profile.ts";

type Authentication = NonNullable<Parameters<HiveClient["connect"]>[2]>;
type Status = Awaited<ReturnType<HiveDriver["closeSession"]>>["status"];

/** The constants of the HiveServer2 protocol. */
export const PROTOCOL = thrift.TCLIService_types;

/** A server that expects another kind of handshake may never answer. */
const HANDSHAKE_SECONDS = 30;
const KEEPALIVE_MS = 60_000;

/** One way to the server: a socket, or a series of HTTP requests. */
export class Link {
  readonly #client = new HiveClient(thrift.TCLIService, PROTOCOL);
  /** The client library leaves a call waiting for ever when its socket ends, so these wake it. */
  readonly #waiting = new Set<(error: LinkError) => void>();
  #sockets?: { destroy(): unknown };
  #failure?: LinkError;

  constructor(private readonly profile: SparkProfile, private readonly tls?: ConnectionOptions) {
    (this.#client as unknown as EventEmitter).on("error", (error) => this.close(error));
  }

  get lost(): boolean {
    return this.#failure !== undefined;
  }

  async open(): Promise<void> {
    const seconds = Math.max(HANDSHAKE_SECONDS, this.profile.connectPause);
    const silence = new Error(`there was no answer within ${seconds} s`);
    const timer = setTimeout(() => this.close(silence), seconds * 1000);
    try {
      await this.#guard(() => this.profile.method === "http" ? this.#overHttp() : this.#overTcp());
    } finally {
      clearTimeout(timer);
    }
  }

  #overHttp(): Promise<unknown> {
    const { host, port, path, login } = this.profile;
    // When a kept socket breaks, Deno sends its request again, which would run a statement twice.
    const agent = new (this.tls ? https : http).Agent({ ...this.tls, keepAlive: false });
    this.#sockets = agent;
    return this.#client.connect(
      { host, port, options: { path, https: !!this.tls, nodeOptions: { ...this.tls, agent } } },
      httpConnection(),
      new auth.PlainHttpAuthentication({ ...login, headers: { Connection: "close" } }),
    );
  }

  #overTcp(): Promise<unknown> {
    const { host, port, login } = this.profile;
    const method = login ? new auth.PlainTcpAuthentication(login) : new auth.NoSaslAuthentication();
    // The library makes the socket as it authenticates, and hands it to nobody else.
    const watched: Authentication = {
      authenticate: async (transport) => {
        const authenticated = method.authenticate(transport);
        const socket: Socket = transport.getTransport();
        this.#sockets = socket;
        socket.on("error", (error) => this.close(error));
        socket.on("close", () => this.close(new Error("the server closed the connection")));
        const connected = new Promise((resolve) => transport.addListener("connect", resolve));
        await Promise.all([authenticated, connected]);
        socket.setKeepAlive(true, KEEPALIVE_MS);
        return transport;
      },
    };
    const servername = isIP(host) ? undefined : host;
    const options = this.tls ? { ...this.tls, servername, ssl: true } : {};
    return this.#client.connect({ host, port, options }, new connections.TcpConnection(), watched);
  }

  /** Makes one call. It throws `LinkError` if no answer comes, and the server's error if it refuses. */
  async call<Reply extends { status: Status }>(
    send: (service: HiveDriver) => Promise<Reply>,
  ): Promise<Reply> {
    const reply = await this.#guard(() => send(new HiveDriver(PROTOCOL, this.#client.getClient())));
    const { statusCode, errorMessage } = reply.status;
    const { ERROR_STATUS, INVALID_HANDLE_STATUS } = PROTOCOL.TStatusCode;
    if (statusCode !== ERROR_STATUS && statusCode !== INVALID_HANDLE_STATUS) return reply;
    throw statementError(errorMessage ?? "Spark refused the request without a reason");
  }

  #guard<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      Promise.try(work).then(resolve, (error) => this.close(error))
        .finally(() => this.#waiting.delete(reject));
    });
  }

  /** Ends the link, and fails the calls that wait on it. */
  close(cause: unknown = new Error("the connection was closed")): void {
    this.#failure ??= new LinkError(cause);
    for (const reject of this.#waiting) reject(this.#failure);
    this.#waiting.clear();
    this.#sockets?.destroy();
  }
}
