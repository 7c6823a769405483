/** How `linkify` writes links. */
export interface LinkOptions {
  /** Added to the tag of each link that is not an email address. */
  attributes: string;
  /** A web address longer than this is shortened in the label. */
  labelLength: number;
  /** Further prefixes that make a word a link, such as "ftp://". */
  schemes: string[];
}

const HOSTS = [
  String.raw`(?:https?://|www\.)(?:[\w%-]+\.)*(?:[a-z]{2,63}|xn--[\w%]{2,59})`,
  String.raw`(?:[\w%-]{2,63}\.)+(?:com|edu|gov|info|int|mil|net|org)`,
  String.raw`https?://(?:\d{1,3}(?:\.\d{1,3}){3}|\[(?:[\da-f]{0,4}:){2,7}[\da-f]{0,4}\])`,
];
const WEB_ADDRESS = new RegExp(String.raw`^(?:${HOSTS.join("|")})(?::\d{1,5})?(?:[/?#].*)?$`, "i");
const EMAIL_ADDRESS = /^(?:mailto:(.+)|(?!www\.|@)([^:]+))(@\w[\w.-]*\.\w+)$/;
const PUNCTUATED = /^((?:\(|&lt;)*)(.*?)((?:[).,]|&gt;)*)$/;
const BRACKETS = [["(", ")"], ["&lt;", "&gt;"]];

/** Turns the web and email addresses in escaped HTML into links. */
export function linkify(html: string, options: LinkOptions): string {
  return html.replace(/\S+/g, (word) => {
    let [, before, address, after] = PUNCTUATED.exec(word)!;
    // A bracket that the address opens closes inside it.
    for (const [open, close] of BRACKETS) {
      while (address.split(open).length > address.split(close).length && after.includes(close)) {
        const end = after.indexOf(close) + close.length;
        address += after.slice(0, end);
        after = after.slice(end);
      }
    }
    return before + link(address, options) + after;
  });
}

function link(address: string, { attributes, labelLength, schemes }: LinkOptions): string {
  if (WEB_ADDRESS.test(address)) {
    const href = /^https?:\/\//.test(address) ? address : `https://${address}`;
    const label = address.length > labelLength ? `${address.slice(0, labelLength)}...` : address;
    return `<a href="${href}"${attributes}>${label}</a>`;
  }
  const email = EMAIL_ADDRESS.exec(address)?.slice(1).join("");
  if (email) return `<a href="mailto:${email}">${email}</a>`;
  const isLink = schemes.some((scheme) => address !== scheme && address.startsWith(scheme));
  return isLink ? `<a href="${address}"${attributes}>${address}</a>` : address;
}
