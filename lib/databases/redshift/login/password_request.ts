import type { HttpReply } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { RedshiftProfile } from "../profile.ts";
import type { LoginService } from "./login_service.ts";

/** A database user's name and password. */
export interface Login {
  user: string;
  password: string;
  /** In milliseconds since 1970. */
  expires: number;
}

/** A request for a temporary password, before it is signed. */
export interface PasswordRequest {
  headers: Record<string, string>;
  body: string;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Words the request that the target's method and kind of endpoint call for. */
export function passwordRequest(
  { target, fields }: RedshiftProfile,
  service: LoginService,
): PasswordRequest {
  if (service.name === "redshift-serverless") {
    const workgroupName = target.serverless_work_group || service.workgroup;
    const endpoint = workgroupName ? { workgroupName } : { customDomainName: target.host };
    return {
      headers: {
        "content-type": "application/x-amz-json-1.1",
        "x-amz-target": "RedshiftServerless.GetCredentials",
      },
      body: JSON.stringify({ dbName: target.database, ...endpoint }),
    };
  }
  const form = new URLSearchParams({
    Action: target.method === "iam" ? "GetClusterCredentials" : "GetClusterCredentialsWithIAM",
    Version: "2012-12-01",
    ClusterIdentifier: target.cluster_id || fields.missing("cluster_id"),
    DbName: target.database,
  });
  if (target.method === "iam") {
    form.set("DbUser", target.user || fields.missing("user"));
    form.set("AutoCreate", `${target.autocreate}`);
    target.db_groups.forEach((group, at) => form.set(`DbGroups.DbGroup.${at + 1}`, group));
  }
  return { headers: { "content-type": "application/x-www-form-urlencoded" }, body: `${form}` };
}

/** Reads a field of an answer. A cluster's is XML, and a workgroup's is JSON. */
function fieldOf(reply: HttpReply, name: string): string | undefined {
  const json = reply.jsonOrNothing();
  if (json) {
    const found = Object.entries(json).find(([key]) => key.toLowerCase() === name.toLowerCase());
    return found && String(found[1]);
  }
  return new RegExp(`<${name}>([^<]*)</${name}>`).exec(reply.text())?.[1].replace(
    /&(?:#(x?[\da-f]+)|(\w+));/gi,
    (whole, code, entity) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[entity] ?? whole,
  );
}

function errorCode(reply: HttpReply): string | undefined {
  return fieldOf(reply, "Code") ?? fieldOf(reply, "__type")?.replace(/.*#/, "");
}

/** AWS says so with status 400. */
export function isThrottled(reply: HttpReply): boolean {
  return !reply.ok && /^Throttling/.test(errorCode(reply) ?? "");
}

/** Returns the login in an answer, or throws the refusal. */
export function loginFrom(reply: HttpReply): Login {
  const [user, password, expiration] = ["DbUser", "DbPassword", "Expiration"]
    .map((name) => fieldOf(reply, name));
  if (reply.ok && user && password) {
    return { user, password, expires: Number(expiration) * 1000 || Date.parse(expiration ?? "") };
  }
  const code = errorCode(reply);
  if (!code) throw reply.unexpected();
  // Where a signature does not match, the further lines repeat the request with its token.
  const reason = (fieldOf(reply, "Message") ?? "").split("\n")[0];
  throw new SluiceError("Database", `AWS gave no password for Redshift: ${code}: ${reason}`, {
    hint: 'Check the IAM policy, and "cluster_id" or "serverless_work_group" in profiles.yml.',
  });
}
