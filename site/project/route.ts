import { useEffect, useMemo, useState } from "preact/hooks";
import type { SiteResource } from "../../lib/site/site_data.ts";

/** What the address names. It has the form of dbt's site, so links to that one keep working. */
export interface Route {
  /** "overview", "graph", "run", "list", "source_list", or a type of resource. */
  page: string;
  /** What the page is about, such as a unique id. It may be empty. */
  subject: string;
  query: Query;
}

/** The settings of a page. An empty one is left out of the address. */
export type Query = Readonly<Record<string, string | undefined>>;

/** Returns the address of a page. */
export function linkTo(page: string, subject = "", query: Query = {}): string {
  const settings = Object.entries(query).filter(([, value]) => value)
    .map(([name, value]) => `${name}=${encode(value!)}`).join("&");
  return `#!/${page}${subject && `/${encode(subject)}`}${settings && `?${settings}`}`;
}

/** Returns the address of a resource's page, or of one of its columns there. */
export function linkToResource(resource: SiteResource, column?: string): string {
  return linkTo(resource.resource_type, resource.unique_id, { column });
}

/** Goes to an address. With `replace`, the back button skips the current one. */
export function navigate(link: string, { replace = false } = {}): void {
  if (replace) location.replace(link);
  else location.assign(link);
}

/** Returns the current route, and renders again when it changes. */
export function useRoute(): Route {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    addEventListener("hashchange", update);
    update();
    return () => removeEventListener("hashchange", update);
  }, []);
  return useMemo(() => routeOf(hash), [hash]);
}

function routeOf(hash: string): Route {
  const [, page, subject = "", settings = ""] = /^(?:#!?\/?)?([^/?#]*)(?:\/([^?#]*))?(?:\?([^#]*))?/
    .exec(hash)!;
  // Not URLSearchParams, which would read the "+" of a selector as a space.
  const pairs = settings.split("&").map((pair) => pair.split(/=(.*)/s, 2).map(decode));
  return { page: page || "overview", subject: decode(subject), query: Object.fromEntries(pairs) };
}

function encode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(/%(2B|3A|2C|40)/g, decodeURIComponent);
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
