// What the reviewer can do: move about, decide, edit, download and load.

const PAGE_STEP = 20; // rows
const lowestThreshold = Math.floor(data.threshold * 100 + 1e-6) / 100;
const glossary = new Glossary(data.rows, data.given, new Shelf(data.id));

// The view outlasts a reload. Each tab has its own, and a new tab starts from the last one saved.
const viewKey = `katapair:${data.id}:view:${lowestThreshold}`;
const historyKey = `katapair:${data.id}:history`;
const recalled = (store, key) => attempt(() => JSON.parse(window[store].getItem(key)));
const view = {
  query: "", filter: "all", threshold: lowestThreshold, sort: "glossary", order: 1, chosen: "", place: 0, whole: false, top: 0,
  ...(recalled("sessionStorage", viewKey) ?? { ...recalled("localStorage", viewKey), query: "" }),
};
const state = { shown: [], words: new Map(), more: new Map(), detour: null, typed: false, downloaded: true };

const chosenIndex = () => state.shown.findIndex((row) => row.key === view.chosen);
const chosenRow = () => state.shown[chosenIndex()];

function saveView() {
  view.top = $("list").scrollTop;
  for (const store of ["sessionStorage", "localStorage"]) attempt(() => window[store].setItem(viewKey, JSON.stringify(view)));
}

function say(message, action) {
  $("notice").hidden = !message;
  $("message").textContent = message;
  $("offer").hidden = !action;
  $("offer").onclick = action;
}

// Moving about

function choose(index) {
  const row = state.shown[Math.max(0, Math.min(index, state.shown.length - 1))];
  if (row?.key !== view.chosen) {
    Object.assign(view, { chosen: row?.key ?? "", place: 0 });
    Object.assign(state, { more: new Map(), detour: null });
  }
  scrollToRow(chosenIndex());
  drawRows();
  drawDetail();
  resetEditor();
  saveView();
}

// List the rows afresh, and stay on the chosen one if it is among them.
function relist(change = {}) {
  Object.assign(view, change);
  state.words = byWord(glossary.rows);
  state.shown = listedRows();
  drawList();
  drawChart();
  choose(chosenIndex());
}

function showControls() {
  for (const [id, value] of Object.entries({ search: view.query, filter: view.filter, threshold: view.threshold })) $(id).value = value;
}

// Choose a row, and drop the search and the filter if they hide it.
function reveal(key) {
  const place = () => state.shown.findIndex((row) => row.key === key);
  for (const change of [{}, { filter: "all" }, { query: "", threshold: lowestThreshold }]) {
    if (place() < 0 && glossary.rows.some((row) => row.key === key)) relist(change);
  }
  showControls();
  choose(place() < 0 ? chosenIndex() : place());
}

// A column sorts one way, then the other, and then gives the glossary's own order back.
function sortBy(sort, order) {
  const first = ["score", "count", "decision"].includes(sort) ? -1 : 1;
  order ??= view.sort === sort ? -view.order : first;
  const isThird = view.sort === sort && view.order !== order && order === first;
  relist({ sort: isThird ? "glossary" : sort, order, chosen: "" });
}

function show(change) {
  Object.assign(view, change);
  drawDetail();
  saveView();
}

function openPlace(group, place) {
  state.detour = group.places;
  show({ place, whole: true });
}

function toggleWhole() {
  if (!state.detour) return show({ whole: !view.whole });
  state.detour = null;
  return show({ whole: false, place: 0 });
}

// Deciding

// The rows keep their order, so that none moves away under the hand. `relist` sorts them again.
function redraw() {
  const rows = new Map([...unpaired, ...glossary.rows].map((row) => [row.key, row]));
  state.words = byWord(glossary.rows);
  state.shown = state.shown.flatMap((row) => rows.get(row.key) ?? []);
  drawList();
  drawTally();
}

function changed() {
  state.downloaded = false;
  attempt(() => sessionStorage.setItem(historyKey, JSON.stringify(glossary.history)));
  say(glossary.shelf.failed ? "This browser cannot store your decisions. Download them before you close the page." : "");
  redraw();
}

function decide(action, advances = true) {
  const [row, index] = [chosenRow(), chosenIndex()];
  if (!row?.target) return;
  action(row);
  changed();
  choose(index + (advances ? 1 : 0));
}

function turnBack(step) {
  if (!step) return;
  changed();
  if (!step.changes.length) say("That pair has since been decided in another tab, so it stays as it is.");
  if (step.row) reveal(step.row);
  else relist();
}

// The editor holds a draft, typed or selected, until Correct or Add takes it.

const draft = () => ({ word: tidyWord($("word").value), term: tidy($("term").value) });

function resetEditor() {
  const row = chosenRow();
  $("word").value = row?.word ?? "";
  $("term").value = row ? shownTarget(row) : "";
  state.typed = false;
  drawEditor();
}

// What the draft would do: "correct", "add", or "" if it is only the chosen row.
function draftAction() {
  const [row, { word, term }] = [chosenRow(), draft()];
  if (!word || !term) return "";
  if (!row?.target || word !== row.word) return "add";
  return term === shownTarget(row) ? "" : "correct";
}

function drawEditor() {
  const [row, { word, term }] = [chosenRow(), draft()];
  const kind = glossary.kindFor(word === row?.word ? row : makeRow({ word, target: "" }), term);
  $("kind").value = ["sound", "meaning"].includes(kind) ? kind : "part";
  $("correct").disabled = draftAction() !== "correct";
  $("add").disabled = !draftAction();
  $("accept").disabled = $("reject").disabled = !row?.target;
  $("clear").disabled = !row?.decision;
}

function commit(action = draftAction()) {
  const [{ word, term }, kind] = [draft(), $("kind").value];
  if (!action) return $(word ? "term" : "word").select();
  if (faultOf(word, term)) return say(`${faultOf(word, term)}.`);
  getSelection().removeAllRanges();
  $("list").focus();
  if (action === "correct") return decide((row) => glossary.correct(row, term, kind));
  const key = glossary.add(word, term, kind);
  changed();
  return view.filter === "unpaired" ? choose(chosenIndex() + (word === chosenRow()?.word ? 1 : 0)) : reveal(key);
}

function accept() {
  if (state.typed && draftAction()) commit();
  else decide((row) => glossary.accept(row));
}

// A browser has one selection, so the editor keeps each side's words while the other is selected.
function takeSelection() {
  const selection = getSelection();
  if (selection.isCollapsed || document.activeElement.matches("input")) return;
  const range = selection.getRangeAt(0);
  const ancestor = range.commonAncestorContainer;
  const pane = (ancestor.closest ? ancestor : ancestor.parentElement)?.closest("[data-side]");
  if (!pane) return;
  const before = document.createRange();
  before.setStart(pane, 0);
  before.setEnd(range.startContainer, range.startOffset);
  const start = before.toString().length;
  const [pick, field] = pane.dataset.side === "ja" ? [pickedWord, "word"] : [pickedTarget, "term"];
  const picked = pick(pane.textContent, start, start + range.toString().length);
  if (!picked) return;
  $(field).value = picked;
  drawEditor();
}

// Files

function download(name, write) {
  glossary.refresh();
  const href = URL.createObjectURL(new Blob([write(glossary)], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  state.downloaded ||= write === decisionsTsv;
}

function load(decisions, source) {
  const overruled = glossary.conflicts(decisions).length;
  glossary.load(decisions);
  changed();
  relist();
  const replaced = overruled ? `; ${overruled} took the place of yours, and Undo brings those back` : "";
  if (!glossary.shelf.failed) say(`Loaded ${plural(decisions.length, "decision")} from ${source}${replaced}.`);
}

async function loadFile(file) {
  try {
    const lines = readLines(new Uint8Array(await file.arrayBuffer()));
    if (!lines.length) throw new Error("it holds no pairs");
    load(glossary.decisionsOf(lines), file.name);
  } catch (error) {
    say(`${file.name} was not loaded: ${error.message}.`);
  }
}

// Decisions are stored by the text. If that was edited and this page made over the old one, they
// would be out of reach.
function offerEarlierDecisions() {
  const pageKey = `katapair:page:${data.lang}:${location.pathname}`;
  const earlier = recalled("localStorage", pageKey);
  const stored = earlier && earlier !== data.id ? [...new Shelf(earlier).read().values()] : [];
  const open = stored.filter((d) => d.term !== undefined && !glossary.find(d.word, d.target)?.decision);
  const forget = () => attempt(() => localStorage.setItem(pageKey, JSON.stringify(data.id)));
  if (!open.length) return forget();
  $("dismiss").addEventListener("click", () => $("offer").hidden || forget(), { capture: true });
  return say(`An earlier page of this name, on another text, had ${plural(open.length, "decision")}.`, () => {
    load(open, "the earlier page");
    forget();
  });
}

// Once for each new --lexicon, as the file may be newer than what the browser has.
function offerGivenDecisions() {
  const key = `katapair:${data.id}:given`;
  const conflicts = recalled("localStorage", key) === data.givenId ? [] : glossary.conflicts();
  attempt(() => localStorage.setItem(key, JSON.stringify(data.givenId)));
  if (!conflicts.length) return;
  const message = `This browser overrules ${plural(conflicts.length, "decision")} of --lexicon.`;
  say(message, () => load(conflicts, "--lexicon"));
}
