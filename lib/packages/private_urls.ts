import type { PrivatePackage } from "../config/mod.ts";
import { dependencyError, type DepsContext } from "./package_source.ts";

/** One entry of the variable. Its URL may hold {token}, {repo}, and {group} or {project}. */
interface Account {
  org: string;
  url: string;
  token: string;
  provider: string;
}

const VARIABLE = "DBT_ENV_PRIVATE_GIT_PROVIDER_INFO";
const FIELDS = ["org", "url", "token", "provider"] as const;

/** These two names of Azure DevOps are older than "ado", and let a path leave out its project. */
const OLD_AZURE = ["azure_devops", "azure_active_directory"];

const SSH_URLS: Record<string, (path: string) => string> = {
  github: (path) => `git@github.com:${path}.git`,
  gitlab: (path) => `git@gitlab.com:${path}.git`,
  ado: (path) => `git@ssh.dev.azure.com:v3/${path}`,
};

/** Returns where a private package is fetched from: a listed account, or else its provider by SSH. */
export function privateUrl(
  { private: path, provider }: PrivatePackage,
  context: DepsContext,
): string {
  const kind = kindOf(provider ?? "github");
  if (!Object.hasOwn(SSH_URLS, kind)) {
    throw dependencyError(`"${provider}" is not a provider of private packages`, {
      hint: `Use one of ${Object.keys(SSH_URLS).join(", ")}, or list it as a \`git\` package.`,
    });
  }
  const accounts = readAccounts(context);
  const needsProject = kind === "ado" && (provider === "ado" || accounts.length === 0);
  const parts = path.split("/");
  if (parts.length < (needsProject ? 3 : 2) || parts.some((part) => /^\.*$|[:@?#\\]/.test(part))) {
    const form = needsProject ? "organization/project/repository" : "organization/repository";
    throw dependencyError(`A private package is written as ${form}, but this one as "${path}"`);
  }
  if (accounts.length === 0) return SSH_URLS[kind](path);
  const url = accounts.filter((account) => !provider || kindOf(account.provider) === kind)
    .map((account) => urlAt(account, parts, provider)).find(Boolean);
  if (url) return url;
  throw dependencyError(`No entry of ${VARIABLE} fits the private package "${path}"`, {
    hint: "Add one, or unset the variable to fetch it by SSH.",
  });
}

function kindOf(provider: string): string {
  return OLD_AZURE.includes(provider) ? "ado" : provider;
}

function readAccounts({ env, events }: DepsContext): Account[] {
  const isAccount = (entry: Partial<Account> | null): entry is Account =>
    FIELDS.every((field) => typeof entry?.[field] === "string");
  let given: unknown;
  try {
    given = JSON.parse(env.get(VARIABLE) || "[]");
  } catch {
    // The parser's message would quote the text, which holds tokens.
  }
  if (!Array.isArray(given) || !given.every(isAccount)) {
    throw dependencyError(`${VARIABLE} must be a JSON list of objects with ${FIELDS.join(", ")}`);
  }
  for (const { token } of given) events.addSecret(token);
  return given;
}

function urlAt(account: Account, parts: string[], provider?: string | null): string | undefined {
  const template = account.url.replace(/^\w+:\/\/[^/]*\//, "").replace(/\.git$/, "");
  const [org, group, repo] = split(template.replace("/_git/", "/").split("/"));
  const [ownOrg, ownGroup, ownRepo] = split(parts);
  const groupFits = group === ownGroup ||
    (ownGroup
      ? /^\{(group|project)\}$/.test(group)
      : [account.provider, provider!].some((it) => OLD_AZURE.includes(it)));
  if (account.org !== ownOrg || org !== ownOrg || !groupFits) return undefined;
  if (repo !== "{repo}" && repo !== ownRepo) return undefined;
  const values = { token: account.token, repo: ownRepo, group: ownGroup, project: ownGroup };
  return account.url.replace(
    /\{(token|repo|group|project)\}/g,
    (_, key: keyof typeof values) => values[key],
  );
}

function split(parts: string[]): [organization: string, group: string, repository: string] {
  return [parts[0], parts.slice(1, -1).join("/"), parts.at(-1)!];
}
