import type { SignatureHelp } from "vscode-languageserver";
import type { Macro } from "../../manifest/mod.ts";
import { type Head, headOf } from "../describe.ts";
import type { EditedFile } from "../edited_file.ts";
import { markdown } from "./choice.ts";
import { contextNames } from "./context_names.ts";
import { type OpenCall, typedIn } from "./open_call.ts";

/** A macro or a function of the context. */
interface Callee extends Head {
  about: string;
  described?: Macro["arguments"];
}

/** Returns the parameters of the call around a position, and which of them is being given. */
export function signatureAt(file: EditedFile, offset: number): SignatureHelp | undefined {
  const tag = file.tagAt(offset);
  const call = tag && typedIn(file.textOf(tag)).call;
  const callee = call && calleeOf(file, call);
  if (!callee) return undefined;
  let end = callee.label.indexOf("(");
  const parameters = callee.parameters.map(({ name, label }) => {
    const start = callee.label.indexOf(label, end);
    end = start + label.length;
    const about = callee.described?.find((it) => it.name === name)?.description;
    return {
      label: [start, end] as [number, number],
      documentation: about ? markdown(about) : undefined,
    };
  });
  const given = callee.parameters.findIndex(({ name }, at) =>
    name.startsWith("*") || (call.keyword ? name === call.keyword : at === call.before.length)
  );
  return {
    signatures: [{ label: callee.label, documentation: markdown(callee.about), parameters }],
    activeSignature: 0,
    activeParameter: given === -1 ? parameters.length : given,
  };
}

/** Returns what a call calls. A project's macro hides the context's function of its name. */
export function calleeOf(
  { names, path }: EditedFile,
  { name, owner }: OpenCall,
): Callee | undefined {
  const wanted = { name, package: owner };
  const macro = names.resolve(path, { kind: "macro", wanted, start: 0, end: 0 }) as
    | Macro
    | undefined;
  const own = contextNames(owner).find((it) => it.name === name);
  if (own?.head && (!macro || names.macros.isBuiltIn(macro))) {
    return { ...own.head, about: own.about };
  }
  return macro && { ...headOf(macro), about: macro.description, described: macro.arguments };
}
