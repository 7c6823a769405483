/** How a language uses the letters beyond ASCII, in small letters. */
export interface Spelling {
  letters: string;
  /**
   * Patterns that its words hardly ever hold, with spaces between them. V is a vowel, C a
   * consonant, L any letter, and ^ and $ are the ends of a word.
   */
  never?: string;
}

const CEDILLA = "ç(?![aouàáâãòóôõúû]|s?$)";

/** The languages that are written in Windows-1252. */
export const WESTERN: Record<string, Spelling> = {
  catalan: {
    letters: "àçèéíïòóúü",
    never: `${CEDILLA} (C|^)ï [àèéíòóú]L*[àèéíòóú] [aeo]è è[iu]$ (?<![cfnrstl]|[qg]u|^)è$ ` +
      "^è(?![bcdlmnprstx]) [èò][aeo] [au]ò(?<![qg]uò) [èò]L*([kwyz]|[oj]$|ni$)",
  },
  danish: {
    letters: "æøåéóòô",
    never: "[aæø][æø] ^L?eæ oæ Luæ [iu]ø$ iæ$ æ[aou] ø[aoué] [pt]ø[ei] [óòô]L*[æø] ò(?![gr])",
  },
  dutch: { letters: "áéëíïóöúü", never: "(C|^)[ëï]" },
  estonian: { letters: "äöüõšž", never: "VL*õ(?!LL) õ$ [cyz]L*õ õL*[cyz]" },
  french: {
    letters: "àâæçéèêëîïôœùûüÿ",
    never: `${CEDILLA} àL L(?<![lçj])à â(?!C|i) â[djkz] è(?!C+u?[eé]|s$) [aeo]è(?![mt]e) ` +
      "ê(?!(C|ch|[tpv]r|qu)V|ts?$) ê[bdgjkz] Cë(?<!ontë) î(?![tnlmc]) (C|^)ï (?<!o)ù " +
      "û(?![trlcm]|ne|$) (?<![od]|cr)û$ ^œ(?![uidcnst]) œ(?!L) œl[ane] Væ æ(?!t) [âîû]L*[âîû] " +
      "[âêîû]L*C([aiu]|[aiou]s|[ai]m)$",
  },
  frisian: { letters: "âêéôûú", never: "[âêôû]L*[aiouy] [âêôû]($|e) (?<!h)ûs$" },
  german: { letters: "äöüßé" },
  icelandic: {
    letters: "áðéíóúýþæö",
    never:
      "(?<!V|[rgf])ð þ(?!V|[jrv]) Lþ(?![óöúr]|j[óá]|ing|ýð) Vý ýV ýL*ý L(V[nr]|C(?<![nrl]|dd))ý$ " +
      "[cqwz]L*[ðþý] [ðþý]L*[cqwz] Væ æV",
  },
  italian: { letters: "àèéìíîòóùú", never: "[àèìîòùíóú]L [ae]è Liè(?<!piè)" },
  luxembourgish: { letters: "äéë", never: "ë(?!CC)" },
  portuguese: {
    letters: "áàâãçéêíóôõúü",
    never: `${CEDILLA} Là à(?!s?$|qu) â(?![mn]) ê(?![mnsvx]|[btd]V|$) õ(?!e) ` +
      "ã(?![oe]|s?$|zinh|ib) [cz]ã$ [áâéêíóôú]L*[áâéêíóôú]",
  },
  spanish: { letters: "áéíóúüñ", never: "ñ(?!V) Cñ" },
  swedish: { letters: "åäöüéšž" },
};

/** The languages of the code pages that have the most letters in common with Windows-1252. */
export const NEIGHBOURS: Record<string, Record<string, Spelling>> = {
  "windows-1250": {
    croatian: { letters: "čćđšž", never: "č[gqrsz]e čs$ CćC ćr [qwxy]" },
    czech: {
      letters: "áčďéěíňóřšťúůýž",
      never: "ř[rlnsdgjbhmv] [lnr]ř (?<![bdfmnptv])ě ^ů [ďňť][eiíy] č[sgdvz]$ č[gqrsvz]e [qwx]",
    },
    hungarian: { letters: "áéíóöőúüű", never: "[őű][eo]s?$ o[őű] [qwx]" },
    polish: { letters: "ąćęłńóśźż", never: "[ćńśź]V ^[ąęń] [ąę]V Cń [qvx]" },
    romanian: { letters: "ăâîşţ", never: "ă[oe] [qwy]" },
    slovak: {
      letters: "áäčďéíĺľňóôŕšťúýž",
      never: "V[ĺŕ] [ĺŕ](V|$) [ďľňť][eiíy] č[gqrsvz]e čs$ [qwx]",
    },
  },
  "windows-1254": {
    // The small form of "İ" is an "i" with a combining dot, which is no letter.
    turkish: { letters: "âçğıîöşûü", never: "(C|^)ğ [qwx]" },
  },
  "windows-1257": {
    estonian: WESTERN.estonian,
    latvian: { letters: "āčēģīķļņšūž", never: "[āēīū]V V[āēīū] ķ[nvmlcdgrz] [qwxy]" },
    lithuanian: { letters: "ąčęėįšųūž", never: "CųC CęC(?!t) č(?![iek]) [aeo]ė [qwx]" },
  },
};

const VOWELS = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąāęěėēįīőůűųūı";
const SHORTHANDS: Record<string, string> = {
  V: `[${VOWELS}]`,
  C: `[^${VOWELS}\\P{L}]`,
  L: "\\p{L}",
  "^": "(?<!\\p{L})",
  $: "(?!\\p{L})",
};

/** Returns a test of whether a word, in small letters, could be of the language. */
export function spellChecker({ letters, never }: Spelling): (word: string) => boolean {
  const foreignLetter = `[^a-z${letters}ªºµ\\P{L}]`;
  const patterns = never?.replace(/[VCL^$]/g, (short) => SHORTHANDS[short]).split(" ") ?? [];
  const wrong = new RegExp([foreignLetter, ...patterns].join("|"), "u");
  return (word) => !wrong.test(word);
}
