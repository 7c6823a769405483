const TOKEN = /"(?:[^"]|"")*"|'(?:[^']|'')*'|[(),]/g;
const MEMBER = /^\s*(?:"((?:[^"]|"")*)"|(\S+))\s+(.*?)\s*$/s;

/** Returns the names and types in `STRUCT(a INTEGER, ...)`, and nothing for any other type. */
export function structFields(type: string): [name: string, type: string][] {
  const body = /^struct\s*\((.*)\)$/is.exec(type)?.[1];
  if (body === undefined) return [];
  const members: string[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: token, index } of body.matchAll(TOKEN)) {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (token === "," && depth === 0) {
      members.push(body.slice(start, index));
      start = index + 1;
    }
  }
  return [...members, body.slice(start)].flatMap((member) => {
    const match = MEMBER.exec(member);
    return match ? [[match[1]?.replaceAll('""', '"') ?? match[2], match[3]]] : [];
  });
}
