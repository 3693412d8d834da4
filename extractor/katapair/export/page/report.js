"use strict";

const ROW_HEIGHT = 28;
const BINS = 50;
const TEXT_REACH = 15000; // characters of an article that are shown on each side of the word
const MOST_PICKED = 8; // words in a correction
const SIGNS = { accepted: "✓", rejected: "✗", corrected: "✎" };

const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const storageKey = `katapair-${data.id}`;
const collator = new Intl.Collator();
const state = { shown: [], chosen: 0, place: 0, sort: "articles", order: -1, unsaved: false, picked: "" };

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// No case, accents or width, and hiragana as katakana.
function plain(text) {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60));
}

// Decisions

function restoreDecisions() {
  let stored = {};
  try {
    stored = JSON.parse(localStorage.getItem(storageKey)) ?? {};
  } catch {
    // Storage is closed to this page, so there is nothing to restore.
  }
  data.entries.forEach((entry, index) => {
    [entry.decision, entry.correction] = [stored[index] ?? ""].flat();
    entry.searchText = plain([entry.katakana, entry.target, ...entry.variants].join("\n"));
  });
}

function decide(decision, correction) {
  const entry = state.shown[state.chosen];
  if (!entry) return;
  Object.assign(entry, { decision, correction });
  const decided = data.entries.flatMap((e, index) => (e.decision ? [[index, [e.decision, e.correction]]] : []));
  try {
    localStorage.setItem(storageKey, JSON.stringify(Object.fromEntries(decided)));
  } catch {
    state.unsaved = true;
  }
  drawTally();
  choose(state.chosen + (decision ? 1 : 0));
}

// The words that are selected in the target article, each taken whole.
function selectedWords() {
  const selection = getSelection();
  if (selection.isCollapsed || ![selection.anchorNode, selection.focusNode].every((n) => $("target").contains(n))) return "";
  const before = document.createRange();
  const range = selection.getRangeAt(0);
  before.setStart($("target"), 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = before.toString().length;
  const end = start + range.toString().length;
  const text = $("target").textContent;
  const words = [...text.matchAll(/[\p{L}\p{M}\p{N}]+/gu)].filter((w) => w.index < end && w.index + w[0].length > start);
  if (!words.length || words.length > MOST_PICKED) return "";
  return text.slice(words[0].index, words.at(-1).index + words.at(-1)[0].length).replace(/[\s\p{Cc}]+/gu, " ");
}

function correct() {
  const entry = state.shown[state.chosen];
  if (!entry || !state.picked) return;
  const isSame = entry.places.some(([, , , target]) => plain(target) === plain(state.picked));
  decide(...(isSame ? ["accepted"] : ["corrected", state.picked]));
}

function save(name, lines) {
  const link = document.createElement("a");
  const file = new Blob([[...lines, ""].join("\n")], { type: "application/octet-stream" });
  Object.assign(link, { href: URL.createObjectURL(file), download: name }).click();
}

function downloadDecisions() {
  const lines = new Set(["katakana\ttarget\tkind"]);
  for (const entry of data.entries.filter((e) => e.decision)) {
    const kind = entry.decision === "accepted" ? entry.kind.replace("guess", "sound") : "none";
    for (const [, , katakana, target] of entry.places) {
      lines.add(`${katakana}\t${target}\t${kind}`);
      if (entry.correction) lines.add(`${katakana}\t${entry.correction}\tmeaning`);
    }
  }
  save("decisions.tsv", lines);
  state.unsaved = false;
}

function acceptedPairs() {
  const kept = data.entries.filter((e) => e.decision === "accepted" || e.decision === "corrected");
  return [...new Set(kept.map((e) => `${e.katakana}\t${e.correction ?? e.target}`))];
}

function downloadTbx() {
  const escaped = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const term = (code, text) => `<langSet xml:lang="${code}"><tig><term>${escaped(text)}</term></tig></langSet>`;
  const entries = acceptedPairs().map((pair, index) => {
    const [katakana, target] = pair.split("\t");
    return `<termEntry id="t${index + 1}">${term("ja", katakana)}${term(data.lang, target)}</termEntry>`;
  });
  save("glossary.tbx", [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<martif type="TBX" xml:lang="ja">',
    "<martifHeader><fileDesc><sourceDesc><p>katapair</p></sourceDesc></fileDesc></martifHeader>",
    "<text><body>",
    ...entries,
    "</body></text></martif>",
  ]);
}

function drawTally() {
  const count = (decision) => data.entries.filter((e) => e.decision === decision).length;
  const corrected = count("corrected") ? ` · ${count("corrected")} corrected` : "";
  $("tally").textContent = `${count("accepted")} accepted · ${count("rejected")} rejected${corrected}`;
  $("download").disabled = count("") === data.entries.length;
  $("glossary-tsv").disabled = $("glossary-tbx").disabled = !acceptedPairs().length;
}

// The glossary

function filter() {
  const threshold = Number($("threshold").value);
  const query = plain($("search").value.trim());
  const current = state.shown[state.chosen];
  const { sort, order } = state;
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
  state.shown = data.entries
    .filter((entry) => entry.score >= threshold && entry.searchText.includes(query))
    .sort((a, b) => order * compare(a[sort], b[sort]));
  $("threshold-value").textContent = threshold.toFixed(2);
  $("count").textContent = `${state.shown.length} of ${data.entries.length} pairs`;
  $("rows").style.height = `${state.shown.length * ROW_HEIGHT}px`;
  for (const button of $("columns").children) {
    button.dataset.order = button.dataset.sort === sort ? order : 0;
  }
  drawCharts(threshold);
  choose(state.shown.indexOf(current));
}

function sortBy(column, order) {
  const firstOrder = ["score", "articles", "decision"].includes(column) ? -1 : 1;
  state.order = order ?? (state.sort === column ? -state.order : firstOrder);
  state.sort = column;
  state.chosen = -1;
  filter();
}

// Only the rows in view exist, so that the list stays quick at any length.
function drawRows() {
  const first = Math.floor($("list").scrollTop / ROW_HEIGHT);
  const end = first + Math.ceil($("list").clientHeight / ROW_HEIGHT) + 1;
  const rows = state.shown.slice(first, end).map((entry, offset) => {
    const row = element("div", "", `row ${entry.decision}`);
    const { katakana, target, kind, articles, score } = entry;
    const cells = [SIGNS[entry.decision] ?? "", katakana, entry.correction ?? target, kind, articles, score.toFixed(3)];
    row.append(...cells.map((text) => element("span", text)));
    row.children[1].lang = "ja";
    row.style.top = `${(first + offset) * ROW_HEIGHT}px`;
    row.setAttribute("role", "option");
    row.setAttribute("aria-selected", first + offset === state.chosen);
    row.onclick = () => choose(first + offset);
    return row;
  });
  $("rows").replaceChildren(...rows);
}

function drawCharts(threshold) {
  const counts = Array(BINS).fill(0);
  for (const { score } of data.entries) counts[Math.min(BINS - 1, Math.floor(score * BINS))]++;
  const tallest = Math.sqrt(Math.max(1, ...counts));
  const bars = counts.map((count, bin) => {
    const bar = document.createElementNS($("histogram").namespaceURI, "rect");
    const height = (60 * Math.sqrt(count)) / tallest; // or the top bin would flatten the rest
    const shape = { x: (bin * 200) / BINS, y: 60 - height, width: 200 / BINS - 0.6, height };
    for (const [name, value] of Object.entries(shape)) bar.setAttribute(name, value);
    bar.classList.toggle("kept", (bin + 1) / BINS > threshold);
    return bar;
  });
  $("histogram").replaceChildren(...bars);
  if (!data.curve) return;
  const [, precision, recall] = data.curve.findLast(([score]) => score >= threshold) ?? [1, 1, 0];
  $("curve-dot").setAttribute("cx", 100 * recall);
  $("curve-dot").setAttribute("cy", 100 - 100 * precision);
  $("curve-figures").textContent = `P ${precision.toFixed(3)} · R ${recall.toFixed(3)}`;
}

// The chosen pair

function choose(index) {
  state.chosen = Math.max(0, Math.min(index, state.shown.length - 1));
  const list = $("list");
  const top = state.chosen * ROW_HEIGHT;
  list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight));
  drawRows();
  showPlace(0);
}

function showPlace(index) {
  const entry = state.shown[state.chosen];
  $("detail").hidden = !entry;
  if (!entry) return;
  state.picked = "";
  $("correct").disabled = true;
  state.place = Math.max(0, Math.min(index, entry.places.length - 1));
  const [number, score, katakana, target, jaSpan, targetSpan] = entry.places[state.place];
  const article = data.articles[number];
  const variants = entry.variants.length ? ` · also ${entry.variants.join(", ")}` : "";
  $("pair").textContent = `${katakana}  ${target}${entry.correction ? ` → ${entry.correction}` : ""}`;
  $("about").textContent =
    `${score.toFixed(3)} in ${article.doc} (${state.place + 1} of ${entry.places.length})${variants}`;
  $("previous").disabled = state.place === 0;
  $("next").disabled = state.place === entry.places.length - 1;
  const morae = entry.morae.map(([mora, letters]) => {
    const box = element("div", "");
    box.append(element("span", mora), element("b", letters || "·"));
    return box;
  });
  const unrelated = element("span", "related by meaning, not by sound", "quiet");
  $("morae").replaceChildren(...(entry.kind === "meaning" ? [unrelated] : morae));
  showText($("ja"), article.ja, jaSpan);
  showText($("target"), article.target, targetSpan);
}

function showText(pane, text, span) {
  const characters = Array.from(text); // offsets count code points, not UTF-16 units
  const [start, end] = span ?? [0, 0];
  const slice = (from, to) => characters.slice(Math.max(0, from), to).join("");
  const word = slice(start, end);
  const here = element("mark", word, "here");
  pane.replaceChildren(
    start > TEXT_REACH ? "…" : "",
    ...markAll(slice(start - TEXT_REACH, start), word),
    span ? here : "",
    ...markAll(slice(end, end + TEXT_REACH), word),
    end + TEXT_REACH < characters.length ? "…" : "",
  );
  pane.scrollTop = here.offsetTop - pane.clientHeight / 3;
}

function markAll(text, word) {
  if (!word) return [text];
  const literal = word.replace(/[.*+?^$()|[\]\\{}]/g, "\\$&");
  const edge = /\p{Script=Latin}/u.test(word) ? "\\p{L}" : "$.";
  const parts = text.split(new RegExp(`(?<!${edge})(${literal})(?!${edge})`, "iu"));
  return parts.map((part, index) => (index % 2 ? element("mark", part) : part));
}

// Wiring

const KEYS = {
  ArrowDown: () => choose(state.chosen + 1),
  ArrowUp: () => choose(state.chosen - 1),
  j: () => choose(state.chosen + 1),
  k: () => choose(state.chosen - 1),
  PageDown: () => choose(state.chosen + 20),
  PageUp: () => choose(state.chosen - 20),
  Home: () => choose(0),
  End: () => choose(state.shown.length),
  ArrowRight: () => showPlace(state.place + 1),
  ArrowLeft: () => showPlace(state.place - 1),
  a: () => decide("accepted"),
  r: () => decide("rejected"),
  u: () => decide(""),
  c: correct,
  "/": () => $("search").select(),
};

document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target === $("search")) {
    if (["Enter", "Escape", "ArrowDown"].includes(event.key)) $("list").focus();
  } else if (KEYS[event.key] && !(event.target === $("threshold") && event.key.length > 1)) {
    event.preventDefault();
    KEYS[event.key]();
  }
};
window.onbeforeunload = (event) => (state.unsaved ? event.preventDefault() : undefined);
window.onresize = $("list").onscroll = drawRows;
$("search").oninput = $("threshold").oninput = filter;
$("accept").onclick = KEYS.a;
$("reject").onclick = KEYS.r;
$("previous").onclick = KEYS.ArrowLeft;
$("next").onclick = KEYS.ArrowRight;
$("correct").onclick = correct;
$("unsure").onclick = () => sortBy("score", 1);
$("download").onclick = downloadDecisions;
$("glossary-tsv").onclick = () => save("glossary.tsv", ["katakana\ttarget", ...acceptedPairs()]);
$("glossary-tbx").onclick = downloadTbx;
document.onselectionchange = () => {
  state.picked = selectedWords();
  $("correct").disabled = !state.picked;
};
for (const button of $("columns").children) button.onclick = () => sortBy(button.dataset.sort);

if (data.curve) {
  const points = data.curve.map(([, precision, recall]) => `${100 * recall},${100 - 100 * precision}`);
  $("curve").hidden = false;
  $("curve-line").setAttribute("points", points.join(" "));
}
$("threshold").value = Math.floor(data.threshold * 100 + 1e-6) / 100;
restoreDecisions();
drawTally();
filter();
$("list").focus();
