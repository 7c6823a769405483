import { join } from "node:path";
import { trustedRoots } from "../adapters/network/mod.ts";
import { spawnProgram } from "../permissions/mod.ts";
import { dependencyError } from "./package_source.ts";

/** Runs git on the files in `folder`, whose history is kept in `repository`. */
export async function runGit(
  repository: string,
  folder: string,
  args: string[],
  signal?: AbortSignal,
): Promise<Deno.CommandOutput> {
  const options: Deno.CommandOptions = {
    args: [`--git-dir=${repository}`, `--work-tree=${folder}`, ...args],
    cwd: folder,
    stdin: "null",
    signal,
  };
  // Inside a git hook, the variable would point at the user's own index.
  const env = { GIT_INDEX_FILE: join(repository, "index") };
  const output = await spawn({ ...options, env });
  if (output.success || !/certificate/i.test(new TextDecoder().decode(output.stderr))) {
    return output;
  }

  // Git ignores SSL_CERT_FILE. Its own settings came first, because these would replace them.
  const bundle = join(repository, "roots.pem");
  Deno.writeTextFileSync(bundle, trustedRoots()?.join("\n") ?? "");
  const retried = await spawn({ ...options, env: { ...env, GIT_SSL_CAINFO: bundle } });
  return /certificate/i.test(new TextDecoder().decode(retried.stderr)) ? output : retried;
}

async function spawn(options: Deno.CommandOptions): Promise<Deno.CommandOutput> {
  try {
    return await spawnProgram("git", { ...options, stdout: "piped", stderr: "piped" }).output();
  } catch (thrown) {
    if (thrown instanceof Deno.errors.NotFound) {
      throw dependencyError("Git packages need git, which is not on the PATH", {
        hint: "Install git.",
      });
    }
    throw thrown;
  }
}
