import assert from "node:assert/strict";
import { join } from "node:path";
import type { DataRecord } from "../../lib/python/mod.ts";
import { run, type SparkServer, startSpark } from "../../scripts/spark_server.ts";
import { connectTo } from "../adapters/targets.ts";
import { startDirectory } from "./directory.ts";

/** Who may sign in to a server that uses LDAP. */
export const PASSWORDS = { ann: "Pass-word-1", token: "dapi-token-1" };
export const LOGIN = { auth: "LDAP", user: "ann", password: PASSWORDS.ann };

/** A Spark without executors or a metastore. */
export interface SmallServer extends SparkServer {
  /** The path of its certificate, if it uses TLS. */
  certificate: string;
  /** Connects with these settings, and checks a result that takes many packets. */
  query(output: DataRecord): Promise<void>;
}

/** A server offers one way in, so each test starts a small one of its own. */
export async function startServer(
  given: Record<string, string>,
  { tls = false } = {},
): Promise<SmallServer> {
  await using cleanup = new AsyncDisposableStack();
  const folder = await Deno.makeTempDir();
  cleanup.defer(() => Deno.remove(folder, { recursive: true }));
  const [store, certificate] = [join(folder, "keys.jks"), join(folder, "server.pem")];
  if (tls) {
    const keytool = (args: string) =>
      run("keytool", ["-keystore", store, ...`-storepass secret -alias s ${args}`.split(" ")], {
        cwd: folder,
      });
    await keytool("-genkeypair -keyalg RSA -dname CN=test -ext san=ip:127.0.0.1");
    await keytool("-exportcert -rfc -file server.pem");
  }
  const settings = {
    "authentication.ldap.url": cleanup.use(await startDirectory(PASSWORDS)).url,
    ...tls && { "use.SSL": "true", "keystore.path": store, "keystore.password": "secret" },
    ...given,
  };
  const { port } = cleanup.use(
    await startSpark({
      "spark.master": "local[1]",
      "spark.sql.catalogImplementation": "in-memory",
      ...Object.fromEntries(
        Object.entries(settings).map((
          [name, value],
        ) => [`hive.server2.${name}`, value]),
      ),
    }),
  );
  const owned = cleanup.move();
  return {
    port,
    certificate,
    async query(output: DataRecord): Promise<void> {
      await using target = await connectTo("spark", {
        host: "127.0.0.1",
        port,
        schema: "a",
        ...output,
      });
      const rows = await target.run("select repeat('x', 100) from range(3000)");
      assert.deepEqual(rows, Array(3000).fill(["x".repeat(100)]));
    },
    [Symbol.asyncDispose]: () => owned.disposeAsync(),
  };
}
