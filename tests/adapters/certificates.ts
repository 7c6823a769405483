import { Buffer } from "node:buffer";
import { generateKeyPairSync, type KeyObject, sign } from "node:crypto";

/** A certificate and its private key, made for one test so that no key is kept anywhere. */
export interface Identity {
  name: string;
  privateKey: KeyObject;
  key: string;
  certificate: string;
}

function der(tag: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 128
    ? [length]
    : length < 256
    ? [0x81, length]
    : [0x82, length >> 8, length];
  return Buffer.concat([Uint8Array.from([tag, ...size]), body]);
}

const sequence = (...parts: Uint8Array[]) => der(0x30, ...parts);
const oid = (hex: string) => der(0x06, Buffer.from(hex, "hex"));
const TRUE = der(0x01, Uint8Array.of(0xff));
const ECDSA_WITH_SHA256 = sequence(oid("2a8648ce3d040302"));
const commonName = (name: string) =>
  sequence(der(0x31, sequence(oid("550403"), der(0x0c, Buffer.from(name)))));

/** Returns an authority, or with `issuer` a certificate for `name` and the address 127.0.0.1. */
export function identity(name: string, issuer?: Identity): Identity {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const extension = issuer
    ? sequence(oid("551d11"), der(0x04, sequence(der(0x87, Uint8Array.of(127, 0, 0, 1)))))
    : sequence(oid("551d13"), TRUE, der(0x04, sequence(TRUE)));
  const content = sequence(
    der(0xa0, der(0x02, Uint8Array.of(2))),
    der(0x02, Uint8Array.of(1)),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    sequence(der(0x17, Buffer.from("200101000000Z")), der(0x18, Buffer.from("99991231235959Z"))),
    commonName(name),
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(extension)),
  );
  return {
    name,
    privateKey,
    key: String(privateKey.export({ type: "pkcs8", format: "pem" })),
    certificate: signedPem("CERTIFICATE", content, issuer?.privateKey ?? privateKey),
  };
}

/** Returns a list in which `issuer` revokes one serial number. Every certificate here has 1. */
export function revocationList(issuer: Identity, serial: number): string {
  const time = der(0x17, Buffer.from("200101000000Z"));
  const entries = sequence(sequence(der(0x02, Uint8Array.of(serial)), time));
  const content = sequence(ECDSA_WITH_SHA256, commonName(issuer.name), time, entries);
  return signedPem("X509 CRL", content, issuer.privateKey);
}

function signedPem(label: string, content: Buffer, key: KeyObject): string {
  const signature = der(0x03, Uint8Array.of(0), sign("sha256", content, key));
  const lines = sequence(content, ECDSA_WITH_SHA256, signature).toString("base64").match(
    /.{1,64}/g,
  );
  return `-----BEGIN ${label}-----\n${lines!.join("\n")}\n-----END ${label}-----\n`;
}
