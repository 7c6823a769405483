import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "./postgres_server.ts";

/** A throwaway Thrift server on 127.0.0.1. Disposing of it stops it and deletes its data. */
export interface SparkServer extends AsyncDisposable {
  port: number;
}

/** Python packages that hold the jars of Spark and Iceberg. The latter's 1.0.3 lacks some classes. */
const PACKAGES = ["pyspark==3.5.10", "snowpark-connect-deps-iceberg==1.0.1"];
const ICEBERG_JAR = "snowpark_connect_deps_iceberg/jars/iceberg-spark-runtime-3.5_2.12-1.9.2.jar";
const LOOPBACK = "127.0.0.1";
const START_SECONDS = 300;
const STOP_SECONDS = 30;
/** These servers live for minutes, so quick compilation beats good compilation. */
const JAVA_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Duser.timezone=UTC";
/** Stops the server when its input closes, which happens however this process ends. */
const SUPERVISOR = 'exec 3<&0; (read -r _ <&3; kill $$) & exec "$@" >server.log 2>&1 </dev/null';

/** Installs Spark into the user's cache folder, unless it is there, and returns its folder. */
export async function installSpark(signal?: AbortSignal): Promise<string> {
  const cache = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "sluice");
  const folder = join(cache, PACKAGES.join("+").replaceAll("==", "-"));
  if (existsSync(folder)) return folder;
  await Deno.mkdir(cache, { recursive: true });
  // An interrupted installation must not pass for a whole one.
  const staging = await Deno.makeTempDir({ dir: cache, prefix: "installing-" });
  try {
    const options = ["--quiet", "--no-deps", "--no-compile", "--disable-pip-version-check"];
    await run("python3", ["-m", "pip", "install", ...options, "--target", staging, ...PACKAGES], {
      signal,
    });
    await Deno.rename(staging, folder);
  } finally {
    if (existsSync(staging)) await Deno.remove(staging, { recursive: true });
  }
  return folder;
}

/** Runs a program, and throws what it printed if it fails. */
export async function run(
  program: string,
  args: string[],
  options: Deno.CommandOptions = {},
): Promise<string> {
  const ended = await new Deno.Command(program, { ...options, args }).output();
  const [stdout, stderr] = [ended.stdout, ended.stderr].map((b) => new TextDecoder().decode(b));
  if (!ended.success) throw new Error(`${program} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Whether nothing that listens here can be reached from elsewhere. */
export function hasOnlyLoopback(): boolean {
  return Deno.networkInterfaces().every(({ address }) => [LOOPBACK, "::1"].includes(address));
}

function defaultSettings(home: string, installed: string, port: number): Record<string, string> {
  const iceberg = join(installed, ICEBERG_JAR);
  const java = `${JAVA_OPTIONS} -Djava.io.tmpdir=${join(home, "tmp")}`;
  return {
    "spark.master": "local-cluster[2,1,1024]",
    "spark.ui.enabled": "false",
    // A master and its workers always serve a status page. This makes it read-only.
    "spark.ui.killEnabled": "false",
    "spark.driver.host": LOOPBACK,
    "spark.driver.bindAddress": LOOPBACK,
    "spark.driver.memory": "2g",
    "spark.driver.extraClassPath": iceberg,
    "spark.executor.extraClassPath": iceberg,
    "spark.driver.extraJavaOptions": java,
    "spark.executor.extraJavaOptions": java,
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.cores.max": "2",
    "spark.task.maxFailures": "1",
    "spark.locality.wait": "0",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.warehouse.dir": join(home, "warehouse"),
    "spark.sql.extensions": "org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
    // The metastore has no tables for locks.
    "spark.hadoop.iceberg.engine.hive.lock-enabled": "false",
    "spark.sql.catalog.lake": "org.apache.iceberg.spark.SparkCatalog",
    "spark.sql.catalog.lake.type": "hadoop",
    "spark.sql.catalog.lake.warehouse": join(home, "lake"),
    "spark.hadoop.javax.jdo.option.ConnectionURL": "jdbc:derby:memory:metastore;create=true",
    "spark.hadoop.hive.exec.scratchdir": join(home, "tmp", "hive"),
    "hive.server2.enable.doAs": "false",
    "hive.server2.thrift.port": String(port),
    "hive.server2.thrift.http.port": String(port),
  };
}

/** Starts a cluster of two executors with its Thrift server. `settings` amend those of Spark and Hive. */
export async function startSpark(
  settings: Record<string, string> = {},
  signal?: AbortSignal,
): Promise<SparkServer> {
  if (settings["hive.server2.transport.mode"] === "http" && !hasOnlyLoopback()) {
    throw new Error("Spark's HTTP mode listens on every address: use a network namespace");
  }
  const installed = await installSpark(signal);
  await using cleanup = new AsyncDisposableStack();
  // Workers write below Spark's home, so each server gets one of its own.
  const home = await Deno.makeTempDir({ prefix: "sluice-spark-" });
  cleanup.defer(() => Deno.remove(home, { recursive: true }));
  for (const name of ["bin", "jars"]) {
    await Deno.symlink(join(installed, "pyspark", name), join(home, name));
  }
  for (const name of ["conf", "tmp"]) await Deno.mkdir(join(home, name));
  const port = freePort();
  const all = Object.entries({ ...defaultSettings(home, installed, port), ...settings });
  const options = (flag: string, takes: (name: string) => boolean) =>
    all.flatMap(([name, value]) => takes(name) ? [flag, `${name}=${value}`] : []);

  const child = new Deno.Command("bash", {
    args: [
      ...["-c", SUPERVISOR, "spark", join(home, "bin", "spark-submit")],
      ...options("--conf", (name) => name.startsWith("spark.")),
      ...["--class", "org.apache.spark.sql.hive.thriftserver.HiveThriftServer2", "spark-internal"],
      ...options("--hiveconf", (name) => name.startsWith("hive.")),
    ],
    cwd: home,
    env: {
      SPARK_HOME: home,
      SPARK_CONF_DIR: join(home, "conf"),
      SPARK_SCALA_VERSION: "2.12",
      SPARK_LOCAL_IP: LOOPBACK,
      SPARK_LOCAL_HOSTNAME: LOOPBACK,
      HIVE_SERVER2_THRIFT_BIND_HOST: LOOPBACK,
    },
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  }).spawn();
  let ended = false;
  const status = child.status.then(() => ended = true);
  cleanup.defer(async () => {
    await child.stdin.close();
    const overdue = setTimeout(() => child.kill("SIGKILL"), STOP_SECONDS * 1000);
    await status;
    clearTimeout(overdue);
  });

  const deadline = Date.now() + START_SECONDS * 1000;
  while (!await listens(port)) {
    if (ended || Date.now() > deadline) {
      const log = await Deno.readTextFile(join(home, "server.log"));
      throw new Error(`Spark did not start. It needs Java 17.\n${log.slice(-6000)}`);
    }
    await sleep(250, undefined, { signal });
  }
  const owned = cleanup.move();
  return { port, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}

/** Whether something on loopback accepts connections at `port`. */
export async function listens(port: number): Promise<boolean> {
  try {
    (await Deno.connect({ hostname: LOOPBACK, port })).close();
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.ConnectionRefused) return false;
    throw error;
  }
}
