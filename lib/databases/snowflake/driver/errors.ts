import { SluiceError } from "../../../errors/mod.ts";
import type { SnowflakeProfile } from "../profile.ts";
import type { Answer } from "./service.ts";
import type { Statement } from "./statements.ts";

/** The next step for each kind of refused login, by Snowflake's code. */
const LOGIN_HINTS: [code: RegExp, hint: string][] = [
  [/^390100/, 'Check "account", "user" and "password" in profiles.yml.'],
  [/^(390144|3943)/, 'Check "account" and "user", the user\'s RSA_PUBLIC_KEY, and the clock.'],
  [/^3903/, 'Get a new "token" for profiles.yml.'],
  [/^39018[69]/, 'Check "role" in profiles.yml.'],
  [/^390201/, 'Check "database" and "warehouse" in profiles.yml, and that the role may use them.'],
  [/^/, "Check the target's login in profiles.yml."],
];

/** Reports a login that was refused. */
export function loginError({ code, message }: Answer, { origin }: SnowflakeProfile): SluiceError {
  const reason = `${message ?? "it gave no reason"}${code ? ` (${code})` : ""}`;
  const hint = LOGIN_HINTS.find(([pattern]) => pattern.test(code ?? ""))?.[1];
  const text = `Cannot log in to Snowflake at ${new URL(origin).host}: ${reason}`;
  return new SluiceError("Database", text, { hint });
}

/** Some errors quote the rows that caused them, which do not belong in a log. */
function withoutRows(message: string): string {
  return message.replace(/(Row Values: )\[[^]*\]/, "$1[redacted]")
    .replace(/(Duplicate field key )'[^]*'/, "$1'[redacted]'");
}

/** Reports the server's complaint about one statement of a script. */
export function statementError(
  { code, message, data }: Answer<{ sqlState?: string }>,
  { line: firstLine, column: firstColumn }: Statement,
): SluiceError {
  const label = [code, data?.sqlState && `(${data.sqlState})`].filter(Boolean).join(" ");
  const text = (label && `${label}: `) + withoutRows(message ?? "The statement failed");
  const found = / ?(?:(?<!syntax )error )?line ([1-9][\d,]*) at position (\d[\d,]*)/.exec(text);
  if (!found) return new SluiceError("Database", text);
  // Snowflake counts lines from 1 and positions from 0, with commas between thousands.
  const [line, offset] = [found[1], found[2]].map((digits) => Number(digits.replaceAll(",", "")));
  const column = offset + (line === 1 ? firstColumn : 1);
  const position = { line: firstLine + line - 1, column, quoted: found[0] };
  return new SluiceError("Database", text, { position });
}

/** Reports a session that ended, or fell silent, while a statement was under way. */
export function lostError(reason: string, queryId: string | undefined): SluiceError {
  const which = queryId ? `Query ${queryId}` : "The last statement";
  return new SluiceError(
    "Database",
    `${reason}\n${which} may have taken effect or still be running, and was not run again.`,
    { hint: "Look it up in Snowflake's query history, then run `sluice retry`." },
  );
}
