import { dirname, join, posix } from "node:path";
import { SluiceError } from "../errors/mod.ts";
import { fileError } from "../files/mod.ts";
import { checkPackageSize, download } from "./download.ts";
import { dependencyError, type DepsContext } from "./package_source.ts";

/** What an entry counts for besides its content, so that endless empty ones meet the limit too. */
const ENTRY_SIZE = 512;
const FILE_TYPES = new Set(["File", "OldFile", "ContiguousFile"]);

/** Downloads and unpacks an archive, and returns the folder of the project in it. */
export async function fetchArchive(
  url: string,
  shown: string,
  context: DepsContext,
): Promise<string> {
  const archive = await download(url, shown, context);
  if (!archive) throw dependencyError(`Cannot download ${shown}: the server has no such file`);
  const unpacker = new Unpacker(context.staging.scratch(), shown, context);
  try {
    await unpacker.unpack(archive);
  } catch (thrown) {
    if (thrown instanceof SluiceError || !(thrown instanceof Error)) throw thrown;
    const isSystemError = "code" in thrown && /^E[A-Z]+$/.test(String(thrown.code));
    if (isSystemError || thrown instanceof Deno.errors.NotCapable) {
      throw fileError("write", unpacker.folder, thrown);
    }
    throw dependencyError(`${shown} is not a whole .tar.gz archive: ${thrown.message}`);
  }
  return unpacker.projectFolder();
}

/** Writes only plain files and folders: with no link on the disk, no path can lead outside. */
class Unpacker {
  /** The size of each file written. */
  readonly #files = new Map<string, number>();
  #size = 0;

  constructor(
    readonly folder: string,
    private readonly shown: string,
    private readonly context: DepsContext,
  ) {}

  async unpack(archive: Blob): Promise<void> {
    const { entries } = await import("tar/core");
    const links = new Map<string, string>();
    for await (const entry of entries(archive, { strict: true, maxDecompressionRatio: Infinity })) {
      const path = this.#contained(entry.path, entry.path);
      this.#count(entry.size);
      if (FILE_TYPES.has(entry.type)) {
        const mode = (entry.mode ?? 0) & 0o100 ? 0o755 : 0o644;
        await Deno.writeFile(this.#newFile(path, entry.size), entry.body, { mode });
      } else if (entry.type === "SymbolicLink" || entry.type === "Link") {
        const target = entry.linkpath ?? "";
        const isRelative = entry.type === "SymbolicLink" && !posix.isAbsolute(target);
        links.set(
          path,
          this.#contained(isRelative ? `${posix.dirname(path)}/${target}` : target, path),
        );
      }
    }
    this.#copyLinks(links);
  }

  projectFolder(): string {
    const holders = [...this.#files.keys()].filter((path) =>
      /^(?:[^/]+\/)?dbt_project\.yml$/.test(path)
    );
    const holder = holders.find((path) => !path.includes("/")) ?? holders[0];
    if (holder && (holders.length === 1 || !holder.includes("/"))) {
      return dirname(join(this.folder, holder));
    }
    throw dependencyError(`${this.shown} holds ${holders.length} projects`, {
      hint: "A package's archive has one folder, with a dbt_project.yml in it.",
    });
  }

  /** Each link becomes a copy of what it points to. One to a folder above it cannot be copied. */
  #copyLinks(links: Map<string, string>): void {
    const files = [...this.#files];
    for (const [link, first] of links) {
      let target = first;
      for (let hops = 0; links.has(target) && hops < 40; hops++) target = links.get(target) ?? "";
      if (link.startsWith(`${target}/`)) continue;
      for (const [path, size] of files) {
        if (path !== target && !path.startsWith(`${target}/`)) continue;
        this.#count(size);
        Deno.copyFileSync(
          join(this.folder, path),
          this.#newFile(link + path.slice(target.length), size),
        );
      }
    }
  }

  #newFile(path: string, size: number): string {
    const absolute = join(this.folder, path);
    Deno.mkdirSync(dirname(absolute), { recursive: true });
    this.#files.set(path, size);
    return absolute;
  }

  #contained(path: string, entry: string): string {
    const normal = posix.normalize(path.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
    if (!/^(?:\/|\.\.(?:\/|$)|[A-Za-z]:)|\0/.test(normal)) return normal;
    throw dependencyError(`In ${this.shown}, the entry "${entry}" leads outside the package`, {
      hint: "Do not use this archive. Nothing was installed.",
    });
  }

  #count(bytes: number): void {
    checkPackageSize(this.#size += bytes + ENTRY_SIZE, this.shown, this.context);
  }
}
