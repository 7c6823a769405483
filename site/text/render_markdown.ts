import DOMPurify from "dompurify";
import { marked } from "marked";
import { showCode } from "./highlight.ts";

/** Only what formats text. Nothing here can run, load another page, or cover the site's own parts. */
const ALLOWED = {
  ALLOWED_TAGS:
    (`a abbr b blockquote br caption center code dd del details div dl dt em figcaption figure h1 h2
    h3 h4 h5 h6 hr i img input ins kbd li mark ol p pre q s samp small span strong sub summary sup
    table tbody td tfoot th thead tr u ul`).split(/\s+/),
  ALLOWED_ATTR:
    "align alt checked class colspan height href open rowspan src start title type width"
      .split(" "),
  ALLOW_DATA_ATTR: false,
  ALLOW_ARIA_ATTR: false,
};

const ELSEWHERE = /^\s*([a-z][a-z\d+.-]*:|[\\/]\s*[\\/])/i;

/** Turns Markdown into safe elements. `assets` holds the files that the page itself carries. */
export function renderMarkdown(text: string, assets: Record<string, string>): DocumentFragment {
  const html = marked.parse(text, { async: false });
  // The fragment belongs to an inert document, so its images load only once they are checked.
  const fragment = DOMPurify.sanitize(html, { ...ALLOWED, RETURN_DOM_FRAGMENT: true }) ??
    new DocumentFragment();
  for (const element of fragment.querySelectorAll("[class]")) {
    const language = /^language-(\w+)$/.exec(element.className)?.[1];
    element.removeAttribute("class");
    if (language && element.matches("pre > code")) {
      showCode(element, element.textContent!, language === "sql" ? "jinja" : language);
    }
  }
  for (const input of fragment.querySelectorAll("input")) {
    if (input.type === "checkbox") input.disabled = true;
    else input.remove();
  }
  for (const image of fragment.querySelectorAll("img")) placeImage(image, assets);
  for (const link of fragment.querySelectorAll("a[href]")) placeLink(link, assets);
  return fragment;
}

/** An image on another host becomes a link, so that opening the site tells nobody. */
function placeImage(image: HTMLImageElement, assets: Record<string, string>): void {
  const source = image.getAttribute("src") ?? "";
  if (source.startsWith("data:")) return;
  if (!ELSEWHERE.test(source)) {
    // "/assets/a.png" means the site's own folder, wherever that is hosted.
    return image.setAttribute("src", assetAt(source, assets) ?? source.replace(/^\//, "./"));
  }
  const stand = image.ownerDocument.createElement(image.closest("a") ? "span" : "a");
  stand.textContent = image.alt || source;
  stand.className = "remote-image";
  if (/^https?:/i.test(source)) stand.setAttribute("href", source);
  image.replaceWith(stand);
}

function placeLink(link: Element, assets: Record<string, string>): void {
  const href = link.getAttribute("href")!;
  const asset = assetAt(href, assets);
  if (ELSEWHERE.test(href)) {
    link.setAttribute("target", "_blank");
    link.setAttribute("rel", "noopener noreferrer");
  } else if (href.startsWith("/#!")) {
    link.setAttribute("href", href.slice(1));
  } else if (asset) {
    link.setAttribute("href", asset);
    link.setAttribute("download", href.split("/").at(-1)!);
  }
}

function assetAt(address: string, assets: Record<string, string>): string | undefined {
  try {
    const path = decodeURIComponent(new URL(address, "file:///").pathname.slice(1));
    return Object.hasOwn(assets, path) ? assets[path] : undefined;
  } catch {
    return undefined;
  }
}
