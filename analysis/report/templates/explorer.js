"use strict";

// An element with data-layers is shown while any of the switches it names is on.
const switches = [...document.querySelectorAll(".switches input[type=checkbox], .switch input")];
const search = document.getElementById("search");
const texts = new Map(); // what each row of the index shows now
const [log, player, channel, onlyRead] = ["log", "player", "channel", "only-read"].map((id) =>
  document.getElementById(id),
);
const mirrors = [...document.querySelectorAll("[data-mirrors]")]; // a switch again, in reach of the log

function showLayers() {
  const on = new Set(switches.filter((box) => box.checked).map((box) => box.id));
  for (const box of switches) document.body.classList.toggle(`show-${box.id}`, box.checked);
  for (const element of document.querySelectorAll("[data-layers]")) {
    element.hidden = !element.dataset.layers.split(" ").some((layer) => on.has(layer));
  }
  for (const box of mirrors) box.checked = on.has(box.dataset.mirrors);
  for (const option of document.querySelectorAll("option[data-layers]")) option.disabled = option.hidden;
  if (channel?.selectedOptions[0]?.hidden) channel.value = "";
  texts.clear();
  if (search) filterVillages();
  if (log) filterPosts();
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

function filterPosts() {
  let found = 0;
  for (const post of log.querySelectorAll("article")) {
    const wanted =
      (!player.value || post.dataset.seat === player.value) &&
      (!channel?.value || (post.dataset.channel ?? "public") === channel.value) &&
      (!onlyRead.checked || post.querySelector("footer:not([hidden])") !== null);
    post.classList.toggle("filtered", !wanted);
    found += wanted && !post.closest("[hidden]");
  }
  document.getElementById("nothing").hidden = found > 0;
}

// Showing or hiding posts moves the rest, so hold on to the first one in view that stays.
function keepingPlace(change) {
  return (event) => {
    const inView = [...log.querySelectorAll("article, summary")]
      .map((element) => [element, element.getBoundingClientRect()])
      .filter(([, box]) => box.height && box.top >= 0);
    change(event);
    const [element, box] = inView.find(([one]) => one.getBoundingClientRect().height) ?? [];
    if (element && log.getBoundingClientRect().top < 0) {
      window.scrollBy(0, element.getBoundingClientRect().top - Math.min(box.top, window.innerHeight / 3));
    }
  };
}

// A link may lead into a folded day. A post that is linked to is shown whatever the filters say.
function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  const day = target?.closest("details");
  if (day && !day.open) {
    day.open = true;
    target.scrollIntoView();
  }
}

function previewCitedPost({ target }) {
  const post = target.matches("article p a") && document.getElementById(target.hash.slice(1));
  if (post && !post.closest("[hidden]")) {
    target.title = `${post.querySelector("b").textContent}: ${post.querySelector("p").textContent}`;
  }
}

function followMirror({ target }) {
  document.getElementById(target.dataset.mirrors).checked = target.checked;
  showLayers();
}

for (const box of switches) box.addEventListener("change", showLayers);
for (const box of mirrors) box.addEventListener("change", keepingPlace(followMirror));
for (const filter of [player, channel, onlyRead]) filter?.addEventListener("change", keepingPlace(filterPosts));
search?.addEventListener("input", filterVillages);
log?.addEventListener("mouseover", previewCitedPost);
window.addEventListener("hashchange", unfoldTarget);

// Going back restores the switches, the filters and the search, but not what they did.
window.addEventListener("pageshow", () => {
  showLayers();
  unfoldTarget();
});
