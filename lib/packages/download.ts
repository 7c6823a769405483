import { SluiceError } from "../errors/mod.ts";
import { limitHint } from "../flags/mod.ts";
import { requireAccess } from "../permissions/mod.ts";
import { dependencyError, type DepsContext } from "./package_source.ts";

/** The pause before each further attempt, in milliseconds. */
const PAUSES = [100, 400, 1500];
/** A server that sends nothing for this long has failed. */
const SILENCE_MS = 30_000;

/** A failure that another attempt may not have. */
class PassingFailure extends Error {}

/** Downloads a file, or gives `undefined` when the server has none. `shown` stands for the URL. */
export async function download(
  url: string,
  shown: string,
  context: DepsContext,
): Promise<Blob | undefined> {
  const address = URL.parse(url);
  if (!address || !/^https?:$/.test(address.protocol)) {
    throw dependencyError(`Cannot download "${shown}": it is not an http or https URL`);
  }
  const port = address.port || (address.protocol === "https:" ? "443" : "80");
  requireAccess({ net: [`${address.hostname}:${port}`] }, `to download ${shown}`);
  for (let failures = 0;; failures++) {
    try {
      context.events.note(`Downloading ${shown}`, "debug");
      return await attempt(address, shown, context);
    } catch (thrown) {
      if (thrown instanceof SluiceError || thrown instanceof Deno.errors.NotCapable) throw thrown;
      checkInterrupt(context);
      if (failures === PAUSES.length) {
        const reason = reasonOf(thrown);
        throw dependencyError(`Cannot download ${shown}: ${reason}`, {
          hint: reason === "UnknownIssuer"
            ? "Name the file of the authority that signs the server's certificate in SSL_CERT_FILE."
            : "Check the address and your connection, then run `sluice deps` again.",
        });
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSES[failures]));
    }
  }
}

/** Stops the command if the user has interrupted it. */
export function checkInterrupt({ signal }: DepsContext): void {
  if (signal?.aborted) throw dependencyError("Interrupted. The installed packages are unchanged");
}

async function attempt(url: URL, shown: string, context: DepsContext): Promise<Blob | undefined> {
  const silence = new AbortController();
  const wait = () => setTimeout(() => silence.abort(new PassingFailure("no answer")), SILENCE_MS);
  let timer = wait();
  try {
    const signal = AbortSignal.any([silence.signal, ...context.signal ? [context.signal] : []]);
    const response = await fetch(url, { signal, client: context.httpClient() });
    if (!response.ok) {
      await response.body?.cancel();
      if (response.status === 404) return undefined;
      const reason = `the server answered with status ${response.status}`;
      if (response.status >= 500 || response.status === 429) throw new PassingFailure(reason);
      throw dependencyError(`Cannot download ${shown}: ${reason}`);
    }
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      clearTimeout(timer);
      timer = wait();
      checkPackageSize(size += chunk.length, shown, context);
      chunks.push(chunk);
    }
    return new Blob(chunks);
  } finally {
    clearTimeout(timer);
  }
}

/** Refuses a package that has grown past the limit. */
export function checkPackageSize(size: number, shown: string, { flags }: DepsContext): void {
  const limit = flags.limits.package_size;
  if (size <= limit) return;
  throw dependencyError(`${shown} holds more than ${limit} bytes`, {
    hint: limitHint("package_size"),
  });
}

/** The first part of the runtime's own message repeats the URL, secrets and all. */
function reasonOf(thrown: unknown): string {
  if (thrown instanceof PassingFailure) return thrown.message;
  const cause = thrown instanceof Error && thrown.cause instanceof Error ? thrown.cause : thrown;
  const last = String(cause).split(": ").at(-1) ?? "";
  return last.includes("://") ? "the connection failed" : last;
}
