/** The letters beyond ASCII of each language that is written in Windows-1252. */
const ALPHABETS = ["àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñ", "áàâãçéêíóôõúü", "àèéìíîòóùúçïü"]
  .concat("åæøéóòèô", "åäöüõšžé", "áðéíóúýþæö", "áéèëíïóöúü");

const PUNCTUATION = /[\xa0\xad‘’“”„«»‹›–—…•·´¡¿€]/gu;
const SIGNS_OF_ANOTHER_PAGE = [
  // Bytes without a character, and characters that people do not type.
  /[\x80-\x9fƒˆ˜¤¦¨¬¯¸]/u,
  // Central European pages have letters where this one has signs.
  /\p{L}[^\0-\x7f\p{L}\xa0\xad‘’“”«»–—…•·´×°®™]\p{L}|[£¥³¹¼½¾]\p{L}{2}|\p{L}{3}[£¥¹¼¾±]/u,
  /[À-ÖØ-öø-ÿŒœŠšŽžŸ]{3}|\p{Ll}[À-ÖØ-ÞŒŠŽŸ]|‚\P{ASCII}/u,
  // Turkish, Baltic and Slavic letters fall on these, in places where their own languages lack them.
  /ñ[b-df-hj-np-tv-z]|[èÈ][aiouyáíý]|(?:^|\P{L})[èÈ][^rs\P{L}]|iæ(?!\p{L})|\p{L}{3}ý(?!\p{L})|Ý/u,
  /(?:^|\P{L})[ðÐ]|[a-z]þ|\p{L}œ[^iul]|ì\p{L}|[^oO]ù\p{L}/u,
];

/** Whether words read as Windows-1252 look like a Western European language. */
export function looksWestern(words: readonly Uint8Array[]): boolean {
  const decoder = new TextDecoder("windows-1252");
  const odd = words.filter((word) => isOdd(decoder.decode(word)));
  return odd.length <= words.length / 20;
}

function isOdd(word: string): boolean {
  if (SIGNS_OF_ANOTHER_PAGE.some((sign) => sign.test(word))) return true;
  if (!/[a-z]/i.test(word)) {
    // Alone, a word such as "à" or a sign such as "°" is common. A run of them is another script.
    const rest = word.replace(PUNCTUATION, "").match(/\P{ASCII}/gu) ?? [];
    if (new Set(rest).size > 1) return true;
    if (/\p{L}/u.test(word) && word.replace(/[\0-\x7f\xa0«»€]/gu, "").length > 1) return true;
  }
  const letters = word.toLowerCase().match(/[ß-öø-ÿœšž]/gu) ?? [];
  return !ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
}
