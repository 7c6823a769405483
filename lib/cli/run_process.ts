import { asker } from "./ask.ts";
import { execute } from "./execute.ts";
import { processHost } from "./process_host.ts";

/** What only the entry point knows or may do. */
export interface ProcessOptions {
  isExecutable: boolean;
  hasWorkerOptions: boolean;
  /** Ends the process at once. */
  exit(code: number): void;
}

const SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT", "SIGBREAK"]
  : ["SIGINT", "SIGTERM"];

/** `npx` and `deno task` pass on a Ctrl-C that the terminal has already delivered. */
const ECHO_MS = 500;

/** Runs a command line as this process's whole job, and returns the exit code. */
export async function runProcess(args: string[], options: ProcessOptions): Promise<number> {
  const host = processHost();
  const controller = new AbortController();
  const { signal } = controller;
  let firstSignalAt: number | undefined;
  const onSignal = (): void => {
    firstSignalAt ??= performance.now();
    if (performance.now() - firstSignalAt > ECHO_MS) options.exit(130);
    controller.abort();
  };
  const listen = (): void => SIGNALS.forEach((name) => Deno.addSignalListener(name, onSignal));
  listen();
  const isInteractive = Deno.stdin.isTerminal() && Deno.stderr.isTerminal();
  const { exitCode } = await execute(args, {
    ...host,
    signal,
    releaseSignals(): Disposable {
      for (const name of SIGNALS) Deno.removeSignalListener(name, onSignal);
      return { [Symbol.dispose]: listen };
    },
    ask: isInteractive ? asker(host.stderr, controller) : undefined,
    alwaysSandbox: options.isExecutable,
    isolateTemplates: options.hasWorkerOptions,
  });
  return exitCode;
}
