import { SluiceError } from "../../errors/mod.ts";
import { openBrowser, requireAccess } from "../../permissions/mod.ts";
import { isLoopback, readSiteRecord, siteHandler } from "../../site/mod.ts";
import { type CommandOutcome, type Invocation, targetFolderOf } from "../../workspace/mod.ts";

/** Serves the site that `docs generate` wrote, until the invocation is stopped. */
export async function docsServe(invocation: Invocation): Promise<CommandOutcome<null>> {
  const { flags: { host, port, browser }, events, signal } = invocation;
  const folder = targetFolderOf(invocation);
  requireAccess({ read: [folder] }, "to read the site");
  if (readSiteRecord(folder).files.length === 0) {
    throw new SluiceError("Runtime", `There is no documentation site in "${folder}"`, {
      hint: 'Run "sluice docs generate" first.',
    });
  }
  if (port < 0 || port > 65_535) {
    throw new SluiceError("Usage", `There is no port ${port}`, {
      hint: "Give --port a number up to 65535, or 0 for any free port.",
    });
  }
  // As in dbt, an empty host stands for every interface.
  const hostname = host || "0.0.0.0";
  const inUrl = hostname.includes(":") ? `[${hostname}]` : hostname;
  requireAccess({ net: [`${inUrl}:${port}`] }, "to serve the site");
  if (signal?.aborted) return { success: true, result: null };

  const server = listen({ hostname, port, signal }, siteHandler(folder, hostname));
  const isEverywhere = hostname === "0.0.0.0" || hostname === "::";
  const url = `http://${isEverywhere ? "localhost" : inUrl}:${server.addr.port}/`;
  if (!isLoopback(hostname)) events.note("Anyone who can reach this machine can read the site.");
  events.note(`Serving the documentation at ${url} until you press Ctrl-C`);
  if (browser) openBrowser(url);
  await server.finished;
  return { success: true, result: null };
}

function listen(
  options: { hostname: string; port: number; signal?: AbortSignal },
  handler: (request: Request) => Promise<Response>,
): Deno.HttpServer<Deno.NetAddr> {
  try {
    const onError = (): Response => new Response("Cannot read the file\n", { status: 500 });
    return Deno.serve({ ...options, onListen: () => {}, onError }, handler);
  } catch (thrown) {
    if (thrown instanceof Deno.errors.NotCapable) throw thrown;
    const isTaken = thrown instanceof Deno.errors.AddrInUse;
    const reason = isTaken ? "the port is in use" : (thrown as Error).message;
    const message = `Cannot listen on ${options.hostname}:${options.port}: ${reason}`;
    throw new SluiceError("Runtime", message, {
      hint: isTaken ? "Choose another with --port." : "Check --host and --port.",
    });
  }
}
