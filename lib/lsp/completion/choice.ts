import type { CompletionItem, MarkupContent } from "vscode-languageserver";
import { CompletionItemKind } from "vscode-languageserver";
import type { Resource } from "../../manifest/mod.ts";

/** One thing that can be typed. `data` is a unique id, for describing it on demand. */
export interface Choice
  extends Pick<CompletionItem, "label" | "kind" | "detail" | "data" | "documentation"> {
  /** What is written, if that is not the label. */
  text?: string;
}

export function choiceOf({ name, resource_type: type, package_name, unique_id }: Resource): Choice {
  const kind = type === "macro" ? CompletionItemKind.Function : CompletionItemKind.Reference;
  return { label: name, kind, detail: `${type} of ${package_name}`, data: unique_id };
}

export function markdown(value: string): MarkupContent {
  return { kind: "markdown", value };
}
