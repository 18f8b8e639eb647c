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
const staff = [...new Set(data.duties.flatMap(([, , names]) => names))].map((name) => entry("invigilator", { name }));
const everything = [...exams, ...rooms, ...students, ...staff];
const onDuty = new Map(data.duties.map(([period, room, names]) => [`${period} ${room}`, names]));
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
  const longer = student.seats.some(([, , , extra]) => extra);
  const rows = student.seats.map(([exam, room, seat, extra, when]) => [
    when ?? exams[exam].when, named(exams[exam]), ...(room === null ? [] : [named(rooms[room]), String(seat)]), ...(longer ? [extra ?? ""] : []),
  ]);
  return [table(["When", "Exam", ...(rooms.length ? ["Room", "Seat"] : []), ...(longer ? ["Extra time"] : [])], rows)];
}

const dutiesOf = (person) => data.duties.filter(([, , names]) => names.includes(person.name));

function aboutInvigilator(person) {
  return [table(["When", "Room"], dutiesOf(person).map(([period, room]) => [data.periods[period], link(rooms[room])]))];
}

function aboutExam(exam) {
  const parts = [element("p", [`${exam.when}. ${counted(exam.size, "student")}.`])];
  for (const [room, seats] of exam.rooms.length ? exam.rooms : [[null]]) {
    if (room !== null) parts.push(element("h3", [link(rooms[room]), " ", element("small", [counted(seats, "seat")])]));
    if (exam.ranges[room]) parts.push(element("p", [exam.ranges[room]]));
    const sitting = students.filter((student) => student.seats.some((seat) => exams[seat[0]] === exam && seat[1] === room));
    parts.push(element("ul", sitting.map((student) => element("li", [link(student)])), "names"));
  }
  return parts;
}

const seatsIn = (room, exam) => exam.rooms.find(([number]) => rooms[number] === room)?.[1];

const invigilators = (period, room) => (onDuty.get(`${period} ${room}`) ?? []).join(", ") || "none";

function aboutRoom(room) {
  const held = examsOf(room).sort((one, other) => one.period - other.period);
  const rows = held.map((exam) => [exam.when, link(exam), String(seatsIn(room, exam)), ...(staff.length ? [invigilators(exam.period, rooms.indexOf(room))] : [])]);
  const about = `${counted(room.seats, "seat")}. ${counted(held.length, "exam")}.${room.closed && ` Closed in ${room.closed}.`}`;
  return [element("p", [about]), ...(rows.length ? [table(["When", "Exam", "Seats", ...(staff.length ? ["Invigilators"] : [])], rows)] : [])];
}

function examsOf(target) {
  if (target.kind === "student") return target.seats.map(([exam]) => exams[exam]);
  if (target.kind === "invigilator") return dutiesOf(target).flatMap(([period, room]) => examsOf(rooms[room]).filter((exam) => exam.period === period));
  return target.kind === "exam" ? [target] : exams.filter((exam) => seatsIn(target, exam) !== undefined);
}

function show(target) {
  shown = target;
  for (const item of document.querySelectorAll(".sits")) item.classList.remove("sits");
  card.hidden = !target;
  byId("print").textContent = target ? `Print this ${target.kind}` : "Print";
  byId("print-rooms").textContent = target?.kind === "room" ? "Print its list for each session" : "Print a list for each room and session";
  if (!target) return;
  const about = { student: aboutStudent, exam: aboutExam, room: aboutRoom, invigilator: aboutInvigilator }[target.kind];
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

const plain = (target) => element("bdi", [target.name]);

function printSheets(sections) {
  const all = element("div", []);
  for (const parts of sections) all.append(element("section", parts, "card"));
  sheets.replaceChildren(all);
  window.print();
}

const studentSheet = (student) => [element("p", ["Exam timetable"]), element("h2", [student.name]), ...aboutStudent(student, plain)];

// In the order of the periods and then of the rooms; of one room only, if that is what was found.
function roomLists() {
  const slots = new Map();
  for (const student of students) {
    for (const [exam, room, seat, extra, when] of student.seats) {
      if (shown?.kind === "room" && rooms[room] !== shown) continue;
      const slot = exams[exam].period * rooms.length + room;
      if (!slots.has(slot)) slots.set(slot, []);
      slots.get(slot).push({ student, exam: exams[exam], seat, extra: extra ? `${extra}${when.includes("–") ? `, to ${when.split("–").pop()}` : ""}` : "" });
    }
  }
  return [...slots].sort(([one], [other]) => one - other).map(([slot, seated]) => roomList(Math.floor(slot / rooms.length), slot % rooms.length, seated));
}

function roomList(period, room, seated) {
  const longer = seated.some(({ extra }) => extra);
  const rows = seated.sort((one, other) => one.seat - other.seat).map(({ student, exam, seat, extra }) => [String(seat), plain(student), plain(exam), ...(longer ? [extra] : []), ""]);
  const list = table(["Seat", "Student", "Exam", ...(longer ? ["Extra time"] : []), "Signature"], rows);
  // In the table's head, the title comes again on every page of a long list.
  const title = Object.assign(element("th", [element("h2", [plain(rooms[room]), `: ${data.periods[period]}`])], "title"), { colSpan: rows[0].length });
  const held = [...new Set(seated.map(({ exam }) => exam))].map((exam) => exam.name + (exam.when.includes("–") ? ` (ends ${exam.when.split("–").pop()})` : ""));
  title.append(element("p", [`${counted(seated.length, "student")}. ${held.join(", ")}.${staff.length ? ` Invigilators: ${invigilators(period, room)}.` : ""}`]));
  list.tHead.prepend(element("tr", [title]));
  list.className = "register";
  return [list];
}

for (const exam of exams) exam.item.addEventListener("click", () => choose(exam));
search.addEventListener("input", update);
byId("print").addEventListener("click", () => {
  sheets.replaceChildren();
  window.print();
});
byId("print-all").addEventListener("click", () => printSheets(students.map(studentSheet)));
byId("print-rooms").addEventListener("click", () => printSheets(roomLists()));
byId("print-rooms").hidden = !students.length || !rooms.length;
byId("print-all").hidden = !students.length;
window.addEventListener("afterprint", () => sheets.replaceChildren());
update();
