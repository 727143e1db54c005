"use strict";

// The table of situations: each menu keeps the situations that have its value, and the CSV follows.
const menus = [...document.querySelectorAll("#situations select")];
const csv = document.querySelector("#situations .save a");
const [csvStart, csvData] = csv?.href.split(",") ?? [];

function filterSituations() {
  const [head, ...lines] = atob(csvData).split("\r\n");
  const kept = [head];
  for (const situation of document.querySelectorAll("#situations tbody")) {
    situation.hidden = !menus.every((menu) => !menu.value || situation.dataset[menu.name] === menu.value);
    const own = lines.splice(0, situation.rows.length - 1);
    if (!situation.hidden) kept.push(...own);
  }
  csv.href = `${csvStart},${btoa(`${kept.join("\r\n")}\r\n`)}`;
  document.querySelector("#situations .nothing").hidden = kept.length > 1;
  for (const note of document.querySelectorAll("#situations p[data-action]")) {
    note.hidden = note.dataset.action !== menus[0].value;
  }
}

for (const menu of menus) menu.addEventListener("change", filterSituations);
if (csv) window.addEventListener("pageshow", filterSituations);
