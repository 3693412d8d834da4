// The text of the downloads, and the reading of a decisions file.

const COLUMN_NAMES = { word: ["katakana", "ja"], target: ["target", data.lang], kind: ["kind"], term: ["glossary"] };
const KINDS = [...TRUE_KINDS, "guess", "none", ""];

const tsv = (rows) => rows.map((row) => `${row.join("\t")}\n`).join("");
const decisionsTsv = (glossary) => tsv([[data.wordColumn, "target", "kind", "glossary"], ...glossary.lines()]);
const glossaryTsv = (glossary) => tsv([[data.wordColumn, "target"], ...glossary.terms()]);

function glossaryTbx(glossary) {
  const escaped = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const term = (code, text) => `<langSet xml:lang="${code}"><tig><term>${escaped(text)}</term></tig></langSet>`;
  const entry = ([word, target], at) => `<termEntry id="t${at + 1}">${term("ja", word)}${term(data.lang, target)}</termEntry>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<martif type="TBX" xml:lang="ja">',
    "<martifHeader><fileDesc><sourceDesc><p>katapair</p></sourceDesc></fileDesc></martifHeader>",
    "<text><body>",
    ...glossary.terms().map(entry),
    "</body></text></martif>\n",
  ].join("\n");
}

// A file that went through a spreadsheet may come back in UTF-16 or Shift_JIS.
function decode(bytes) {
  const head = bytes.subarray(0, 400);
  const wide = head[0] === 0xfe || head.indexOf(0) % 2 === 0 ? "utf-16be" : "utf-16le";
  const isWide = head[0] >= 0xfe || head.includes(0);
  for (const encoding of isWide ? [wide] : ["utf-8", "euc-jp", "shift_jis"]) {
    const text = attempt(() => new TextDecoder(encoding, { fatal: true }).decode(bytes));
    if (text !== undefined) return text;
  }
  throw new Error("it is not text in UTF-8, UTF-16, Shift_JIS or EUC-JP");
}

// Rows of cells. A quoted cell may hold the delimiter and line breaks.
function cellsOf(text, delimiter) {
  const cell = new RegExp(` *("(?:[^"]|"")*" *|[^${delimiter}\\r\\n]*)(${delimiter}|\\r\\n?|\\n|$)`, "g");
  const rows = [[]];
  for (const [, content, end] of text.matchAll(cell)) {
    rows.at(-1).push(tidy(content));
    if (end !== delimiter) rows.push([]);
  }
  return rows;
}

// The lines of a decisions file or a glossary. Any fault throws, so that no file is half read.
function readLines(bytes) {
  const text = decode(bytes);
  for (const delimiter of "\t,;") {
    const rows = cellsOf(text, delimiter);
    const placeIn = (row, name) => row.findIndex((cell) => COLUMN_NAMES[name].includes(cell.toLowerCase()));
    const top = rows.findIndex((row) => placeIn(row, "word") >= 0 && placeIn(row, "target") >= 0);
    if (top < 0) continue;
    const places = Object.keys(COLUMN_NAMES).map((name) => placeIn(rows[top], name));
    return rows.flatMap((row, number) => {
      const [word, target, kind, term] = places.map((place) => row[place] ?? "");
      if (number <= top || !word || !target || word === rows[top][places[0]]) return [];
      const line = { word: tidyWord(word), target, kind: kind.toLowerCase(), term };
      const fault = KINDS.includes(line.kind) ? faultOf(line.word, target) : `“${kind}” is not a kind of pair`;
      if (fault) throw new Error(`line ${number + 1}: ${fault}`);
      return [line];
    });
  }
  throw new Error(`it has no header with the columns ${data.wordColumn} and target`);
}
