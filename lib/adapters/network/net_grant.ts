/** Returns the `host:port` that `--allow-net` must name for a URL. */
export function netGrant(url: string | URL): string {
  const { hostname, port, protocol } = new URL(url);
  return `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
}
