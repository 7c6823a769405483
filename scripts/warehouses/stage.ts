import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "../postgres_server.ts";
import { listens } from "../spark_server.ts";
import { pythonEnvironment } from "../python_environment.ts";

const START_SECONDS = 300;
const STOP_SECONDS = 10;
/** Stops the program when its input closes, which happens however this process ends. */
const SUPERVISOR = 'exec 3<&0; (read -r _ <&3; kill $$) & exec "$@" >"$0" 2>&1 </dev/null';
/** An emulator sees none of the user's variables, and must not look for a cloud around it. */
const OFFLINE: Record<string, string> = {
  LANG: "C.UTF-8",
  TZ: "UTC",
  DO_NOT_TRACK: "1",
  OTEL_SDK_DISABLED: "true",
  AWS_EC2_METADATA_DISABLED: "true",
  NO_GCE_CHECK: "true",
  METADATA_SERVER_DETECTION: "none",
};

/** Where one emulator lives. Disposing of it stops what was started, and deletes its data. */
export class Stage implements AsyncDisposable {
  /** An empty folder, which is also the working and home folder of what `serve` starts. */
  readonly folder: string = Deno.makeTempDirSync({ prefix: "sluice-emulator-" });
  readonly #cleanup = new AsyncDisposableStack();

  constructor(private readonly name: string, readonly signal: AbortSignal) {
    this.#cleanup.defer(() => Deno.remove(this.folder, { recursive: true }));
  }

  /** Returns a Python with exactly these packages. Their dependencies must be among them. */
  python(version: string, pins: string[]): Promise<string> {
    return pythonEnvironment(`${this.name}-emulator`, version, pins, this.signal);
  }

  /** Returns the path of a file in shims/. */
  shim(name: string): string {
    return fileURLToPath(new URL(`shims/${name}`, import.meta.url));
  }

  /** Returns a port on loopback that nothing listens on. */
  freePort(): number {
    return freePort();
  }

  /** Disposes of `resource` along with the stage. */
  use<Resource extends AsyncDisposable | Disposable>(resource: Resource): Resource {
    return this.#cleanup.use(resource);
  }

  /** Starts a program, and waits until it listens on `port` of 127.0.0.1. */
  async serve(
    program: string,
    args: string[],
    port: number,
    env: Record<string, string> = {},
  ): Promise<void> {
    const log = join(this.folder, `server-${port}.log`);
    const child = new Deno.Command("bash", {
      args: ["-c", SUPERVISOR, log, program, ...args],
      cwd: this.folder,
      clearEnv: true,
      env: { ...OFFLINE, PATH: Deno.env.get("PATH") ?? "", HOME: this.folder, ...env },
      stdin: "piped",
      stdout: "null",
      stderr: "null",
    }).spawn();
    let ended = false;
    const status = child.status.then(() => ended = true);
    this.#cleanup.defer(async () => {
      await child.stdin.close();
      const overdue = setTimeout(() => child.kill("SIGKILL"), STOP_SECONDS * 1000);
      await status;
      clearTimeout(overdue);
    });

    const deadline = Date.now() + START_SECONDS * 1000;
    while (!await listens(port)) {
      if (ended || Date.now() > deadline) {
        const printed = (await Deno.readTextFile(log)).slice(-6000);
        throw new Error(`The emulator of ${this.name} did not start.\n${printed}`);
      }
      await sleep(100, undefined, { signal: this.signal });
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#cleanup.disposeAsync();
  }
}
