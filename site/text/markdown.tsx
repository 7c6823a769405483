import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useProject } from "../project/project_context.ts";
import { renderMarkdown } from "./render_markdown.ts";

/** A description, formatted and sanitized. */
export function Markdown({ text }: { text: string }): JSX.Element {
  const { assets } = useProject().data;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current!.replaceChildren(renderMarkdown(text, assets)), [text]);
  return <div class="markdown" ref={element} onClick={followAnchor} />;
}

/** The address after "#" names the page, so a link to a heading has to scroll by other means. */
function followAnchor(event: MouseEvent): void {
  const href = (event.target as Element).closest("a")?.getAttribute("href");
  if (!href || !/^#(?![!/])/.test(href)) return;
  event.preventDefault();
  const slug = (text: string): string =>
    encodeURI(text).toLowerCase().replace(/%2[05]|[^a-z\d]/g, "");
  [...(event.currentTarget as Element).querySelectorAll("h1, h2, h3, h4, h5, h6")]
    .find((heading) => slug(heading.textContent!) === slug(href))?.scrollIntoView();
}
