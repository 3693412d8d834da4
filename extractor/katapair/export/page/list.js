// Drawing the list of pairs and the chart above it.

const ROW_HEIGHT = 28;
const BINS = 50;
const SIGNS = { accepted: "✓", rejected: "✗", corrected: "✎" };
const collator = new Intl.Collator();

const $ = (id) => document.getElementById(id);
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function shape(tag, attributes, text = "") {
  const made = document.createElementNS($("histogram").namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(text);
  return made;
}

const unpaired = data.unpaired.map(([word, count, written]) => makeRow({ word, target: "", count, written }));
const shownTarget = (row) => row.decision?.term || row.target;
const shownKind = (row) => row.decision?.kind || row.kind;

// What the spellings of one word have in common, as the glossary has it.
const lexemes = new Map(data.rows.flatMap((row) => row.spellings.map(([word]) => [wordKey(word), row.lexeme])));
const lexemeOf = (row) => (row.lexeme ??= lexemes.get(wordKey(row.word)) ?? `+${wordKey(row.word)}`);
const rowsOfWord = (row) => state.words.get(lexemeOf(row)) ?? [];

// Each word's rows, the commonest first.
function byWord(rows) {
  const words = new Map();
  for (const row of rows) {
    if (!words.has(lexemeOf(row))) words.set(row.lexeme, []);
    words.get(row.lexeme).push(row);
  }
  for (const each of words.values()) each.sort((a, b) => b.count - a.count);
  return words;
}

const FILTERS = {
  all: () => true,
  undecided: (row) => !row.decision,
  decided: (row) => row.decision,
  several: (row) => rowsOfWord(row).length > 1,
};

const SORT_KEYS = {
  glossary: () => 0,
  decision: verdictOf,
  word: (row) => row.word,
  target: shownTarget,
  kind: shownKind,
  score: (row) => row.score ?? 1,
  // By the whole word's count, so that its renderings stay together.
  count: (row) => (row.target ? rowsOfWord(row) : [row]).reduce((sum, each) => sum + each.count, 0),
};

function matches(row, query) {
  row.searchText ??= [...new Set(namesOf(row).flat())].map(plain).join("\n");
  return row.searchText.includes(query) || (row.decision?.term && plain(row.decision.term).includes(query));
}

function listedRows() {
  const query = plain(view.query);
  const isListed = (row) => (row.score ?? 1) >= view.threshold && FILTERS[view.filter](row);
  let rows = view.filter === "unpaired" ? unpaired : [...state.words.values()].flat().filter(isListed);
  // A search finds a word that has no pair too, or it would seem not to be in the text.
  if (query && view.filter === "all") rows = [...rows, ...unpaired.filter((row) => !rowsOfWord(row).length)];
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
  return rows
    .filter((row) => !query || matches(row, query))
    .map((row) => [SORT_KEYS[view.sort](row), row])
    .sort(([a], [b]) => view.order * compare(a, b))
    .map(([, row]) => row);
}

function rowElement(row, index) {
  const added = row.target ? [] : rowsOfWord(row).filter((each) => each.decision?.term);
  const verdict = added.length ? "accepted" : verdictOf(row);
  const target = row.target ? shownTarget(row) : added.map(shownTarget).join(", ");
  const cells = [SIGNS[verdict] ?? "", row.word, target, shownKind(row), row.count || "", row.score?.toFixed(3) ?? ""];
  const made = element("div", `row ${verdict}`, ...cells.map((text) => element("span", "", text)));
  made.classList.toggle("again", state.shown[index - 1]?.lexeme === lexemeOf(row));
  made.children[1].lang = "ja";
  made.style.top = `${index * ROW_HEIGHT}px`;
  made.title = `${row.word}  ${target}`;
  made.id = `row-${index}`;
  made.dataset.index = index;
  made.setAttribute("role", "option");
  made.setAttribute("aria-selected", row.key === view.chosen);
  return made;
}

// Only the rows in view exist, so that the list stays quick at any length.
function drawRows() {
  const first = Math.floor($("list").scrollTop / ROW_HEIGHT);
  const end = first + Math.ceil($("list").clientHeight / ROW_HEIGHT) + 1;
  $("rows").replaceChildren(...state.shown.slice(first, end).map((row, offset) => rowElement(row, first + offset)));
  $("list").setAttribute("aria-activedescendant", `row-${chosenIndex()}`);
}

function drawList() {
  const total = view.filter === "unpaired" ? plural(unpaired.length, "word") : plural(glossary.rows.length, "pair");
  $("count").textContent = `${state.shown.length} of ${total}`;
  $("rows").style.height = `${state.shown.length * ROW_HEIGHT}px`;
  for (const button of $("columns").children) button.dataset.order = button.dataset.sort === view.sort ? view.order : 0;
  drawRows();
}

function scrollToRow(index) {
  const list = $("list");
  const top = index * ROW_HEIGHT;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
}

function drawTally() {
  const counts = { accepted: 0, rejected: 0, corrected: 0, "": 0 };
  for (const row of glossary.rows) counts[verdictOf(row)]++;
  const corrected = counts.corrected ? ` · ${counts.corrected} corrected` : "";
  $("tally").textContent = `${counts.accepted} accepted · ${counts.rejected} rejected${corrected}`;
  $("download").disabled = counts[""] === glossary.rows.length;
  $("glossary-tsv").disabled = $("glossary-tbx").disabled = !counts.accepted && !counts.corrected;
  $("undo").disabled = !glossary.history.done.length;
}

// The scores, on the slider's scale.
function drawChart() {
  const counts = Array(BINS).fill(0);
  for (const { score } of data.rows) counts[Math.min(BINS - 1, Math.floor(score * BINS))]++;
  const tallest = Math.sqrt(Math.max(1, ...counts));
  const bars = counts.map((count, bin) => {
    const height = (100 * Math.sqrt(count)) / tallest; // or the top bin would flatten the rest
    const kept = (bin + 1) / BINS > view.threshold ? "kept" : "";
    return shape("rect", { x: `${(100 * bin) / BINS}%`, y: `${100 - height}%`, width: `${85 / BINS}%`, height: `${height}%`, class: kept });
  });
  $("histogram").replaceChildren(...bars);
  $("threshold-value").textContent = view.threshold.toFixed(2);
  $("curve").hidden = !data.curve;
  if (data.curve) drawCurve();
}

// Precision and recall at each threshold. Good figures lie near 1, so the axis starts where they do.
function drawCurve() {
  const at = (threshold) => data.curve.findLast(([score]) => score >= threshold)?.slice(1);
  const steps = Array.from({ length: 101 }, (_, step) => step / 100).filter((x) => x >= lowestThreshold && at(x));
  const figures = steps.filter((x) => x <= 0.95).flatMap(at);
  const floor = Math.floor(10 * Math.min(0.9, ...figures) - 0.2) / 10;
  const y = (value) => Math.min(100, 12 + (76 * (1 - value)) / (1 - floor));
  const grid = [Math.max(0, floor), 1].flatMap((value) => [
    shape("line", { x1: 22, x2: "100%", y1: `${y(value)}%`, y2: `${y(value)}%`, class: "grid" }),
    shape("text", { x: 0, y: `${y(value)}%`, dy: 4 }, value.toFixed(1)),
  ]);
  const lines = shape("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" });
  const here = at(view.threshold);
  const dots = ["precision", "recall"].flatMap((name, place) => {
    lines.append(shape("polyline", { class: name, points: steps.map((x) => `${100 * x},${y(at(x)[place])}`).join(" ") }));
    return here ? [shape("circle", { class: name, r: 3.5, cx: `${100 * view.threshold}%`, cy: `${y(here[place])}%` })] : [];
  });
  $("curve-lines").replaceChildren(...grid, lines, ...dots);
  $("curve-figures").replaceChildren(
    element("span", "precision", `precision ${here?.[0].toFixed(3) ?? "–"}`),
    " · ",
    element("span", "recall", `recall ${(here?.[1] ?? 0).toFixed(3)}`),
  );
}
