import type { LoadSettings, PackageEntry, PackageSpec } from "../config/mod.ts";
import { type ErrorDetails, SluiceError } from "../errors/mod.ts";
import type { DataRecord } from "../python/mod.ts";
import type { Staging } from "./staging.ts";

/** What every kind of package works with. */
export interface DepsContext extends LoadSettings {
  /** The absolute folder of the root project. */
  root: string;
  staging: Staging;
  /** Gives the client that all downloads share. */
  httpClient(): Deno.HttpClient;
  signal?: AbortSignal;
}

/** One project's wish for a package. */
export interface Request<Spec extends PackageSpec = PackageSpec> extends PackageEntry {
  spec: Spec;
  /** The package that asks. It is absent for the root project. */
  from?: { key: string; label: string };
}

/** One version of one package, ready to be installed. */
export interface Pin {
  /** The name of its project, and so of its folder. */
  name: string;
  /** How its version is described to the user. */
  version: string;
  /** A newer version that it could be upgraded to. */
  newer?: string;
  /** Its entry in package-lock.yml, without `name`. */
  locked: DataRecord;
  /** The packages that it needs. */
  needs(): PackageEntry[];
  /** Puts its files at `folder`, which does not exist yet. */
  place(folder: string): Promise<void> | void;
}

/** Where one kind of package comes from. All requests passed at once are for the same package. */
export interface PackageSource<Spec extends PackageSpec = PackageSpec> {
  /** Equal for two requests exactly when they mean the same package. */
  key(request: Request<Spec>): string;
  /** Names the package to the user, without secrets. */
  label(request: Request<Spec>): string;
  /** Returns the versions that suit all the requests, the best first. */
  versions(requests: Request<Spec>[]): Promise<string[]> | string[];
  /** Says why there are none. */
  conflict?(requests: Request<Spec>[]): Promise<SluiceError> | SluiceError;
  pin(requests: Request<Spec>[], version: string): Promise<Pin> | Pin;
}

/** Returns an error about a package. */
export function dependencyError(message: string, details?: ErrorDetails): SluiceError {
  return new SluiceError("Dependency", message, details);
}

/** Lists who wants what, a line each. */
export function listWishes<Spec extends PackageSpec>(
  requests: Request<Spec>[],
  wish: (request: Request<Spec>) => string,
): string {
  return requests.map((request) => `- ${request.from?.label ?? "this project"}: ${wish(request)}`)
    .join("\n");
}

/** Masks the parts of a URL that may hold a token: the user's name and password, and the query. */
export function withoutCredentials(url: string): string {
  return url.replace(/(https?:\/\/)[^/@]*@/g, "$1*****@").replace(/\?\S+/g, "?*****");
}
