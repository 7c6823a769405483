import { isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Grants, requireAccess } from "../permissions/mod.ts";
import { checkInterrupt } from "./download.ts";
import { dependencyError, type DepsContext, withoutCredentials } from "./package_source.ts";
import { runGit } from "./run_git.ts";

/** The files of one commit. */
export interface Checkout {
  folder: string;
  commit: string;
}

const DEFAULT_PORTS: Record<string, string> = {
  "http:": "80",
  "https:": "443",
  "git:": "9418",
  "ssh:": "22",
  "git+ssh:": "22",
};
/** `host:path` or `user@host:path`, but not a Windows drive or a `helper::address`. */
const SCP_ADDRESS = /^(?:\w[\w.-]*@)?(\w[\w.-]+):(?![:]|\/\/)/;
/** Besides options, this keeps out refspecs, which would let a revision write other refs. */
const REVISION = /^[^\s\0:~^*?[\\+-][^\s\0:~^*?[\\]*$/;

/** Fetches one revision into a scratch folder. The repository's own files are kept apart. */
export async function checkOut(
  url: string,
  revision: string,
  shown: string,
  context: DepsContext,
): Promise<Checkout> {
  if (!REVISION.test(revision)) {
    throw dependencyError(`"${revision}" is not the name of a tag, a branch or a commit`);
  }
  const { address, grants } = locate(url, shown, context.root);
  requireAccess({ ...grants, run: ["git"] }, `to fetch ${shown}`);
  const [repository, folder] = [context.staging.scratch(), context.staging.scratch()];
  const git = async (...args: string[]): Promise<string> => {
    const output = await runGit(repository, folder, args, context.signal);
    checkInterrupt(context);
    const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes).trim();
    if (output.success) return decode(output.stdout);
    const said = withoutCredentials(decode(output.stderr).replaceAll(address, shown));
    throw dependencyError(`Cannot fetch the revision "${revision}" of ${shown}\n${said}`, {
      hint: "Check the URL, the revision and your access to the repository.",
    });
  };
  await git("init", "--quiet");
  let wanted = "FETCH_HEAD";
  try {
    await git("fetch", "--quiet", "--depth=1", "--", address, revision);
  } catch (thrown) {
    // No server resolves a shortened hash, and some refuse a whole one.
    if (!/^[\da-f]{7,40}$/.test(revision) || context.signal?.aborted) throw thrown;
    await git("fetch", "--quiet", "--tags", "--", address, "+refs/heads/*:refs/remotes/origin/*");
    wanted = revision;
  }
  const commit = await git("rev-parse", "--verify", `${wanted}^{commit}`);
  await git("checkout", "--quiet", "--force", "--detach", commit);
  return { folder, commit };
}

/** Git works outside Deno's checks, so what it will reach has to be granted beforehand. */
function locate(url: string, shown: string, root: string): { address: string; grants: Grants } {
  const host = SCP_ADDRESS.exec(url)?.[1];
  if (host) return { address: url, grants: { net: [`${host}:22`] } };
  if (isAbsolute(url) || /^[^-:][^:]*$/.test(url)) {
    const path = resolve(root, url);
    return { address: path, grants: { read: [path] } };
  }
  // Git and the URL parser must agree on the host, and they differ on backslashes and spaces.
  const parsed = /^[a-z+]+:\/\/[^\s\\/?#]*\//.test(url) ? URL.parse(url) : null;
  if (parsed?.protocol === "file:" && !parsed.host) {
    return { address: url, grants: { read: [fileURLToPath(parsed)] } };
  }
  if (parsed && parsed.protocol in DEFAULT_PORTS && /^[\w[]/.test(parsed.hostname)) {
    const port = parsed.port || DEFAULT_PORTS[parsed.protocol];
    return { address: url, grants: { net: [`${parsed.hostname}:${port}`] } };
  }
  throw dependencyError(`"${shown}" is not the address of a git repository`, {
    hint: "Give an https, ssh, git or file URL, user@host:path, or a folder.",
  });
}
