// The keys and buttons, and the start.

const MOVES = {
  ArrowDown: () => choose(chosenIndex() + 1),
  ArrowUp: () => choose(chosenIndex() - 1),
  j: () => MOVES.ArrowDown(),
  k: () => MOVES.ArrowUp(),
  PageDown: () => choose(chosenIndex() + PAGE_STEP),
  PageUp: () => choose(chosenIndex() - PAGE_STEP),
  Home: () => choose(0),
  End: () => choose(state.shown.length),
  ArrowRight: () => show({ place: view.place + 1 }),
  ArrowLeft: () => show({ place: view.place - 1 }),
};
// These do not repeat while their key is held.
const ACTIONS = {
  a: accept,
  r: () => decide((row) => glossary.reject(row)),
  x: () => chosenRow()?.decision && decide((row) => glossary.clear(row), false),
  c: () => commit(),
  n: () => (draftAction() ? commit("add") : $("word").select()),
  u: () => turnBack(glossary.undo()),
  y: () => turnBack(glossary.redo()),
  w: toggleWhole,
  "/": () => $("search").select(),
  Escape: resetEditor,
};

function keyInField({ key, target }) {
  if (target === $("search")) return ["Enter", "Escape", "ArrowDown"].includes(key) ? () => $("list").focus() : null;
  if (key === "Escape") return () => [resetEditor(), $("list").focus()];
  if (key !== "Enter") return null;
  if (target === $("word")) return () => $("term").select();
  return () => (draftAction() ? commit() : [$("list").focus(), accept()]);
}

function actionOf(event) {
  const { target, shiftKey } = event;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const isField = target.matches("#search, #word, #term");
  if (event.isComposing || event.altKey) return null;
  if (event.ctrlKey || event.metaKey) {
    const isEditing = isField && (target === $("search") ? target.value : state.typed);
    return isEditing ? null : { z: shiftKey ? ACTIONS.y : ACTIONS.u, y: ACTIONS.y }[key];
  }
  if (isField) return keyInField(event);
  if (key.length > 1 && (shiftKey || target.matches("#threshold, select"))) return null;
  return MOVES[key] ?? (event.repeat ? null : ACTIONS[key]);
}

document.onkeydown = (event) => {
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  action();
};

// The second click of a double click would decide the next pair unseen.
const DECIDERS = { accept, reject: ACTIONS.r, clear: ACTIONS.x, correct: () => commit("correct"), add: () => commit("add") };
for (const [id, action] of Object.entries(DECIDERS)) $(id).onclick = (event) => event.detail > 1 || action();

const BUTTONS = {
  undo: ACTIONS.u,
  whole: toggleWhole,
  previous: MOVES.ArrowLeft,
  next: MOVES.ArrowRight,
  unsure: () => sortBy("score", 1),
  download: () => download("decisions.tsv", decisionsTsv),
  "glossary-tsv": () => download("glossary.tsv", glossaryTsv),
  "glossary-tbx": () => download("glossary.tbx", glossaryTbx),
  load: () => $("file").click(),
  dismiss: () => say(""),
};
for (const [id, action] of Object.entries(BUTTONS)) $(id).onclick = action;
for (const button of $("columns").children) button.onclick = () => sortBy(button.dataset.sort);

$("rows").onclick = ({ target }) => target.closest(".row") && choose(Number(target.closest(".row").dataset.index));
$("search").oninput = () => relist({ query: $("search").value });
$("threshold").oninput = () => relist({ threshold: Number($("threshold").value) });
$("filter").onchange = () => relist({ filter: $("filter").value });
$("kind").onchange = () => draftAction() || decide((row) => glossary.accept(row, $("kind").value), false);
$("word").oninput = $("term").oninput = () => {
  state.typed = true;
  drawEditor();
};
$("file").onchange = async () => {
  for (const file of $("file").files) await loadFile(file);
  $("file").value = "";
};
$("list").onscroll = drawRows;
new ResizeObserver(() => {
  scrollToRow(chosenIndex());
  drawRows();
}).observe($("list"));
document.onselectionchange = document.onmouseup = takeSelection; // the first may come after the next key
window.onpagehide = saveView;
window.onbeforeunload = (event) => (glossary.shelf.failed && !state.downloaded ? event.preventDefault() : undefined);

// Another tab has decided something. A loaded file sends thousands of these at once.
let awaited;
window.onstorage = ({ key }) => {
  if (key && !key.startsWith(glossary.shelf.prefix)) return;
  clearTimeout(awaited);
  awaited = setTimeout(() => {
    glossary.refresh();
    redraw();
    const listed = new Set(state.shown.map((row) => row.key));
    state.shown.push(...listedRows().filter((row) => !listed.has(row.key)));
    drawList();
    drawDetail(false);
    if (!state.typed) resetEditor();
  }, 20);
};

glossary.history = recalled("sessionStorage", historyKey) ?? glossary.history;
const savedTop = view.top;
showControls();
relist();
$("list").scrollTop = savedTop;
choose(chosenIndex());
drawTally();
offerGivenDecisions();
offerEarlierDecisions();
$("list").focus();
