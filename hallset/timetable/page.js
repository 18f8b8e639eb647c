"use strict";
const MOST_MATCHES = 30;
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const students = JSON.parse(document.getElementById("students").textContent)
  .map(([name, exams]) => ({ name, exams, key: folded(name) }));
const [search, hint, matches, card] = ["search", "hint", "matches", "student"].map((id) => document.getElementById(id));

function show(student) {
  for (const item of document.querySelectorAll(".sits")) item.classList.remove("sits");
  card.hidden = !student;
  if (!student) return;
  card.querySelector("h2").textContent = student.name;
  const body = card.querySelector("tbody");
  body.replaceChildren();
  for (const exam of student.exams) {
    const item = document.getElementById("exam-" + exam);
    item.classList.add("sits");
    const row = body.insertRow();
    row.append(item.closest("tr").querySelector("th").cloneNode(true));
    row.insertCell().textContent = item.querySelector("bdi").textContent;
  }
}

function choice(student) {
  const button = document.createElement("button");
  button.textContent = student.name;
  button.addEventListener("click", () => {
    search.value = student.name;
    update();
  });
  return button;
}

function update() {
  const typed = search.value.trim();
  const words = folded(typed).split(/\s+/);
  const found = typed ? students.filter(({ key }) => words.every((word) => key.includes(word))) : [];
  const chosen = found.length === 1 ? found[0] : found.find(({ name }) => name === typed || name.startsWith(typed + " ("));
  show(chosen);
  matches.replaceChildren(...(chosen ? [] : found.slice(0, MOST_MATCHES).map(choice)));
  if (!typed) hint.textContent = "";
  else if (chosen) hint.textContent = "Printing now gives this student's exams alone.";
  else hint.textContent = found.length ? `${found.length} students match.` : "No student matches.";
}

search.addEventListener("input", update);
update();
