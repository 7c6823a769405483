import type { PackageEntry } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { GitSource } from "./git_source.ts";
import { HubSource } from "./hub_source.ts";
import { LocalSource } from "./local_source.ts";
import {
  dependencyError,
  type DepsContext,
  type PackageSource,
  type Pin,
  type Request,
} from "./package_source.ts";
import { TarballSource } from "./tarball_source.ts";

/** A package and the version chosen for it. */
export interface Choice {
  label: string;
  pin: Pin;
}

interface Wish {
  key: string;
  source: PackageSource;
  request: Request;
}

interface Decision extends Choice {
  version: string;
  /** The versions still to be tried if this one fails. Later wishes may add to them. */
  options: Set<string>;
}

/** The packages for which another version might get past a dead end. */
type Culprits = Set<string>;

/**
 * Chooses the newest versions that suit everyone. After a dead end it goes back to the latest
 * choice that had a part in it, so that unrelated packages do not multiply the search.
 */
export class Solver {
  readonly #sources: Record<string, PackageSource>;
  readonly #pins = new Map<string, Pin>();
  readonly #decided = new Map<string, Decision>();
  /** The first dead end concerns the newest versions, which is what the user expects to hear of. */
  #firstConflict?: SluiceError;

  constructor(context: DepsContext) {
    this.#sources = {
      package: new HubSource(context),
      git: new GitSource(context),
      tarball: new TarballSource(context),
      local: new LocalSource(context),
    };
  }

  /** Returns the packages breadth first, as dbt lists them. A lock file's list is `complete`. */
  async solve(entries: PackageEntry[], { complete }: { complete: boolean }): Promise<Choice[]> {
    const culprits = await this.#decide(entries.map((entry) => this.#wish(entry)), complete);
    if (!culprits) return [...this.#decided.values()];
    throw this.#firstConflict ?? dependencyError("No choice of versions suits all the packages");
  }

  async #decide(wishes: Wish[], complete: boolean): Promise<Culprits | undefined> {
    const next = wishes.find(({ key }) => !this.#decided.has(key));
    if (!next) return undefined;
    const { key, source } = next;
    const requests = requestsFor(key, wishes);
    const options = new Set(await this.#versions(source, requests));
    const culprits: Culprits = new Set(askers(requests));
    const label = source.label(requests[0]);
    for (const version of options) {
      const pin = await this.#pin(next, requests, version);
      this.#decided.set(key, { label, pin, version, options });
      const from = { key, label: `${label} (${pin.version})` };
      const added = complete ? [] : pin.needs().map((entry) => this.#wish({ ...entry, from }));
      const all = [...wishes, ...added];
      const failure = await this.#clash(added, all) ?? await this.#decide(all, complete);
      if (!failure) return undefined;
      this.#decided.delete(key);
      if (!failure.delete(key)) return failure;
      for (const culprit of failure) culprits.add(culprit);
    }
    return culprits;
  }

  /** Checks new wishes against the choices that are already made. */
  async #clash(added: Wish[], all: Wish[]): Promise<Culprits | undefined> {
    for (const { key, source } of added) {
      const decision = this.#decided.get(key);
      if (!decision) continue;
      const requests = requestsFor(key, all);
      const versions = await this.#versions(source, requests);
      if (versions.includes(decision.version)) continue;
      for (const version of versions) decision.options.add(version);
      return new Set([...askers(requests), ...versions.length > 0 ? [key] : []]);
    }
  }

  async #versions(source: PackageSource, requests: Request[]): Promise<string[]> {
    const versions = await source.versions(requests);
    if (versions.length === 0) this.#firstConflict ??= await source.conflict?.(requests);
    return versions;
  }

  async #pin({ key, source }: Wish, requests: Request[], version: string): Promise<Pin> {
    try {
      const pin = this.#pins.get(`${key}@${version}`) ?? await source.pin(requests, version);
      this.#pins.set(`${key}@${version}`, pin);
      return pin;
    } catch (thrown) {
      const [{ from, placeOf }] = requests;
      if (!(thrown instanceof SluiceError)) throw thrown;
      throw thrown.within(from ? { subject: `package ${from.label}` } : { place: placeOf([]) });
    }
  }

  #wish(request: Request): Wish {
    // A private package is a git package that is named in another way.
    const kind = Object.keys(this.#sources).find((key) => key in request.spec) ?? "git";
    const source = this.#sources[kind];
    return { key: `${kind} ${source.key(request)}`, source, request };
  }
}

function requestsFor(key: string, wishes: Wish[]): Request[] {
  return wishes.filter((wish) => wish.key === key).map(({ request }) => request);
}

function askers(requests: Request[]): string[] {
  return requests.flatMap(({ from }) => from ? [from.key] : []);
}
