"use strict";

const byId = (id) => document.getElementById(id);

// An element with data-layers is shown while any of the switches it names is on.
const switches = [...document.querySelectorAll(".switches input[type=checkbox], .switch input")];
const search = byId("search");
const texts = new Map(); // what each row of the index shows now
const [log, player, channel, onlyRead] = ["log", "player", "channel", "only-read"].map(byId);
const [roles, formation, winner] = ["roles", "formation", "winner"].map(byId);
const address = new URLSearchParams(location.search);
const NEIGHBOURS = 500; // of a village among the results, on either side: a link cannot hold many more
const SIDES = {
  village: /^(village(rs?)?|村人?(勝チ|陣営)?)$/,
  werewolf: /^((were)?wol(f|ves)|人?狼(勝チ|陣営)?)$/,
  hamster: /^(hamsters?|fox(es)?|(妖?狐|ハムスター)(勝チ|陣営)?)$/,
};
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
  if (winner && !roles.checked) winner.value = "";
  texts.clear();
  showOverflow();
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

// While the winners are shown, a word for a side asks for its wins, and not for the 狼 of a line-up.
function test(term) {
  const side = roles.checked && Object.keys(SIDES).find((name) => SIDES[name].test(term));
  const words = pattern(term);
  return (row) => (side ? row.dataset.winner === side : words.test(texts.get(row)));
}

function filterVillages() {
  const tests = fold(search.value).split(/\s+/).filter(Boolean).map(test);
  let found = 0;
  for (const row of document.querySelectorAll(".villages li")) {
    if (tests.length && !texts.has(row)) texts.set(row, fold([...row.childNodes].map(shownText).join(" ")));
    const isChosen = [formation, winner].every((menu) => !menu.value || row.dataset[menu.id] === menu.value);
    row.hidden = !isChosen || !tests.every((passes) => passes(row));
    found += !row.hidden;
  }
  byId("found").textContent = found.toLocaleString("en");
  byId("nothing").hidden = found > 0;
}

function chooseWinner() {
  roles.checked ||= Boolean(winner.value);
  showLayers();
}

const pageOf = (url) => url.pathname.split("/").pop().replace(/\.html$/, "");

// Pages opened from disk share no storage, so the link to a village carries the search and its results.
function carryResults({ target }) {
  if (!target.matches(".villages a")) return;
  target.search = "";
  if (!document.querySelector(".villages li[hidden]")) return;
  const results = [...document.querySelectorAll(".villages li:not([hidden]) a")];
  const place = results.indexOf(target);
  const first = Math.max(place - NEIGHBOURS, 0);
  const pages = results.slice(first, place + NEIGHBOURS + 1).map(pageOf).join(".");
  const filters = { search: search.value, formation: formation.value, winner: winner.value };
  target.search = new URLSearchParams({ ...filters, roles: +roles.checked, first, of: results.length, pages });
}

function stepThroughResults() {
  const pages = address.get("pages").split(".").filter((page) => /^[\w-]+$/.test(page));
  const place = pages.indexOf(pageOf(location));
  if (place < 0) return;
  for (const link of document.querySelectorAll(".steps a")) {
    const page = pages[place + (link.rel === "next" ? 1 : -1)];
    link.hidden = !page;
    if (page) link.href = `${page}.html${location.search}`;
  }
  byId("place").textContent = `${+address.get("first") + place + 1} / ${+address.get("of")}`;
  address.delete("pages");
  byId("list").search = address;
}

function restoreSearch() {
  for (const field of [search, formation, winner]) field.value = address.get(field.id) ?? "";
  roles.checked = address.get("roles") === "1";
  history.replaceState(null, "", location.pathname);
}

function showOverflow() {
  for (const frame of document.querySelectorAll(".wide > .scroll")) {
    frame.parentNode.classList.toggle("more", frame.scrollLeft + frame.clientWidth < frame.scrollWidth - 2);
  }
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
  byId("nothing").hidden = found > 0;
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
  const target = byId(location.hash.slice(1));
  const day = target?.closest("details");
  if (day && !day.open) {
    day.open = true;
    target.scrollIntoView();
  }
}

// Going back to an address with a fragment would show that fragment, and not where the reader had got to.
function rememberPlace({ target }) {
  const mark = target.closest("a[href^='#']")?.closest("[id]");
  if (mark) history.replaceState({ id: mark.id, top: mark.getBoundingClientRect().top }, "");
}

function returnToPlace() {
  const { id, top } = history.state ?? {};
  if (!id) return unfoldTarget();
  requestAnimationFrame(() => window.scrollBy(0, byId(id).getBoundingClientRect().top - top));
}

function previewCitedPost({ target }) {
  const post = target.matches("article p a") && byId(target.hash.slice(1));
  if (post && !post.closest("[hidden]")) {
    target.title = `${post.querySelector("b").textContent}: ${post.querySelector("p").textContent}`;
  }
}

function followMirror({ target }) {
  byId(target.dataset.mirrors).checked = target.checked;
  showLayers();
}

for (const box of switches) box.addEventListener("change", showLayers);
for (const box of mirrors) box.addEventListener("change", keepingPlace(followMirror));
for (const filter of [player, channel, onlyRead]) filter?.addEventListener("change", keepingPlace(filterPosts));
search?.addEventListener("input", filterVillages);
log?.addEventListener("mouseover", previewCitedPost);
formation?.addEventListener("change", filterVillages);
winner?.addEventListener("change", chooseWinner);
for (const type of ["pointerdown", "click"]) document.addEventListener(type, carryResults);
document.addEventListener("click", rememberPlace);
for (const type of ["scroll", "resize", "toggle"]) window.addEventListener(type, showOverflow, true);
window.addEventListener("hashchange", returnToPlace);
if (search && address.has("search")) restoreSearch();
if (byId("place") && address.has("pages")) stepThroughResults();

// Going back restores the switches, the filters and the search, but not what they did.
window.addEventListener("pageshow", () => {
  showLayers();
  unfoldTarget();
});
