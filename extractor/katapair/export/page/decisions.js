// The rows of the glossary and what was decided of them. Nothing here draws.
//
// A row is a word and a target in its dictionary form, with all the spellings in which it was seen.
// A decision is { word, target, term, kind }. Its term is what the glossary is to say: the target
// if the row is accepted, another if it is corrected, and "" if it is rejected. A decision about no
// row of the run, such as an added pair, is a row of its own.
// The rows' marks, the tally and all three downloads are read off the decisions and nothing else.

const TRUE_KINDS = ["sound", "meaning", "part", "neutral"];
const MOST_UNDONE = 500; // steps

const pairKey = (word, target) => `${word}\t${target}`;
const looseKey = (word, target) => pairKey(wordKey(word), targetKey(target));
const keyOf = ({ word, target }) => pairKey(word, target);
const namesOf = (row) => [[row.word, row.target], ...row.spellings, ...row.aliases];

function makeRow(fields) {
  const empty = { kind: "", score: null, count: 0, articles: 0, spellings: [], aliases: [], morae: [], places: [], sources: [] };
  return { ...empty, ...fields, key: keyOf(fields) };
}

function verdictOf({ decision, target }) {
  if (!decision) return "";
  return decision.term === target ? "accepted" : decision.term ? "corrected" : "rejected";
}

// Finds a row by a pair as it is written, or failing that in another case or number.
class RowIndex {
  #exact = new Map();
  #loose = new Map();

  constructor(rows) {
    this.heads = new Map(rows.map((row) => [row.key, row]));
    for (const row of rows) this.#add(row, [[row.word, row.target]]);
    for (const row of rows) this.#add(row, namesOf(row));
  }

  #add(row, names) {
    for (const name of names) {
      if (!this.#exact.has(pairKey(...name))) this.#exact.set(pairKey(...name), row);
      if (!this.#loose.has(looseKey(...name))) this.#loose.set(looseKey(...name), row);
    }
  }

  find(word, target) {
    return this.#exact.get(pairKey(word, target)) ?? this.#loose.get(looseKey(word, target));
  }
}

// The browser's copy. Each decision has a key to itself, so that no tab writes over another's work.
class Shelf {
  #unsaved = new Map();

  constructor(corpus) {
    this.prefix = `katapair:${corpus}:pair:`;
  }

  get failed() {
    return this.#unsaved.size > 0;
  }

  read() {
    const found = new Map();
    for (const name of attempt(() => Object.keys(localStorage)) ?? []) {
      const value = name.startsWith(this.prefix) && attempt(() => JSON.parse(localStorage.getItem(name)));
      if (value) found.set(name.slice(this.prefix.length), value);
    }
    for (const [key, value] of this.#unsaved) value ? found.set(key, value) : found.delete(key);
    return found;
  }

  write(key, value) {
    try {
      if (value) localStorage.setItem(this.prefix + key, JSON.stringify(value));
      else localStorage.removeItem(this.prefix + key);
      this.#unsaved.delete(key);
    } catch {
      this.#unsaved.set(key, value);
    }
  }
}

// Storage may be closed or full, and the page works without it.
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

class Glossary {
  rows = [];
  history = { done: [], undone: [] };
  #found;
  #index;
  #own;
  #given;
  #stored;
  #clock = 0;

  // `given` are the lines of --lexicon. What the browser has stored lies over them.
  constructor(rows, given, shelf) {
    const distinct = new Map(); // a guess may repeat a pair that was found elsewhere
    for (const row of rows.map(makeRow)) {
      if (!distinct.has(row.key) || distinct.get(row.key).kind === "guess") distinct.set(row.key, row);
    }
    this.#found = [...distinct.values()];
    this.#index = new RowIndex(this.#found);
    this.shelf = shelf;
    this.#given = this.decisionsOf(given);
    this.refresh();
  }

  find(word, target) {
    return this.#own.heads.get(pairKey(word, target)) ?? this.#index.find(word, target) ?? this.#own.find(word, target);
  }

  // Read the shelf, which another tab may have changed.
  refresh() {
    this.#stored = this.shelf.read();
    this.#settle();
  }

  // Give each row its decision. One with no term is a decision withdrawn.
  //
  // Another run may have given a row another form, or made one row of two. So a decision finds its
  // row by any name, but where two disagree the second keeps a row of its own.
  #settle() {
    const all = new Map([...this.#given.map((d) => [keyOf(d), d]), ...this.#stored]);
    const standing = [...all.values()].filter((d) => d.term !== undefined);
    const isExact = (d) => this.#index.heads.has(keyOf(d));
    const own = [];
    for (const row of this.#found) Object.assign(row, { decision: null, sources: [] });
    for (const decision of [...standing.filter(isExact), ...standing.filter((d) => !isExact(d))]) {
      const { word, target, term, spellings = [] } = decision;
      let row = this.#index.find(word, target);
      if (!row || (row.decision && row.decision.term !== term)) own.push((row = makeRow({ word, target, spellings })));
      row.decision ??= decision;
      row.sources.push(decision);
    }
    this.#own = new RowIndex(own);
    this.rows = [...this.#found, ...own.sort((a, b) => (a.key < b.key ? -1 : 1))];
  }

  // The lines of a file as decisions. The forms of one pair make one decision.
  decisionsOf(lines) {
    const groups = new Map();
    const claimed = new Map();
    for (const line of lines) {
      const [word, target] = line.head ?? [line.word, line.kind === "none" ? line.target : line.term || line.target];
      let row = this.#index.find(line.word, line.target);
      if (row && !claimed.has(row)) claimed.set(row, line.term);
      if (claimed.get(row) !== line.term) row = undefined;
      const key = row?.key ?? [looseKey(word, target), line.kind === "none", line.term].join("\t");
      if (!groups.has(key)) groups.set(key, { row, word: row?.word ?? word, target: row?.target ?? target, lines: [] });
      groups.get(key).lines.push(line);
    }
    const kinds = new Map(lines.filter((l) => l.kind !== "none").map((l) => [looseKey(l.word, l.target), l.kind]));
    const decisions = [...groups.values()].map(({ row, word, target, lines: own }) => {
      const kept = own.filter((line) => line.kind !== "none");
      const refused = own.find((line) => line.kind === "none" && line.target === target);
      const accepted = refused ? kept.find((line) => line.target !== target)?.target : kept.length && target;
      const term = own.findLast((line) => line.term)?.term || accepted || "";
      const kind = kinds.get(looseKey(word, term)) || kept[0]?.kind || "";
      const decision = this.#decision(row ?? makeRow({ word, target }), term, kind);
      return row ? decision : { ...decision, spellings: own.map((line) => [line.word, line.target]) };
    });
    // The line that brings in a correction is no row of its own.
    const corrections = decisions.filter((d) => d.term && targetKey(d.term) !== targetKey(d.target));
    const brought = new Set(corrections.map((d) => looseKey(d.word, d.term)));
    const isBrought = (d) => d.term === d.target && d.spellings?.length === 1 && brought.has(looseKey(d.word, d.target));
    return decisions.filter((d) => !isBrought(d));
  }

  // The kind that a row would have with this term.
  kindFor(row, term) {
    const known = term === row.target ? row : this.#index.find(row.word, term);
    const kind = row.decision?.term === term ? row.decision.kind : known?.decision?.kind || known?.kind;
    return TRUE_KINDS.includes(kind) ? kind : kindOf(row.word, term);
  }

  #decision(row, term, kind) {
    const { word, target, spellings } = row;
    const kept = row.score === null && spellings.length ? { spellings } : {};
    return { word, target, term, kind: term && (TRUE_KINDS.includes(kind) ? kind : this.kindFor(row, term)), ...kept };
  }

  // A correction stands until it is corrected again, rejected or cleared.
  accept(row, kind) {
    return this.correct(row, row.decision?.term || row.target, kind);
  }

  // To correct a row to another of the word's rows accepts that one.
  correct(row, term, kind) {
    const other = this.find(row.word, term);
    if (!other || other.key === row.key) return this.#change(row, [this.#decision(row, term, kind)]);
    const accepted = this.#decision(other, other.decision?.term || other.target, kind);
    return this.#change(row, [this.#decision(row, accepted.term, accepted.kind), accepted]);
  }

  // The rows that were corrected to it fall with it.
  reject(row) {
    const isHeir = ({ decision: d }) => d?.term && looseKey(d.word, d.term) === looseKey(row.word, row.target);
    const fallen = new Set([row, ...this.rows.filter(isHeir)]);
    return this.#change(row, [...fallen].map((each) => this.#decision(each, "")));
  }

  clear(row) {
    return this.#change(row, [{ word: row.word, target: row.target }]);
  }

  add(word, target, kind) {
    const row = this.find(word, target) ?? makeRow({ word, target });
    return this.#change(row, [this.#decision(row, row.decision?.term || row.target, kind)]);
  }

  // Take in decisions from elsewhere, as one step.
  load(decisions) {
    this.#change(null, decisions);
  }

  // Those of some decisions that go against one made here.
  conflicts(decisions = this.#given) {
    return decisions.filter((d) => ![undefined, d.term].includes(this.find(d.word, d.target)?.decision?.term));
  }

  // Make one step that can be undone, and give the key of its row.
  #change(row, decisions) {
    this.refresh();
    const time = (this.#clock = Math.max(Date.now(), this.#clock + 1));
    // What was decided of these rows under other names is withdrawn.
    const earlier = decisions.flatMap((d) => this.find(d.word, d.target)?.sources ?? []);
    const written = new Map([...earlier.map(({ word, target }) => ({ word, target })), ...decisions].map((d) => [keyOf(d), d]));
    const changes = [...written].map(([key, decision]) => [key, this.#stored.get(key) ?? null, { ...decision, time }]);
    this.history = { done: [...this.history.done.slice(1 - MOST_UNDONE), { row: row?.key, changes }], undone: [] };
    this.#write(changes);
    return row?.key;
  }

  #write(changes) {
    for (const [key, , after] of changes) {
      this.shelf.write(key, after);
      after ? this.#stored.set(key, after) : this.#stored.delete(key);
    }
    this.#settle();
  }

  // Take back the last step, but for what another tab has decided since. Gives the step, if any.
  #turnBack(from, to) {
    const step = from.pop();
    if (!step) return undefined;
    this.#stored = this.shelf.read();
    const ours = step.changes.filter(([key, , after]) => this.#stored.get(key)?.time === after?.time);
    const back = { row: step.row, changes: ours.map(([key, before, after]) => [key, after, before]) };
    if (ours.length) to.push(back);
    this.#write(back.changes);
    return back;
  }

  undo() {
    return this.#turnBack(this.history.done, this.history.undone);
  }

  redo() {
    return this.#turnBack(this.history.undone, this.history.done);
  }

  // The reviewed glossary, as [word, term].
  terms() {
    const kept = this.rows.filter((row) => row.decision?.term);
    return [...new Map(kept.map(({ word, decision }) => [pairKey(word, decision.term), [word, decision.term]])).values()];
  }

  // The decisions as [word, target, kind, term], in every spelling, since gold is compared by form.
  lines() {
    const lines = new Map();
    const put = (word, target, kind, term) => {
      const known = lines.get(pairKey(word, target));
      if (!known || known[2] === "none") lines.set(pairKey(word, target), [word, target, kind, term]);
    };
    for (const row of this.rows.filter((each) => each.decision)) {
      const { term, kind } = row.decision;
      if (term) put(row.word, term, kind, term);
      const stands = this.#formsThatStand(row, term);
      for (const [word, form] of namesOf(row)) put(word, form, stands(form) ? kind : "none", term);
    }
    return [...lines.values()];
  }

  // A correction may only respell a pair (italiens to italien, Etat to État), and then its forms stand.
  // But where the text has both Colón and colons, to choose one is to say that they are two words.
  #formsThatStand(row, term) {
    if (!term || term === row.target) return () => Boolean(term);
    const forms = namesOf(row).map(([, form]) => form);
    const isRespelled = forms.some((form) => plain(targetKey(form)) === plain(targetKey(term)));
    if (!isRespelled) return () => false;
    const isInText = row.score === null || row.places.some(([article]) => data.articles[article].target.includes(term));
    return (form) => !(isInText && differByAccents(form, term));
  }
}
