import type { Env } from "../../../files/mod.ts";
import type { RedshiftProfile } from "../profile.ts";

/** The AWS service that turns IAM credentials into a database password. */
export interface LoginService {
  name: "redshift" | "redshift-serverless";
  region: string;
  url: string;
  /** The workgroup that the host's name holds, if it is a serverless endpoint. */
  workgroup?: string;
}

/** What signs a request to AWS. */
export interface AwsKeys {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

const ENDPOINT = /^(?:([^.]+)\.)?[^.]+\.([^.]+)\.redshift(-serverless)?\.amazonaws\.com(?:\.cn)?$/;

/** Finds the service from the target's settings and its host's name. */
export function loginService({ target, fields }: RedshiftProfile, env: Env): LoginService {
  const [, first, hostRegion, serverlessHost] = ENDPOINT.exec(target.host) ?? [];
  const isServerless = target.is_serverless || target.host.includes("serverless");
  const name = isServerless ? "redshift-serverless" : "redshift";
  const region = target.region || hostRegion || env.get("AWS_REGION") ||
    env.get("AWS_DEFAULT_REGION") || fields.missing("region");
  if (!/^[a-z\d-]+$/.test(region)) throw fields.error("region", "must be as in us-east-1");
  const own = env.get(`AWS_ENDPOINT_URL_${name.toUpperCase().replace("-", "_")}`) ||
    env.get("AWS_ENDPOINT_URL");
  if (own && !URL.canParse(own)) {
    throw fields.error("method", "needs AWS_ENDPOINT_URL to be a URL", "Correct it, or unset it.");
  }
  const url = own || `https://${name}.${region}.amazonaws.com${/^cn-/.test(region) ? ".cn" : ""}/`;
  return { name, region, url, workgroup: serverlessHost && first };
}

/** Returns the keys that the target itself holds. Only the `iam` method reads them. */
export function ownKeys({ target, secretAccessKey, fields }: RedshiftProfile): AwsKeys | undefined {
  if (target.method !== "iam" || !target.access_key_id && !secretAccessKey) return undefined;
  return {
    accessKeyId: target.access_key_id || fields.missing("access_key_id"),
    secretAccessKey: secretAccessKey || fields.missing("secret_access_key"),
  };
}
