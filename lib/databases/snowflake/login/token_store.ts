import { createHash } from "node:crypto";
import { join } from "node:path";
import { writeFileAtomically } from "../../../files/mod.ts";
import { isGranted } from "../../../permissions/mod.ts";

type TokenKind = "id" | "mfa";

/** Returns a folder in the user's cache, or `null` if there is no telling where that is. */
export function usualTokenFolder(): string | null {
  const read = (name: string) => isGranted("env", name) ? Deno.env.get(name) : undefined;
  const home = read("HOME");
  const cache = read("XDG_CACHE_HOME") || read("LOCALAPPDATA") || home && join(home, ".cache");
  return cache ? join(cache, "sluice", "snowflake") : null;
}

/**
 * Keeps the tokens that spare a user the browser or the second factor. Where it may, it keeps them
 * for later commands too, in files that only the user can read. Losing one costs only a new login.
 */
export class TokenStore {
  readonly #held = new Map<TokenKind, string | undefined>();

  /** `owner` tells one account's user from another's. */
  constructor(private readonly folder: string | null, private readonly owner: string) {}

  get(kind: TokenKind): string | undefined {
    return this.#held.getOrInsertComputed(
      kind,
      () => this.#withFile(kind, "read", (path) => Deno.readTextFileSync(path)),
    );
  }

  set(kind: TokenKind, token: string | undefined): void {
    this.#held.set(kind, token);
    this.#withFile(
      kind,
      "write",
      (path) => token ? writeFileAtomically(path, token, { mode: 0o600 }) : Deno.removeSync(path),
    );
  }

  #withFile<T>(kind: TokenKind, access: "read" | "write", use: (path: string) => T): T | undefined {
    if (!this.folder || !isGranted(access, this.folder)) return undefined;
    const name = createHash("sha256").update(this.owner).digest("hex").slice(0, 32);
    try {
      return use(join(this.folder, `${name}.${kind}`));
    } catch {
      return undefined;
    }
  }
}
