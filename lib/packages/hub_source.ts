import {
  checkPackages,
  compareVersions,
  type HubPackage,
  isPrerelease,
  parseRequirement,
  parseVersion,
  type Requirement,
  satisfies,
  type Version,
} from "../config/mod.ts";
import { didYouMean, type SluiceError } from "../errors/mod.ts";
import { renameFile } from "../files/mod.ts";
import { DBT_VERSIONS } from "../flags/mod.ts";
import { type Data, type DataRecord, isRecord, toStr, toValue } from "../python/mod.ts";
import { download } from "./download.ts";
import {
  dependencyError,
  type DepsContext,
  listWishes,
  type PackageSource,
  type Pin,
  type Request,
  withoutCredentials,
} from "./package_source.ts";
import { fetchArchive } from "./unpack.ts";

const DEFAULT_HUB = "https://hub.getdbt.com/";
const VERSIONS_SHOWN = 8;

type HubRequest = Request<HubPackage>;

interface Release {
  text: string;
  version: Version;
  details: DataRecord;
}

/** Packages from the hub that `DBT_PACKAGE_HUB_URL` names, or else dbt's. */
export class HubSource implements PackageSource<HubPackage> {
  readonly #releases = new Map<string, Promise<Release[]>>();

  constructor(private readonly context: DepsContext) {}

  key({ spec }: HubRequest): string {
    return spec.package;
  }

  label({ spec }: HubRequest): string {
    return spec.package;
  }

  async versions(requests: HubRequest[]): Promise<string[]> {
    const bounds = requests.flatMap(boundsOf);
    const releases = await this.#installable(requests);
    return releases.filter(({ version }) => satisfies(version, bounds)).map(({ text }) => text);
  }

  async conflict(requests: HubRequest[]): Promise<SluiceError> {
    const [first] = requests;
    const bounds = requests.flatMap(boundsOf);
    const wishes = listWishes(
      requests,
      (request) => boundsOf(request).map((b) => b.text).join(", "),
    );
    const offered = (await this.#installable(requests)).map(({ text }) => text);
    const fitting = (await this.#all(first)).find(({ version }) => satisfies(version, bounds));
    const hint = !fitting
      ? `The newest versions are: ${offered.slice(0, VERSIONS_SHOWN).join(", ") || "none"}.`
      : this.#suitsDbt(fitting)
      ? `${fitting.text} is a prerelease. Set install_prerelease: true to allow it.`
      : `${fitting.text} is for another dbt version. Pass --no-version-check to allow it.`;
    return dependencyError(
      `No version of ${first.spec.package} suits what is asked for:\n${wishes}`,
      {
        place: first.from ? undefined : first.placeOf(["version"]),
        hint,
      },
    );
  }

  async pin(requests: HubRequest[], version: string): Promise<Pin> {
    const releases = await this.#installable(requests);
    const { package: hubName } = requests[0].spec;
    const label = `${hubName} ${version}`;
    const { name, packages, downloads } = releases.find(({ text }) => text === version)?.details ??
      {};
    const tarball = isRecord(downloads) ? downloads.tarball : undefined;
    if (typeof name !== "string" || typeof tarball !== "string") {
      throw dependencyError(`The hub gives no name or no download for ${label}`);
    }
    return {
      name,
      version: `version ${version}`,
      newer: releases[0].text === version ? undefined : releases[0].text,
      locked: { package: hubName, version },
      needs: () =>
        checkPackages(
          packages ?? [],
          () => ({ path: `the hub's entry for ${label}` }),
          this.context,
        ),
      place: async (folder) =>
        renameFile(
          await fetchArchive(tarball, `the archive of ${label}`, this.context),
          folder,
        ),
    };
  }

  async #installable(requests: HubRequest[]): Promise<Release[]> {
    const wantsPrereleases = requests[0].spec.install_prerelease ||
      requests.flatMap(boundsOf).some(({ version }) => isPrerelease(version));
    return (await this.#all(requests[0])).filter((release) =>
      (wantsPrereleases || !isPrerelease(release.version)) && this.#suitsDbt(release)
    );
  }

  #suitsDbt({ details }: Release): boolean {
    const ours = parseVersion(DBT_VERSIONS[this.context.flags.dbt_version]);
    if (!ours || !this.context.flags.version_check) return true;
    // One old release with a malformed bound must not make the whole package unusable.
    const bounds = [details.require_dbt_version ?? []].flat().flatMap((text) =>
      String(text).split(",")
    )
      .filter((text) => parseVersion(text.replace(/[<=>\s]/g, "")));
    return satisfies(ours, bounds.map((text) => parseRequirement(text)));
  }

  /** Returns a package's releases, the newest first. */
  #all(request: HubRequest): Promise<Release[]> {
    const releases = this.#releases.get(request.spec.package) ?? this.#fetchReleases(request);
    this.#releases.set(request.spec.package, releases);
    return releases;
  }

  async #fetchReleases({ spec, placeOf, from }: HubRequest): Promise<Release[]> {
    const isName = /^\w[\w.-]*\/\w[\w.-]*$/.test(spec.package);
    const entry = isName ? await this.#fetch(spec.package) : undefined;
    const place = from ? undefined : placeOf(["package"]);
    if (entry === undefined) {
      const index = await this.#fetch("index");
      throw dependencyError(`The hub has no package "${spec.package}"`, {
        place,
        hint: didYouMean(spec.package, Array.isArray(index) ? index.map(String) : []),
      });
    }
    if (!isRecord(entry) || !isRecord(entry.versions)) {
      throw dependencyError(`The hub lists no versions of ${spec.package}`, { place });
    }
    if (entry.redirectnamespace || entry.redirectname) {
      const successor = `${entry.redirectnamespace || entry.namespace}/${
        entry.redirectname || entry.name
      }`;
      const message = `${spec.package} is now called ${successor}. Use the new name.`;
      this.context.events.deprecate("PackageRedirectDeprecation", message, place);
    }
    return Object.entries(entry.versions).flatMap(([text, details]) => {
      const version = parseVersion(text);
      return version && isRecord(details) ? [{ text, version, details }] : [];
    }).sort((a, b) => compareVersions(b.version, a.version));
  }

  async #fetch(name: string): Promise<Data | undefined> {
    const hub = this.context.env.get("DBT_PACKAGE_HUB_URL") || DEFAULT_HUB;
    const url = `${hub.replace(/\/$/, "")}/api/v1/${name}.json`;
    const shown = withoutCredentials(url);
    const text = await (await download(url, shown, this.context))?.text();
    try {
      return text === undefined ? undefined : JSON.parse(text);
    } catch {
      throw dependencyError(`${shown} is not JSON`, {
        hint: "Check DBT_PACKAGE_HUB_URL and any proxy.",
      });
    }
  }
}

function boundsOf({ spec, placeOf }: HubRequest): Requirement[] {
  const texts = Array.isArray(spec.version) ? spec.version : [spec.version];
  return texts.map((text) => parseRequirement(toStr(toValue(text)), () => placeOf(["version"])));
}
