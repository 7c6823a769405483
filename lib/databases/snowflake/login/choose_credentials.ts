import { browserCredentials } from "./browser.ts";
import type { Credentials, LoginContext, Proof } from "./credentials.ts";
import { oauthCredentials } from "./oauth.ts";

/** With a token from an earlier login, the second factor is not asked for again. */
function mfaCredentials(PASSWORD: string, { tokens }: LoginContext): Credentials {
  return {
    prove(): Promise<Proof> {
      const TOKEN = tokens.get("mfa");
      return Promise.resolve({
        fields: { PASSWORD, ...TOKEN && { TOKEN } },
        parameters: { CLIENT_REQUEST_MFA_TOKEN: true },
        discard: TOKEN ? () => tokens.set("mfa", undefined) : undefined,
      });
    },
    keep: ({ mfaToken }) => mfaToken && tokens.set("mfa", mfaToken),
  };
}

function fixed(fields: Proof["fields"]): Credentials {
  return { prove: () => Promise.resolve({ fields }) };
}

/** Returns the credentials that the profile asks for. */
export async function chooseCredentials(context: LoginContext): Promise<Credentials> {
  const { login } = context.profile;
  switch (login.kind) {
    case "password":
      return login.remembersMfa
        ? mfaCredentials(login.password, context)
        : fixed({ PASSWORD: login.password });
    case "token":
      return fixed(login.fields);
    case "key":
      return await (await import("./key_pair.ts")).keyPairCredentials(login.key, context.profile);
    case "refresh":
      return oauthCredentials(login.client, context);
    case "browser":
      return browserCredentials(context);
    case "unusable":
      throw login.error;
  }
}
