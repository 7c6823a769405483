import {
  type AuthClient,
  AwsClient,
  ExternalAccountAuthorizedUserClient,
  IdentityPoolClient,
  JWT,
  type OAuth2ClientOptions,
  PluggableAuthClient,
  UserRefreshClient,
} from "google-auth-library";
import { SluiceError } from "../../../errors/mod.ts";
import { type DataRecord, isRecord } from "../../../python/mod.ts";
import { TOKEN_URI } from "./credentials.ts";
import { askForToken, oauthToken, type Token, type TokenService } from "./token_service.ts";

/** Makes a client. `GoogleAuth` is never used: it probes for a metadata server, and runs gcloud. */
type Maker = (given: DataRecord, options: OAuth2ClientOptions, service: TokenService) => AuthClient;

/** The library checks the fields of credentials itself. */
const unchecked = <Options>(given: object): Options => given as Options;

const externalAccount: Maker = (given, options, service) => {
  const { identity_provider: provider, credential_source: source } = given;
  const supplier = isRecord(provider) && {
    async getSubjectToken(): Promise<string> {
      const headers = { "content-type": "application/x-www-form-urlencoded" };
      const request = { url: `${provider.url}`, headers, body: `${provider.request_data}` };
      return oauthToken(await askForToken(service, request)).text;
    },
  };
  const all = { ...given, ...options, scopes: service.scopes };
  const client = isRecord(source) && source.environment_id
    ? new AwsClient(unchecked(all))
    : isRecord(source) && source.executable
    ? new PluggableAuthClient(unchecked(all))
    : new IdentityPoolClient(unchecked({ ...all, subject_token_supplier: supplier || undefined }));
  // The exchange of tokens has a transport of its own, which no option sets.
  Object.assign(client["stsCredential"], { transporter: client.transporter });
  return client;
};

const MAKERS: Record<string, Maker> = {
  service_account(given, options, { scopes }) {
    const client = new JWT({ ...options, scopes });
    client.fromJSON(given);
    return client;
  },
  authorized_user(given, options) {
    const client = new UserRefreshClient(options);
    client.fromJSON(given);
    return client;
  },
  external_account: externalAccount,
  external_account_authorized_user: (given, options) =>
    new ExternalAccountAuthorizedUserClient(unchecked({ ...given, ...options })),
};

/** Exchanges credentials in Google's format for a new token. Every request goes through `service`. */
export async function libraryToken(service: TokenService, given: DataRecord): Promise<Token> {
  const type = `${given.type}`;
  if (!Object.hasOwn(MAKERS, type)) {
    throw new SluiceError(
      "Runtime",
      `Cannot log in to BigQuery with credentials of type "${type}"`,
      {
        hint: `Their "type" must be one of ${Object.keys(MAKERS).join(", ")}.`,
      },
    );
  }
  // The library would wrap this in an error that holds the request.
  let failure: unknown;
  let expires = Infinity;
  async function send(address: string | URL | Request, init: RequestInit = {}): Promise<Response> {
    try {
      const reply = await askForToken(service, {
        url: `${address}` === TOKEN_URI ? `${given.token_uri || TOKEN_URI}` : `${address}`,
        method: init.method,
        headers: Object.fromEntries(new Headers(init.headers)),
        body: init.body as string | URLSearchParams | undefined,
      });
      const { expires_in, expireTime } = reply.jsonOrNothing() as DataRecord | undefined ?? {};
      expires = Date.parse(`${expireTime}`) || Date.now() + Number(expires_in ?? 3600) * 1000;
      return new Response(reply.text(), { headers: reply.headers });
    } catch (error) {
      throw failure = error;
    }
  }
  // With a proxy and an agent given, the library looks for neither. `fetch` finds the real proxy.
  const transporterOptions = unchecked<OAuth2ClientOptions["transporterOptions"]>({
    fetchImplementation: send,
    proxy: "unused",
    agent: () => undefined,
    // Requests that get here have been tried often enough.
    retryConfig: { shouldRetry: () => false },
  });
  try {
    const { token } = await MAKERS[type](given, { transporterOptions }, service).getAccessToken();
    if (token) return { text: token, expires };
    throw new Error("the answer holds no access token");
  } catch (thrown) {
    const error = failure ?? thrown;
    if (error instanceof SluiceError || error instanceof Deno.errors.NotCapable) throw error;
    throw new SluiceError("Runtime", `Cannot log in to BigQuery: ${(error as Error).message}`, {
      hint: "Check that the key or credentials are whole, or download them again.",
    });
  }
}
