"use strict";
const MOST_MATCHES = 30;
const byId = (id) => document.getElementById(id);
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
const [search, hint, matches, card, sheets] = ["search", "hint", "matches", "card", "sheets"].map(byId);

const data = JSON.parse(byId("data").textContent);
const entry = (kind, fields) => ({ ...fields, kind, key: folded(fields.name) });
const rooms = data.rooms.map((room) => entry("room", room));
const exams = data.exams.map((exam, index) => entry("exam", { ...exam, item: byId(`exam-${index}`) }));
const students = data.students.map(([name, seats]) => entry("student", { name, seats }));
const everything = [...exams, ...rooms, ...students];
let shown;

// Names are only ever added as text.
function element(tag, children, className = "") {
  const made = Object.assign(document.createElement(tag), { className });
  for (const child of children) made.append(child);
  return made;
}

function link(target) {
  const button = element("button", [element("bdi", [target.name])], "link");
  button.addEventListener("click", () => choose(target));
  return button;
}

function table(headings, rows) {
  const row = (tag, cells) => element("tr", cells.map((cell) => element(tag, [cell])));
  return element("table", [element("thead", [row("th", headings)]), element("tbody", rows.map((cells) => row("td", cells)))]);
}

function aboutStudent(student, named = link) {
  const rows = student.seats.map(([exam, room]) => [exams[exam].when, named(exams[exam]), ...(room === null ? [] : [named(rooms[room])])]);
  return [table(["When", "Exam", ...(rooms.length ? ["Room"] : [])], rows)];
}

function aboutExam(exam) {
  const parts = [element("p", [`${exam.when}. ${counted(exam.size, "student")}.`])];
  for (const [room, seats] of exam.rooms.length ? exam.rooms : [[null]]) {
    if (room !== null) parts.push(element("h3", [link(rooms[room]), " ", element("small", [counted(seats, "seat")])]));
    const sitting = students.filter((student) => student.seats.some((seat) => exams[seat[0]] === exam && seat[1] === room));
    parts.push(element("ul", sitting.map((student) => element("li", [link(student)])), "names"));
  }
  return parts;
}

const seatsIn = (room, exam) => exam.rooms.find(([number]) => rooms[number] === room)?.[1];

function aboutRoom(room) {
  const held = examsOf(room).sort((one, other) => one.period - other.period);
  const rows = held.map((exam) => [exam.when, link(exam), String(seatsIn(room, exam))]);
  const about = `${counted(room.seats, "seat")}. ${counted(held.length, "exam")}.${room.closed && ` Closed in ${room.closed}.`}`;
  return [element("p", [about]), ...(rows.length ? [table(["When", "Exam", "Seats"], rows)] : [])];
}

function examsOf(target) {
  if (target.kind === "student") return target.seats.map(([exam]) => exams[exam]);
  return target.kind === "exam" ? [target] : exams.filter((exam) => seatsIn(target, exam) !== undefined);
}

function show(target) {
  shown = target;
  for (const item of document.querySelectorAll(".sits")) item.classList.remove("sits");
  card.hidden = !target;
  byId("print").textContent = target ? `Print this ${target.kind}` : "Print";
  if (!target) return;
  const about = { student: aboutStudent, exam: aboutExam, room: aboutRoom }[target.kind];
  card.replaceChildren(element("h2", [target.name]), ...about(target));
  for (const exam of examsOf(target)) exam.item.classList.add("sits");
}

function choose(target) {
  search.value = target.name;
  hint.textContent = "";
  matches.replaceChildren();
  show(target);
  byId("finder").scrollIntoView({ block: "nearest" });
}

function choice(target) {
  const button = element("button", [element("bdi", [target.name]), " ", element("small", [target.kind])]);
  button.addEventListener("click", () => choose(target));
  return button;
}

function update() {
  const typed = folded(search.value.trim());
  const words = typed.split(/\s+/);
  const found = typed ? everything.filter(({ key }) => words.every((word) => key.includes(word))) : [];
  const exact = found.filter(({ key }) => key === typed || key.startsWith(`${typed} (`));
  show(found.length === 1 ? found[0] : exact.length === 1 ? exact[0] : undefined);
  const offered = [...new Set([...exact, ...found.slice(0, MOST_MATCHES)])];
  matches.replaceChildren(...(shown ? [] : offered.map(choice)));
  if (!typed || shown) hint.textContent = "";
  else hint.textContent = found.length ? `${found.length.toLocaleString("en")} match.` : "Nothing matches.";
}

function printAll() {
  const plain = (target) => element("bdi", [target.name]);
  const sheet = (student) => element("section", [element("p", ["Exam timetable"]), element("h2", [student.name]), ...aboutStudent(student, plain)], "card");
  sheets.replaceChildren(element("div", students.map(sheet)));
  window.print();
}

for (const exam of exams) exam.item.addEventListener("click", () => choose(exam));
search.addEventListener("input", update);
byId("print").addEventListener("click", () => {
  sheets.replaceChildren();
  window.print();
});
byId("print-all").addEventListener("click", printAll);
byId("print-all").hidden = !students.length;
window.addEventListener("afterprint", () => sheets.replaceChildren());
update();
