import type { Endpoint } from "./endpoints.ts";
import { storedPassword } from "./password_file.ts";
import type { Settings } from "./settings.ts";

/** One way to log in. */
export interface Login {
  /** The methods that the server may ask for, as in `require_auth`. */
  methods: string;
  /** Called only if the server asks. */
  password(): Promise<string>;
}

const SCRAM = "scram-sha-256";
const METHODS = ["password", "md5", "gss", "sspi", SCRAM, "none"];
const ASCII = /^\p{ASCII}*$/u;

/**
 * Returns the ways to log in, in the order to try them. SCRAM takes a password in its normal form,
 * and the other methods take it as typed. The client library does not say which one it needs a
 * password for, so a password that may differ is offered to each kind in turn.
 */
export function loginsFor(settings: Settings, endpoint: Endpoint): Login[] {
  const allowed = allowedMethods(settings);
  const typed = (): string => settings.get("password") ?? storedPassword(settings, endpoint);
  const asTyped = (): Promise<string> => Promise.try(typed);
  if (isAscii(typed)) return [{ methods: allowed.join(), password: asTyped }];
  const isNormalized = (method: string): boolean => method === SCRAM || method === "none";
  return [
    { methods: allowed.filter(isNormalized).join(), password: () => normalized(typed()) },
    { methods: allowed.filter((method) => !isNormalized(method)).join(), password: asTyped },
  ].filter(({ methods }) => methods !== "");
}

function isAscii(password: () => string): boolean {
  try {
    return ASCII.test(password());
  } catch {
    // Having none matters only if the server asks.
    return true;
  }
}

async function normalized(password: string): Promise<string> {
  const { saslprep } = await import("@mongodb-js/saslprep");
  try {
    return saslprep(password) || password;
  } catch {
    // The server, too, keeps a password as it is when SASLprep forbids one of its characters.
    return password;
  }
}

function allowedMethods(settings: Settings): string[] {
  const listed = settings.get("require_auth")?.split(",");
  if (!listed) return METHODS;
  const excludes = listed[0].startsWith("!");
  const spelled = (method: string): string => excludes ? `!${method}` : method;
  const allowed = METHODS.filter((method) => listed.includes(spelled(method)) !== excludes);
  const known = METHODS.map(spelled);
  if (allowed.length > 0 && listed.every((item) => known.includes(item))) return allowed;
  throw settings.error("require_auth", `must list some of ${METHODS.join(", ")}, or each with a !`);
}
