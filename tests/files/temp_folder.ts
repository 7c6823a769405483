import { dirname, join } from "node:path";

/** A temporary folder that is deleted at the end of the block. */
export class TempFolder implements Disposable {
  readonly root: string = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sluice-test-" }));

  constructor(files: Record<string, string | Uint8Array> = {}) {
    for (const [path, content] of Object.entries(files)) this.write(path, content);
  }

  path(path: string): string {
    return join(this.root, path);
  }

  write(path: string, content: string | Uint8Array): void {
    Deno.mkdirSync(dirname(this.path(path)), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(this.path(path), bytes);
  }

  link(path: string, target: string): void {
    Deno.mkdirSync(dirname(this.path(path)), { recursive: true });
    Deno.symlinkSync(target, this.path(path));
  }

  read(path: string): string {
    return Deno.readTextFileSync(this.path(path));
  }

  /** Returns the sorted names in a folder. */
  names(folder = ""): string[] {
    return Array.from(Deno.readDirSync(this.path(folder)), ({ name }) => name).sort();
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.root, { recursive: true });
  }
}
