import { SluiceError } from "../../../errors/mod.ts";
import type { Env } from "../../../files/mod.ts";
import type { RedshiftProfile } from "../profile.ts";
import { type AwsKeys, ownKeys } from "./login_service.ts";

/** Returns the target's own keys, else those of its AWS profile, else those that AWS's tools find. */
export async function awsKeys(
  profile: RedshiftProfile,
  region: string,
  env: Env,
): Promise<AwsKeys> {
  const own = ownKeys(profile);
  if (own) return own;
  const name = profile.target.iam_profile || undefined;
  const options = {
    profile: name,
    filepath: env.get("AWS_SHARED_CREDENTIALS_FILE"),
    configFilepath: env.get("AWS_CONFIG_FILE"),
    clientConfig: { region },
  };
  // A profile that is named and missing is an error, and no reason to ask the machine's metadata.
  const find = name
    ? (await import("@aws-sdk/credential-provider-ini")).fromIni(options)
    : (await import("@aws-sdk/credential-provider-node")).defaultProvider(options);
  try {
    return await find();
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw error;
    const reason = (error as Error).message.split("\n")[0];
    throw new SluiceError("Runtime", `Cannot find credentials for AWS: ${reason}`, {
      hint: 'Check "iam_profile" in profiles.yml, or log in with `aws sso login`.',
    });
  }
}
