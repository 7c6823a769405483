import { join, relative } from "node:path";
import type { GitPackage, PrivatePackage } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { renameFile } from "../files/mod.ts";
import { isInside } from "../permissions/mod.ts";
import { toStr, toValue } from "../python/mod.ts";
import { checkPackageSize } from "./download.ts";
import { checkOut } from "./git_checkout.ts";
import { lockedUrl } from "./lock_file.ts";
import {
  dependencyError,
  type DepsContext,
  listWishes,
  type PackageSource,
  type Pin,
  type Request,
  withoutCredentials,
} from "./package_source.ts";
import { privateUrl } from "./private_urls.ts";
import { readPackage } from "./read_package.ts";

type GitRequest = Request<GitPackage | PrivatePackage>;

const MOVING_REVISIONS = ["HEAD", "main", "master"];

/** Packages in git repositories. */
export class GitSource implements PackageSource<GitPackage | PrivatePackage> {
  constructor(private readonly context: DepsContext) {}

  key(request: GitRequest): string {
    return `${this.#url(request).replace(/\.git$/, "")} ${request.spec.subdirectory ?? ""}`;
  }

  label({ spec, unrendered }: GitRequest): string {
    const url = withoutCredentials(String(unrendered.git ?? unrendered.private));
    return spec.subdirectory ? `${url}/${spec.subdirectory}` : url;
  }

  versions(requests: GitRequest[]): string[] {
    const revisions = [...new Set(requests.flatMap((request) => revisionOf(request) ?? []))];
    return revisions.length > 1 ? [] : [revisions[0] ?? "HEAD"];
  }

  conflict(requests: GitRequest[]): SluiceError {
    const wishes = listWishes(requests, (request) => revisionOf(request) ?? "any");
    return dependencyError(
      `Different revisions of ${this.label(requests[0])} are asked for:\n${wishes}`,
      {
        hint: "Give them all the same revision.",
      },
    );
  }

  async pin(requests: GitRequest[], revision: string): Promise<Pin> {
    const { context } = this;
    const [{ spec, unrendered, from, placeOf }] = requests;
    const label = this.label(requests[0]);
    const checkout = await checkOut(this.#url(requests[0]), revision, label, context);
    const top = Deno.realPathSync(checkout.folder);
    const folder = realPathWithin(top, join(top, spec.subdirectory ?? ""));
    if (!folder) throw dependencyError(`${label} is not a folder inside the repository`);
    this.#inspect(folder, label);
    const warns = requests.every((request) => request.spec["warn-unpinned"] !== false);
    if (warns && MOVING_REVISIONS.includes(revision)) {
      context.events.warn(
        "DepsUnpinned",
        `${label} follows ${revision}, which may change at any time. Give a tag or a commit as its revision.`,
        from ? undefined : placeOf([]),
      );
    }
    return {
      ...readPackage(folder, label, context),
      version: `revision ${checkout.commit}`,
      locked: {
        ..."git" in spec
          ? { git: lockedUrl(String(unrendered.git), context) }
          : { private: spec.private, ...spec.provider && { provider: spec.provider } },
        revision: checkout.commit,
        ...spec.subdirectory && { subdirectory: spec.subdirectory },
      },
      place: (destination) => renameFile(folder, destination),
    };
  }

  #url({ spec, placeOf }: GitRequest): string {
    try {
      return "git" in spec ? spec.git : privateUrl(spec, this.context);
    } catch (thrown) {
      throw thrown instanceof SluiceError ? thrown.within({ place: placeOf(["private"]) }) : thrown;
    }
  }

  /** Measures a package, and removes the links that do not stay inside it. */
  #inspect(top: string, label: string): void {
    const folders = [top];
    let size = 0;
    for (const folder of folders) {
      for (const { name, isDirectory, isSymlink } of [...Deno.readDirSync(folder)]) {
        const path = join(folder, name);
        if (isDirectory) folders.push(path);
        else if (!isSymlink) {
          checkPackageSize(size += Deno.statSync(path).size, label, this.context);
        } else if (!staysInside(top, path)) {
          Deno.removeSync(path);
          const message = `Left out ${relative(top, path)} of ${label}: the link leads outside it`;
          this.context.events.warn("PackageLinkLeftOut", message);
        }
      }
    }
  }
}

function revisionOf({ spec: { revision = null } }: GitRequest): string | undefined {
  return revision === null ? undefined : toStr(toValue(revision));
}

/** A link that leaves the package and comes back would point elsewhere once the package moves. */
function staysInside(top: string, link: string): boolean {
  const target = Deno.readLinkSync(link);
  const climbs = /^(?:\.\.?\/|\.\.?$)*/.exec(target)?.[0] ?? "";
  const climbsOnlyFirst = !target.slice(climbs.length).split("/").includes("..");
  return climbsOnlyFirst && isInside(top, join(link, "..", climbs)) && !!realPathWithin(top, link);
}

function realPathWithin(top: string, path: string): string | undefined {
  try {
    const real = Deno.realPathSync(path);
    return isInside(top, real) ? real : undefined;
  } catch {
    // It is missing, loops, or lies where the sandbox may not look.
    return undefined;
  }
}
