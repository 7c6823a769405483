import { SluiceError } from "../../errors/mod.ts";
import { placeOf, type Site } from "../source.ts";

/** Turns the engine's refusal of a huge or endlessly nested value into an error for the user. */
function explainExhaustion(thrown: unknown): unknown {
  if (!(thrown instanceof RangeError)) return thrown;
  const message = thrown.message.includes("call stack")
    ? "The template or one of its values nests too deeply"
    : `A value is out of range: ${thrown.message}`;
  return new SluiceError("Compilation", message);
}

/** Adds `site` to an error: as its place, or else as the call of the macro that it came out of. */
export function locate(thrown: unknown, site: Site): unknown {
  const error = explainExhaustion(thrown);
  if (!isAboutTemplate(error)) return error;
  const { report } = error;
  const last = report.calls?.at(-1);
  if (!report.place) report.place = placeOf(site.source, site.span);
  else if (last && !last.place) last.place = placeOf(site.source, site.span);
  return error;
}

/** Notes on an error that it came out of a macro. */
export function addCall(error: unknown, macro: string): unknown {
  if (isAboutTemplate(error)) (error.report.calls ??= []).push({ macro });
  return error;
}

// What the database refuses is about the SQL, not about the macro that happened to send it.
function isAboutTemplate(error: unknown): error is SluiceError {
  return error instanceof SluiceError && error.report.kind !== "Database";
}
