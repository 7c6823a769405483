import { Buffer } from "node:buffer";

/** One value in the DER encoding of certificates. */
interface Item {
  tag: number;
  body: Buffer;
}

const INTEGER = 0x02;
const SEQUENCE = 0x30;
const VERSION = 0xa0;
const LIST = /(?<=-----BEGIN X509 CRL-----)[^-]+/g;

function itemsIn(bytes: Buffer): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < bytes.length;) {
    const lengthBytes = bytes[at + 1] & 0x80 ? bytes[at + 1] & 0x7f : 0;
    const length = lengthBytes ? bytes.readUIntBE(at + 2, lengthBytes) : bytes[at + 1];
    const start = at + 2 + lengthBytes;
    items.push({ tag: bytes[at], body: bytes.subarray(start, at = start + length) });
  }
  return items;
}

/** Returns what a certificate or a revocation list says, without its version. */
function signedFields(der: Buffer, versionTag: number): Item[] {
  const fields = itemsIn(itemsIn(itemsIn(der)[0].body)[0].body);
  return fields[0].tag === versionTag ? fields.slice(1) : fields;
}

const keyOf = (issuer: Item, serial: Item): string =>
  `${issuer.body.toString("hex")} ${serial.body.toString("hex")}`;

/** Returns a test of whether these PEM lists revoke a certificate. Deno's TLS has none. */
export function revokedBy(lists: string): (certificate: Uint8Array) => boolean {
  const revoked = new Set<string>();
  for (const base64 of lists.match(LIST) ?? []) {
    const [, issuer, ...rest] = signedFields(Buffer.from(base64, "base64"), INTEGER);
    const entries = rest.filter(({ tag }) => tag === SEQUENCE).flatMap(({ body }) => itemsIn(body));
    for (const { body } of entries) revoked.add(keyOf(issuer, itemsIn(body)[0]));
  }
  return (certificate) => {
    if (revoked.size === 0) return false;
    const [serial, , issuer] = signedFields(Buffer.from(certificate), VERSION);
    return revoked.has(keyOf(issuer, serial));
  };
}
