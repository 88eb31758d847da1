// Syntax colour for the notations, a line at a time.

/** @typedef {[kind: string, text: string]} Token */

/**
 * @typedef {object} Notation
 * @property {(line: string, isInComment: boolean) => Token[]} tokens
 * @property {(line: string, isInComment: boolean) => boolean} endsInComment
 */

/**
 * Makes a scanner. Where several patterns match at one place the first wins, and what none matches is plain.
 *
 * @param {Record<string, RegExp>} patterns By the kind of token.
 * @returns {(line: string) => Token[]}
 */
function scanner(patterns) {
  const kinds = Object.keys(patterns);
  const any = new RegExp(kinds.map((kind) => `(${patterns[kind].source})`).join("|"), "gu");
  return (line) => {
    /** @type {Token[]} */
    const tokens = [];
    let end = 0;
    for (const match of line.matchAll(any)) {
      const kind = kinds[match.slice(1).findIndex((group) => group !== undefined)];
      tokens.push(["plain", line.slice(end, match.index)], [kind, match[0]]);
      end = match.index + match[0].length;
    }
    tokens.push(["plain", line.slice(end)]);
    return tokens;
  };
}

const SECTIONS = "CONFIG|RULES|TEMPLATES|LEXICON|INFLECTION|MORPHOLOGY|FEATURES|PARADIGM";
const SETTINGS =
  "ROOTCAT|FILES|LEXENTRIES|GOVERNABLERELATIONS|SEMANTICFUNCTIONS|NONDISTRIBUTIVES|EPSILON|OPTIMALITYORDER";

const DESCRIPTION = {
  form: /(?<![\p{L}\p{N}'])'[^']*'/u,
  call: /@\(?[\p{L}\p{N}_-]+/u,
  variable: /[\^!↑↓]|(?<![\p{L}\p{N}])[_%][\p{L}\p{N}_-]+/u,
  operator: /-->|→|[=$]c\b|[=~$∈¬|*+]/u,
  bracket: /[(){}[\];:]/u,
};

const lfgLine = scanner({
  plain: /`./u,
  comment: /"[^"]*"?/u,
  keyword: new RegExp(`\\b(?:${SECTIONS}|${SETTINGS})\\b|^----`),
  head: /^[^\s"(=]+(?=(?:[^"()=:]*\])?\s*(?:-->|→)|(?:\([^()]*\))?\s*=\s)/u,
  ...DESCRIPTION,
});

/** @type {Notation} */
const lfg = {
  tokens(line, isInComment) {
    if (!isInComment) return lfgLine(line);
    const end = line.indexOf('"') + 1 || line.length;
    return [["comment", line.slice(0, end)], ...lfgLine(line.slice(end))];
  },
  endsInComment(line, isInComment) {
    for (let at = 0; at < line.length; at += 1) {
      if (line[at] === '"') isInComment = !isInComment;
      else if (line[at] === "`" && !isInComment) at += 1;
    }
    return isInComment;
  },
};

/** A notation whose comments end with their line. @param {Record<string, RegExp>} patterns @returns {Notation} */
const simple = (patterns) => ({ tokens: scanner(patterns), endsInComment: () => false });

const nltk = simple({
  comment: /^\s*#.*/u,
  keyword: /^\s*%\s*\w+/u,
  form: /'[^']*'|"[^"]*"/u,
  head: /^[^\s[/]+(?=.*->)/u,
  variable: /\?[\p{L}\p{N}_]+/u,
  call: /\[[\d.]+\]/u,
  operator: /->|[=|/]/u,
  bracket: /[()[\],]/u,
});

const tomita = simple({
  comment: /;.*/u,
  form: /"[^"]*"/u,
  operator: /<[=-]{2}>|<[=-]{2}|[=-]{2}>|<=|=c\b|(?<=\s)[=>](?=\s)/u,
  head: /<[^\s<>()]+>/u,
  keyword: /\*[A-Za-z-]+\*/u,
  variable: /\b[xX]\d+\b|%/u,
  bracket: /[()]/u,
});

const table = simple({ comment: /^# .*/u, keyword: /^word[\t,].*/u, head: /^[^\t,]+/u, ...DESCRIPTION });

/** @type {Record<string, Notation | undefined>} */
const BY_EXTENSION = { lfg, cfg: nltk, pcfg: nltk, fcfg: nltk, gra: tomita, tsv: table, csv: table };

/** @param {string} path */
export const extension = (path) => path.replace(/^.*\./, "").toLowerCase();

/** @param {string} path */
export const notationOf = (path) => BY_EXTENSION[extension(path)] ?? lfg;
