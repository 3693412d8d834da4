// Finding a word's mentions and the sentences around them. Nothing here draws.
//
// A place is [article, start, end] in the Japanese, then the start and end of its partner, if any.

const SENTENCE_REACH = { ja: 60, target: 140 }; // characters of a sentence that are shown on each side of the word
const SIDES = ["ja", "target"];
const segmenters = { ja: "ja", target: data.lang };
for (const side of SIDES) segmenters[side] = new Intl.Segmenter(segmenters[side], { granularity: "sentence" });

// For each article, which characters of the Japanese belong to a paired mention.
const paired = data.articles.map((article) => new Uint8Array(article.ja.length));
for (const { places } of data.rows) {
  for (const [article, start, end] of places) paired[article].fill(1, start, end);
}

// The mentions of a word that no pair covers. Inside a longer run of its script it is another word.
function loosePlaces(spellings) {
  const found = [];
  const joins = (a = "", b = "") => a && b && (KATAKANA.test(a + b) || /^\p{Script=Han}+$/u.test(a + b));
  data.articles.forEach(({ ja }, article) => {
    for (const word of new Set(spellings)) {
      for (let start = ja.indexOf(word); start >= 0; start = ja.indexOf(word, start + word.length)) {
        const end = start + word.length;
        const isPart = joins(ja[start - 1], word[0]) || joins(word.at(-1), ja[end]);
        if (!isPart && !paired[article].subarray(start, end).includes(1)) found.push([article, start, end]);
      }
    }
  });
  return found.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

// The start and end of the target sentences that answer a place's Japanese one.
function linkedSpan([article, start]) {
  return data.articles[article].links.find(([from, to]) => from <= start && start < to)?.slice(2);
}

// Where to open the target for a place with no partner: at its sentence, or after the last linked one.
function nearestSpan(place) {
  const last = data.articles[place[0]].links.findLast(([from]) => from <= place[1])?.[3] ?? 0;
  return linkedSpan(place) ?? [last, last];
}

// The place with `target` as its partner, if the linked sentence has it in any case or number.
function withPartner(place, target) {
  const [from, to] = linkedSpan(place) ?? [0, 0];
  const words = target.split(" ").map((word) => literal(word.replace(/(?<=...)[sx]$/, "")).replaceAll("'", "['’]"));
  const pattern = new RegExp(`(?<!\\p{L})${words.join("[sx]?\\s")}[sx]?(?!\\p{L})`, "iu");
  const found = pattern.exec(data.articles[place[0]].target.slice(from, to));
  return found && [...place, from + found.index, from + found.index + found[0].length];
}

const literal = (text) => text.replace(/[.*+?^$()|[\]\\{}]/g, "\\$&");

// The sentence around a span, as what is before it, itself, and what is after.
function sentenceAround(side, text, start, end) {
  const from = Math.max(0, start - SENTENCE_REACH[side]);
  const stretch = text.slice(from, end + SENTENCE_REACH[side]);
  const sentences = segmenters[side].segment(stretch);
  const first = sentences.containing(start - from).index;
  const last = sentences.containing(end - from - 1);
  const stop = last.index + last.segment.length;
  const isCut = [first === 0 && from > 0, stop === stretch.length && from + stop < text.length];
  return [
    (isCut[0] ? "…" : "") + stretch.slice(first, start - from).trimStart(),
    text.slice(start, end),
    stretch.slice(end - from, stop).trimEnd() + (isCut[1] ? "…" : ""),
  ];
}

// A place's two sentences. The target's is missing if no sentence is linked to the Japanese one.
function sentencesOf(place) {
  const [number, start, end, ...partner] = place;
  const { ja, target } = data.articles[number];
  const linked = partner.length ? null : linkedSpan(place);
  const answer = partner.length ? sentenceAround("target", target, ...partner) : linked && [target.slice(...linked), "", ""];
  return [sentenceAround("ja", ja, start, end), answer];
}
