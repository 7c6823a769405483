import { create, WriteEntry } from "tar/core";
import type { DataRecord } from "../../lib/python/mod.ts";

/** A file's text, or the target of a symbolic link. */
export type ArchiveFiles = Record<string, string | { link: string }>;

/** A package hub and file server on the loopback interface. */
export class TestHub implements AsyncDisposable {
  /** The paths that were asked for. */
  readonly requests: string[] = [];
  /** What to serve by path. It takes precedence over published packages. */
  readonly routes = new Map<string, () => Response>();
  readonly #versions = new Map<string, DataRecord>();
  readonly #server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { pathname } = new URL(url);
    this.requests.push(pathname);
    return this.routes.get(pathname)?.() ?? this.#api(pathname);
  });

  get url(): string {
    return `http://127.0.0.1:${this.#server.addr.port}`;
  }

  /** Publishes `acme/<name>`. `needs` gives the version bounds of other packages by name. */
  publish(
    name: string,
    version: string,
    needs: Record<string, string[]> = {},
    more: DataRecord = {},
  ): void {
    const tarball = this.serveArchive(`/${name}-${version}.tgz`, {
      [`${name}-${version}/dbt_project.yml`]: `name: ${name}\nversion: ${version}`,
    });
    const packages = Object.entries(needs).map(([other, version]) => ({
      package: `acme/${other}`,
      version,
    }));
    const release = { name, packages, downloads: { tarball }, ...more };
    this.#versions.set(`acme/${name}`, {
      ...this.#versions.get(`acme/${name}`),
      [version]: release,
    });
  }

  /** Serves a .tar.gz archive, and returns its URL. */
  serveArchive(path: string, files: ArchiveFiles): string {
    const entries = () =>
      Object.entries(files).map(([path, body]) =>
        typeof body === "string"
          ? new WriteEntry({ path }, body)
          : new WriteEntry({ path, type: "SymbolicLink", linkpath: body.link })
      );
    this.routes.set(
      path,
      () => new Response(create({ gzip: true, preservePaths: true }, entries())),
    );
    return this.url + path;
  }

  #api(path: string): Response {
    const name = path.replace(/^\/api\/v1\/|\.json$/g, "");
    if (name === "index") return Response.json([...this.#versions.keys()]);
    const versions = this.#versions.get(name);
    return versions ? Response.json({ name, versions }) : new Response(null, { status: 404 });
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server.shutdown();
  }
}
