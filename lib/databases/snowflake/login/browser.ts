import { SluiceError } from "../../../errors/mod.ts";
import { loginError } from "../driver/errors.ts";
import { clientFields } from "./client_fields.ts";
import type { Credentials, LoginContext, Proof } from "./credentials.ts";

const PATIENCE_MINUTES = 5;
const DONE_PAGE = "<!doctype html><title>Sluice</title><p>You are signed in. Close this page.";

/** Snowflake's last page either redirects here or posts from a script. */
async function tokenIn(request: Request): Promise<string | null> {
  if (request.method === "GET") return new URL(request.url).searchParams.get("token");
  const body = await request.text();
  try {
    return JSON.parse(body).token;
  } catch {
    return new URLSearchParams(body).get("token");
  }
}

function callbackHandler(origin: string, deliver: (token: string) => void): Deno.ServeHandler {
  const headers = {
    "access-control-allow-origin": origin,
    "access-control-allow-methods": "GET, POST",
    "access-control-allow-headers": "content-type",
  };
  return async (request) => {
    const from = request.headers.get("origin") ?? "null";
    const isRedirect = request.method === "GET" && from === "null";
    if (!isRedirect && from !== origin) return new Response(null, { status: 403 });
    if (request.method === "OPTIONS") return new Response(null, { headers });
    const token = await tokenIn(request);
    if (!token || typeof token !== "string") return new Response(null, { status: 404 });
    deliver(token);
    return isRedirect
      ? new Response(DONE_PAGE, { headers: { "content-type": "text/html" } })
      : Response.json({ consent: true }, { headers });
  };
}

async function signIn({ profile, service, visit, signal }: LoginContext): Promise<Proof["fields"]> {
  const delivery = Promise.withResolvers<string | null>();
  const address = { hostname: "127.0.0.1", port: 0, onListen: () => {} };
  await using server = Deno.serve(address, callbackHandler(service.origin, delivery.resolve));
  const AUTHENTICATOR = "EXTERNALBROWSER";
  const port = String(server.addr.port);
  const answer = await service.call<{ ssoUrl: string; proofKey: string }>({
    path: "/session/authenticator-request",
    json: { data: { ...clientFields(profile), AUTHENTICATOR, BROWSER_MODE_REDIRECT_PORT: port } },
    signal,
  });
  const url = URL.parse(answer.data?.ssoUrl ?? "");
  // The system's opener would start a program for any other kind of address.
  if (!answer.data || !url || !/^https?:$/.test(url.protocol)) throw loginError(answer, profile);

  const giveUp = () => delivery.resolve(null);
  const timer = setTimeout(giveUp, PATIENCE_MINUTES * 60_000);
  signal.addEventListener("abort", giveUp);
  visit(url.href);
  const TOKEN = await delivery.promise;
  clearTimeout(timer);
  signal.throwIfAborted();
  if (TOKEN) return { AUTHENTICATOR, TOKEN, PROOF_KEY: answer.data.proofKey };
  throw new SluiceError("Runtime", `Nobody signed in within ${PATIENCE_MINUTES} minutes`, {
    hint: "Run the command again. On a machine without a browser, log in with a key pair.",
  });
}

/** Logs in through the user's identity provider, and then with the token that this may earn. */
export function browserCredentials(context: LoginContext): Credentials {
  const { tokens } = context;
  const parameters = { CLIENT_STORE_TEMPORARY_CREDENTIAL: true };
  return {
    async prove(): Promise<Proof> {
      const TOKEN = tokens.get("id");
      if (!TOKEN) return { fields: await signIn(context), parameters };
      const discard = () => tokens.set("id", undefined);
      return { fields: { AUTHENTICATOR: "ID_TOKEN", TOKEN }, parameters, discard };
    },
    keep: ({ idToken }) => idToken && tokens.set("id", idToken),
  };
}
