import { systemRoots } from "./system_roots.ts";

/**
 * Returns the authorities that every TLS client trusts, as the `ca` option of `node:tls` takes them:
 * the system's, and those in `SSL_CERT_FILE` and `REQUESTS_CA_BUNDLE`. Without permission to read
 * any it gives `undefined`, which stands for Deno's own.
 */
export function trustedRoots(): string[] | undefined {
  const roots = usable(systemRoots());
  return roots.length > 0 ? roots : undefined;
}

/** Returns a `client` for `fetch` that trusts those authorities, and any that `options` name. */
export function trustingClient(options: Deno.CreateHttpClientOptions = {}): Deno.HttpClient {
  const caCerts = [...options.caCerts ?? [], ...trustedRoots() ?? []];
  return Deno.createHttpClient({ ...options, caCerts });
}

/** Deno refuses a whole list for one damaged certificate, so halving it finds those. */
function usable(roots: string[]): string[] {
  try {
    Deno.createHttpClient({ caCerts: roots }).close();
    return roots;
  } catch {
    const half = roots.length >> 1;
    return half === 0 ? [] : [...usable(roots.slice(0, half)), ...usable(roots.slice(half))];
  }
}
