// Drawing the chosen pair: its word's renderings with their sentences, or the whole articles.

const TEXT_REACH = 15000; // characters of an article that are shown on each side of the word
const FIRST_SENTENCES = { alone: 12, chosen: 3, other: 2 }; // few, so that the next rendering is in sight
const MORE_SENTENCES = 50;

let lastSearch = {};

// The rows of the chosen word, each with its places, and last the mentions that have no partner.
function renderingsOf(row) {
  const rows = rowsOfWord(row);
  const spellings = [row, ...rows].flatMap((each) => each.written ?? namesOf(each).map(([word]) => word));
  const sought = [...new Set(spellings)].sort().join("\n");
  if (lastSearch.sought !== sought) lastSearch = { sought, places: loosePlaces(spellings) };
  let loose = lastSearch.places;
  const groups = rows.map((each) => {
    if (each.score !== null) return { row: each, places: each.places, count: each.count };
    const partnered = loose.map((place) => withPartner(place, each.target) ?? withPartner(place, shownTarget(each)));
    loose = loose.filter((_, at) => !partnered[at]);
    const places = partnered.filter(Boolean);
    return { row: each, places, count: places.length };
  });
  return loose.length ? [...groups, { row: null, places: loose, count: loose.length }] : groups;
}

// The places that ← and → go through. A pair that is not in the text has those of its word.
function chosenPlaces(row, groups = renderingsOf(row)) {
  const own = groups.find((group) => group.row?.key === row.key)?.places ?? [];
  return own.length ? own : (groups.find((group) => !group.row) ?? groups[0])?.places ?? [];
}

function sentenceElement(side, parts) {
  if (!parts) return element("p", "quiet", "No sentence is linked to this one.");
  const made = element("p", "", parts[0], parts[1] && element("mark", "", parts[1]), parts[2]);
  made.dataset.side = side;
  made.lang = side === "ja" ? "ja" : data.lang;
  return made;
}

function placeElement(place, isHere, open) {
  const [ja, target] = sentencesOf(place);
  const source = element("button", "source", data.articles[place[0]].doc || "text");
  Object.assign(source, { onclick: open, title: `Open ${source.textContent} here` });
  const made = element("div", "place", sentenceElement("ja", ja), sentenceElement("target", target), source);
  for (const mark of isHere ? made.querySelectorAll("mark") : []) mark.className = "here";
  return made;
}

const labelOf = ({ row }) => (row ? shownTarget(row) : "no pair");
const groupKey = (group) => group.row?.key ?? "";

function groupElement(group, places, isAlone) {
  const isChosen = group.places === places;
  const size = FIRST_SENTENCES[isAlone ? "alone" : isChosen ? "chosen" : "other"] + (state.more.get(groupKey(group)) ?? 0);
  const first = isChosen ? Math.max(0, view.place - size + 1) : 0;
  const lines = group.places.slice(first, first + size).map((place, offset) =>
    placeElement(place, isChosen && first + offset === view.place, () => openPlace(group, first + offset)),
  );
  const forms = [...new Set(group.row ? namesOf(group.row).map(([, form]) => form) : [])].filter((form) => form !== labelOf(group));
  const about = [plural(group.count, "time"), forms.join(", ")].filter(Boolean).join(" · ");
  const heading = element("h3", group.row ? verdictOf(group.row) : "", element("b", "", labelOf(group)), element("span", "quiet", about));
  const made = element("section", `rendering${isChosen ? " chosen" : ""}`, heading, ...lines);
  if (group.places.length > size) {
    const more = element("button", "more", `Show more of ${group.places.length}`);
    more.onclick = () => {
      state.more.set(groupKey(group), (state.more.get(groupKey(group)) ?? 0) + MORE_SENTENCES);
      drawDetail(false);
    };
    made.append(more);
  }
  return made;
}

// A button for each rendering, filled as far as its share of the word's mentions.
function chipElement(group, total, isChosen) {
  const verdict = group.row ? verdictOf(group.row) : "loose";
  const chip = element("button", `chip ${verdict}`, element("b", "", labelOf(group)), ` ${group.count}`);
  chip.style.setProperty("--share", `${(100 * group.count) / Math.max(1, total)}%`);
  chip.setAttribute("aria-pressed", isChosen);
  chip.onclick = () => (group.row ? reveal(group.row.key) : $("concordance").lastChild?.scrollIntoView());
  return chip;
}

function markAll(text, word) {
  if (!word) return [text];
  const edge = /\p{Script=Latin}/u.test(word) ? "\\p{L}" : "$.";
  const parts = text.split(new RegExp(`(?<!${edge})(${literal(word)})(?!${edge})`, "iu"));
  return parts.map((part, index) => (index % 2 ? element("mark", "", part) : part));
}

function drawArticle(pane, text, [start, end], isWord) {
  const word = isWord ? text.slice(start, end) : "";
  const here = element("mark", isWord ? "here" : "linked", text.slice(start, end));
  pane.replaceChildren(
    start > TEXT_REACH ? "…" : "",
    ...markAll(text.slice(Math.max(0, start - TEXT_REACH), start), word),
    here,
    ...markAll(text.slice(end, end + TEXT_REACH), word),
    end + TEXT_REACH < text.length ? "…" : "",
  );
  pane.scrollTop = here.offsetTop - pane.clientHeight / 3;
}

function drawSummary(row, place, count) {
  const verdict = verdictOf(row);
  const target = verdict === "corrected" ? [element("s", "", row.target), " ", row.decision.term] : [row.target];
  const word = Object.assign(element("span", "", row.word), { lang: "ja" });
  $("pair").replaceChildren(word, " ", element("span", verdict, ...target));
  const variants = [...new Set(row.spellings.map(([each]) => each))].filter((each) => each !== row.word);
  const found = row.score === null ? [row.target ? "not found by this run" : "no pair was found"] : [];
  const figures = row.score === null ? [] : [`score ${row.score.toFixed(3)}`, plural(row.articles, "article")];
  const also = variants.length ? `also ${variants.join(", ")}` : "";
  $("about").textContent = [verdict, ...found, shownKind(row), ...figures, also].filter(Boolean).join(" · ");
  const morae = verdict === "corrected" ? [] : row.morae;
  $("morae").replaceChildren(...morae.map(([mora, letters]) => element("div", "", element("span", "", mora), element("b", "", letters || "·"))));
  $("where").textContent = place ? `${view.place + 1} of ${count} · ${data.articles[place[0]].doc}` : "not in this text";
  $("previous").disabled = view.place === 0;
  $("next").disabled = view.place >= count - 1;
}

function drawDetail(scrolls = true) {
  const row = chosenRow();
  $("reading").hidden = !row;
  $("nothing").hidden = Boolean(row);
  if (!row) return;
  const groups = renderingsOf(row);
  const places = state.detour ?? chosenPlaces(row, groups);
  view.place = Math.max(0, Math.min(view.place, places.length - 1));
  const place = places[view.place];
  const total = groups.reduce((sum, group) => sum + group.count, 0);
  drawSummary(row, place, places.length);
  $("renderings").replaceChildren(...groups.map((group) => chipElement(group, total, group.row?.key === row.key)));
  const isWhole = view.whole && Boolean(place);
  $("whole").setAttribute("aria-pressed", isWhole);
  $("texts").hidden = !isWhole;
  $("concordance").hidden = isWhole;
  for (const id of ["concordance", ...SIDES]) if ((id === "concordance") === isWhole) $(id).replaceChildren();
  if (isWhole) {
    const { ja, target } = data.articles[place[0]];
    drawArticle($("ja"), ja, place.slice(1, 3), true);
    drawArticle($("target"), target, place.length > 3 ? place.slice(3) : nearestSpan(place), place.length > 3);
    return;
  }
  // The chosen rendering leads, since its sentences are those to be judged.
  const ordered = groups.toSorted((a, b) => (b.places === places) - (a.places === places));
  $("concordance").replaceChildren(...ordered.map((group) => groupElement(group, places, groups.length === 1)));
  if (!scrolls) return;
  $("concordance").scrollTop = 0;
  if (view.place) $("concordance").querySelector("mark.here")?.closest(".place").scrollIntoView({ block: "nearest" });
}
