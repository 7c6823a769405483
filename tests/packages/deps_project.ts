import type { Flags } from "../../lib/flags/mod.ts";
import { installDependencies } from "../../lib/packages/mod.ts";
import { settingsWith } from "../config/settings.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { TestHub } from "./test_hub.ts";

/** A project in `p/` of a temporary folder, with a hub of its own. */
export class DepsProject implements AsyncDisposable {
  readonly folder = new TempFolder({ "p/dbt_project.yml": "name: p" });
  readonly hub = new TestHub();
  /** What the last `deps` logged. */
  output = "";

  /** Writes packages.yml. */
  want(...packages: object[]): void {
    this.folder.write("p/packages.yml", JSON.stringify({ packages }));
  }

  /** Runs `deps`, and returns each package's name and version. */
  async deps(
    changes: Partial<Flags> = {},
    variables: Record<string, string> = {},
  ): Promise<string[]> {
    const { target: _, ...settings } = settingsWith({
      flags: { which: "deps", project_dir: this.folder.path("p"), ...changes },
      env: { DBT_PACKAGE_HUB_URL: this.hub.url, ...variables },
    });
    try {
      const installed = await installDependencies(settings);
      return installed.map(({ name, version }) => `${name} ${version.split(" ").at(-1)}`);
    } finally {
      this.output = settings.lines.join("\n");
    }
  }

  /** Runs git in a folder beside the project. */
  git(repository: string, ...args: string[]): string {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    const { success, stdout, stderr } = new Deno.Command("git", {
      args: [...identity, "-c", "commit.gpgsign=false", "-c", "tag.gpgsign=false", ...args],
      cwd: this.folder.path(repository),
    }).outputSync();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return new TextDecoder().decode(stdout).trim();
  }

  /** Commits files to a repository beside the project, and returns the commit's hash. */
  commit(repository: string, files: Record<string, string>): string {
    for (const [path, text] of Object.entries(files)) {
      this.folder.write(`${repository}/${path}`, text);
    }
    this.git(repository, "init", "--initial-branch=main");
    this.git(repository, "add", ".");
    this.git(repository, "commit", "--message=Change");
    return this.git(repository, "rev-parse", "HEAD");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.hub[Symbol.asyncDispose]();
    this.folder[Symbol.dispose]();
  }
}
