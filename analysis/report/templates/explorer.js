"use strict";

// An element with data-layers is shown while any of the switches it names is on.
const switches = [...document.querySelectorAll(".switches input[type=checkbox]")];
const search = document.getElementById("search");
const texts = new Map(); // what each row of the index shows now

function showLayers() {
  const on = new Set(switches.filter((box) => box.checked).map((box) => box.id));
  for (const box of switches) document.body.classList.toggle(`show-${box.id}`, box.checked);
  for (const element of document.querySelectorAll("[data-layers]")) {
    element.hidden = !element.dataset.layers.split(" ").some((layer) => on.has(layer));
  }
  texts.clear();
  if (search) filterVillages();
}

// Width, case, kana and the zeros of G014 make no difference to a search.
function fold(text) {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[ぁ-ゖ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) + 0x60))
    .replace(/(?<!\d)0+(?=\d)/g, "");
}

// Only what is on view can be found, so a search gives no roles away.
function shownText(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.data;
  return node.hidden ? "" : [...node.childNodes].map(shownText).join(" ");
}

// A term that starts with a digit must be a whole number there: 16 finds 16 players, but not G160.
function pattern(term) {
  const literal = term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(/^\d/.test(term) ? `(?<!\\d)${literal}${/\d$/.test(term) ? "(?!\\d)" : ""}` : literal);
}

function filterVillages() {
  const terms = fold(search.value).split(/\s+/).filter(Boolean).map(pattern);
  let found = 0;
  for (const row of document.querySelectorAll(".villages li")) {
    if (terms.length && !texts.has(row)) texts.set(row, fold([...row.childNodes].map(shownText).join(" ")));
    row.hidden = !terms.every((term) => term.test(texts.get(row)));
    found += !row.hidden;
  }
  document.getElementById("found").textContent = found.toLocaleString("en");
  document.getElementById("nothing").hidden = found > 0;
}

for (const box of switches) box.addEventListener("change", showLayers);
search?.addEventListener("input", filterVillages);

// Going back restores the switches and the search, but not what they did.
window.addEventListener("pageshow", () => {
  if (search?.value || switches.some((box) => box.checked)) showLayers();
});
