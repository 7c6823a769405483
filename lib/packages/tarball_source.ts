import type { TarballPackage } from "../config/mod.ts";
import { renameFile } from "../files/mod.ts";
import { lockedUrl } from "./lock_file.ts";
import {
  type DepsContext,
  type PackageSource,
  type Pin,
  type Request,
  withoutCredentials,
} from "./package_source.ts";
import { readPackage } from "./read_package.ts";
import { fetchArchive } from "./unpack.ts";

/** Packages in archives. Of several requests for one name, the first decides. */
export class TarballSource implements PackageSource<TarballPackage> {
  constructor(private readonly context: DepsContext) {}

  key({ spec }: Request<TarballPackage>): string {
    return spec.name;
  }

  label({ spec }: Request<TarballPackage>): string {
    return spec.name;
  }

  versions(): string[] {
    return ["tarball"];
  }

  async pin([{ spec, unrendered }]: Request<TarballPackage>[]): Promise<Pin> {
    const shown = withoutCredentials(String(unrendered.tarball));
    const folder = await fetchArchive(spec.tarball, shown, this.context);
    return {
      ...readPackage(folder, shown, this.context),
      name: spec.name,
      version: `the archive ${shown}`,
      locked: { tarball: lockedUrl(String(unrendered.tarball), this.context) },
      place: (destination) => renameFile(folder, destination),
    };
  }
}
