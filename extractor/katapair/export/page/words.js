// Comparing, tidying and picking words. Nothing here draws or stores.

const data = JSON.parse(document.getElementById("data").textContent);

const LONGEST_WORD = 64; // characters, as for --lexicon; a target may have twice as many
const MOST_PICKED = 8; // words in a selection. More is a sentence, selected for some other reason
const SOUNDS_ALIKE = 0.6; // Dice's coefficient of two words' consonants
const APOSTROPHES = /[’ʼ‘`´]/g;
const JAPANESE = /[\p{Script=Katakana}\p{Script=Hiragana}\p{Script=Han}]/u;
const KATAKANA = /^[ァ-ヺーｦ-ﾟ]+$/;

// One line, with plain apostrophes and hyphens and no quotation marks.
function tidy(text) {
  return text
    .replace(APOSTROPHES, "'")
    .normalize("NFKC")
    .replace(/[\p{Cf}"«»“”「」\ufffe\uffff]/gu, "")
    .replace(/[‐‑]/g, "-")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

const tidyWord = (word) => tidy(word).replace(/(?<=[ァ-ー])[ =゠·](?=[ァ-ヺ])/g, "・").replaceAll(" ", "");

// For searching: no case, accents, width, spaces, dots or hyphens, and hiragana as katakana.
function plain(text) {
  return tidy(text)
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f・=゠· -]/g, "")
    .normalize("NFC")
    .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60))
    .replaceAll("œ", "oe")
    .replaceAll("æ", "ae")
    .replaceAll("ß", "ss");
}

const wordKey = (word) => word.replaceAll("・", "").replace(/ー$/, "");

// What a target's case and plural have in common. Accents stay, as they tell Colón from colons.
function targetKey(target) {
  return target.toLowerCase().replaceAll("œ", "oe").replace(/(?<=\p{L}{3})[sx](?!\p{L})/gu, "").replace(/[ -]/g, "");
}

function differByAccents(one, other) {
  const keys = [one, other].map(targetKey);
  return keys[0] !== keys[1] && plain(keys[0]) === plain(keys[1]);
}

// Why --lexicon would not read this pair, or "".
function faultOf(word, target) {
  if (!JAPANESE.test(word)) return "The word must be in Japanese";
  if (!/\p{Script=Latin}/u.test(target) || /(?!\p{Script=Latin})\p{L}/u.test(target)) {
    return "The target must be in Latin script";
  }
  return word.length > LONGEST_WORD || target.length > 2 * LONGEST_WORD ? "That is too long for a term" : "";
}

// The whole words that a selection touches, without the l' before them or the 's after.
function pickedTarget(text, start, end) {
  const letter = /[\p{L}\p{M}\p{N}]/u;
  while (start < end && !letter.test(text[start])) start++;
  while (start < end && !letter.test(text[end - 1])) end--;
  if (start === end) return "";
  while (letter.test(text[start - 1] ?? "")) start--;
  while (letter.test(text[end] ?? "")) end++;
  const picked = tidy(text.slice(start, end))
    .replace(/^(\p{L}+)'(?=.)/u, (all, head) => (data.elisions.includes(head.toLowerCase()) ? "" : all))
    .replace(/'(\p{L}+)$/u, (all, tail) => (data.clitics.includes(tail.toLowerCase()) ? "" : all));
  return picked.split(" ").length > MOST_PICKED ? "" : picked;
}

function pickedWord(text, start, end) {
  const picked = tidyWord(text.slice(start, end)).replace(/^\p{P}+|\p{P}+$/gu, "");
  return JAPANESE.test(picked) && picked.length <= LONGEST_WORD && !/[。、]/.test(picked) ? picked : "";
}

// The consonants that Japanese tells apart.
function consonants(letters) {
  const merged = [
    [/ph/g, "f"], [/t?s?ch|[st]h|ts|c(?=[eiy])|z/g, "s"], [/x/g, "ks"], [/[cq]/g, "k"], [/j/g, "g"],
    [/l/g, "r"], [/v/g, "b"], [/m(?=[bp])/g, "n"], [/(.)\1+/g, "$1"], [/[^bdfgkmnprst]/g, ""],
  ];
  return merged.reduce((text, [from, to]) => text.replace(from, to), letters);
}

function dice(one, other) {
  let row = Array(other.length + 1).fill(0);
  for (const letter of one) {
    const above = row;
    row = [0];
    [...other].forEach((each, at) => row.push(each === letter ? above[at] + 1 : Math.max(above[at + 1], row[at])));
  }
  return (2 * row.at(-1)) / Math.max(1, one.length + other.length);
}

// The likely kind of a pair that the run has not scored. French often has the words in reverse.
function kindOf(word, target) {
  if (!KATAKANA.test(wordKey(word))) return "meaning";
  const heard = consonants([...word].map((kana) => data.romaji[kana] ?? "").join(""));
  const words = target.toLowerCase().split(/[ '-]/).filter((each) => !data.linkWords.includes(each));
  const spellings = [words, words.toReversed()].map((each) => consonants(plain(each.join(""))));
  const silentR = spellings.map((each) => each.replace(/(?<=.)r/g, ""));
  const tried = word.includes("ー") ? [...spellings, ...silentR] : spellings;
  return tried.some((each) => dice(heard, each) >= SOUNDS_ALIKE) ? "sound" : "meaning";
}
