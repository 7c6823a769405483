import { dirname, join, relative, resolve } from "node:path";
import type { LocalPackage } from "../config/mod.ts";
import { diskTree, HOME_VARIABLE } from "../files/mod.ts";
import { isGranted, isInside, realPath } from "../permissions/mod.ts";
import {
  dependencyError,
  type DepsContext,
  type PackageSource,
  type Pin,
  type Request,
} from "./package_source.ts";
import { readPackage } from "./read_package.ts";

/** What a project's folder holds besides the project. */
const NOT_COPIED = /(?:^|\/)\.git\/|^(?:target|logs|dbt_packages|node_modules|\.?venv)\//;

/** Packages in folders. As in dbt, every path is relative to the root project. */
export class LocalSource implements PackageSource<LocalPackage> {
  constructor(private readonly context: DepsContext) {}

  key({ spec }: Request<LocalPackage>): string {
    return realPath(this.#folder(spec.local));
  }

  label({ spec }: Request<LocalPackage>): string {
    return spec.local;
  }

  versions(): string[] {
    return ["local"];
  }

  pin([request]: Request<LocalPackage>[]): Pin {
    const { local } = request.spec;
    const source = this.key(request);
    const installed = realPath(this.context.staging.folder);
    if (isInside(installed, source)) {
      throw dependencyError(`The local package ${local} is in the folder that \`deps\` empties`, {
        hint: "Move it elsewhere.",
      });
    }
    return {
      ...readPackage(this.#folder(local), local, this.context),
      version: `the folder ${local}`,
      locked: { local },
      place(destination): void {
        // Deno makes links only with access to all files, and would prompt for that.
        if (!isGranted("read") || !isGranted("write")) {
          return copyPackage(source, destination, installed);
        }
        try {
          // A relative link survives when the project and its package are moved together.
          Deno.symlinkSync(relative(installed, source), destination, { type: "dir" });
        } catch {
          // Windows makes no links for most users.
          copyPackage(source, destination, installed);
        }
      },
    };
  }

  #folder(local: string): string {
    const { env, root } = this.context;
    return resolve(root, local.replace(/^~(?=[\\/]|$)/, () => env.get(HOME_VARIABLE) ?? "~"));
  }
}

function copyPackage(source: string, destination: string, installed: string): void {
  for (const path of diskTree(source).list("")) {
    // A package's integration tests are a project inside it, which installs it.
    if (NOT_COPIED.test(path) || isInside(installed, join(source, path))) continue;
    Deno.mkdirSync(dirname(join(destination, path)), { recursive: true });
    Deno.copyFileSync(join(source, path), join(destination, path));
  }
}
